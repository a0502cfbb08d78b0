"""Ranked predictors, or ranked subjects, from raw data."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ranktool.commands.rank.options import RankOptions
from ranktool.engine.rankers.plan import observed_scores, plan_of, ranked
from ranktool.engine.rankers.training import standardiser
from ranktool.engine.rankers.tuning import auc
from ranktool.errors import InputError
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, wide_table
from ranktool.samples import Samples
from ranktool.wording import counted, examples


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RankResult(Result):
    may_be_empty = ("models.tuned", "auc.*", "summary.median_auc")

    rankings: Rankings
    order: Indices  # the rows by mean rank
    scores: Floats
    models: Table
    accuracy: Table | None

    def side_tables(self) -> Mapping[str, Table]:
        data = self.rankings
        tables = {
            "scores": wide_table(
                "item", data.items, dict(zip(data.lists, self.scores, strict=True))
            ),
            "models": self.models,
        }
        return tables | ({"auc": self.accuracy} if self.accuracy else {})


def rank(
    samples: Samples, subjects: Samples | None, options: RankOptions, replicator: Replicator
) -> RankResult:
    plan = plan_of(samples, options)
    if subjects is not None:
        if marginal := [each.name for each in plan.rankers if not each.is_model]:
            raise InputError(
                f"--predict needs a model, and {examples(marginal)} only ranks predictors. Use "
                "--ranker lasso, ridge, elastic-net, random-forest or pls-da."
            )
        plan = replace(plan, items=subjects.names, subjects=subjects.values)
    scores, tuned = observed_scores(plan, replicator)
    rankings = ranked(plan, scores, replicator.generator("ties"))
    names = np.array(rankings.lists, object)
    rankers = np.array([each.name for each in plan.rankers] * plan.times, object)
    order = best_first(rankings.items, rankings.mid_ranks.mean(axis=1))
    accuracy = _accuracy(scores, subjects)
    noun = "predictor" if subjects is None else "subject"
    finding = (
        f"Made {counted(len(names), 'list')} of {counted(rankings.total, noun)}. On average, "
        f"{examples(rankings.items[order[:3]])} rank highest."
    )
    summary: dict[str, object] = {
        "lists": len(names),
        "items": rankings.total,
        "best": rankings.items[order[0]],
    }
    for measure, values in accuracy.items():
        medians = {
            each.name: float(np.median(values[rankers == each.name])) for each in plan.rankers
        }
        summary[f"median_{measure}"] = medians
        each_median = ", ".join(f"{name} {value:.3f}" for name, value in medians.items())
        finding += f" Median {measure.replace('auc', 'AUC')}: {each_median}."
    return RankResult(
        columns=wide_table("item", rankings.items, dict(zip(names, rankings.first.T, strict=True))),
        summary=summary,
        finding=finding,
        warnings=flat_list_warnings(rankings),
        resolved={"ranker": [each.name for each in plan.rankers]},
        rankings=rankings,
        order=order,
        scores=scores,
        models={"list": names, "ranker": rankers, "tuned": tuned, "listed": rankings.listed},
        accuracy={"list": names, "ranker": rankers, **accuracy} if accuracy else None,
    )


def flat_list_warnings(rankings: Rankings) -> tuple[str, ...]:
    flat = [
        name
        for name, last in zip(rankings.lists, rankings.first.max(axis=0), strict=True)
        if last == 1
    ]
    cause = f"{examples(flat)} selected nothing, or scored everything alike."
    return (f"{cause} In such a list all the items are tied.",) if flat else ()


def _accuracy(risks: Floats, subjects: Samples | None) -> dict[str, Floats]:
    if subjects is None or subjects.outcome is None:
        return {}
    known = ~np.isnan(subjects.outcome)
    risks, outcome = risks[:, known], subjects.outcome[known]
    if subjects.classes is None:
        z, y = standardiser(risks.T)(risks.T), (outcome - outcome.mean()) / outcome.std()
        return {"correlation": y @ z / len(y)}
    return {"auc": np.array([auc(each, outcome) for each in risks])}
