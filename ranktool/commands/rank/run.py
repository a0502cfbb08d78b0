"""Ranked predictors, or ranked subjects, from raw data."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ranktool.commands.rank.choosing import Chosen
from ranktool.commands.rank.options import RankOptions
from ranktool.commands.rank.planning import plan_of, warnings
from ranktool.engine.rankers.plan import observed_fits, ranked
from ranktool.engine.rankers.tuning import auc, correlations
from ranktool.messages.wording import counted, examples, lines
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.read import Data, Inputs, read_samples, read_subjects
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first, wide_table
from ranktool.samples import Samples


class RankResult(Result):
    may_be_empty = ("models.tuned",)
    share_data = True  # for the reader, as a user's own rankers have names that it cannot know

    rankings: Rankings
    order: Indices  # the rows by mean rank
    chosen: Chosen | None


def run(data: Data, options: RankOptions, inputs: Inputs, replicator: Replicator) -> RankResult:
    samples = read_samples(data, options, inputs)
    subjects = None
    if options.predict is not None:
        subjects = read_subjects(options.predict, options.predict_outcome, samples, options, inputs)
    chosen = None if options.choose is None else Chosen(samples, options, replicator)
    options = chosen.options if chosen else options
    plan = plan_of(samples, options, subjects)
    fits = chosen.fits if chosen and subjects is None else observed_fits(plan, replicator)
    scores = fits.scores
    rankings = ranked(plan, scores, replicator.generator("ties"))
    order = best_first(rankings.items, rankings.mid_ranks.mean(axis=1))
    rankers = [ranker.name for ranker in plan.rankers]
    labels = {
        "list": np.array(rankings.lists, object),
        "ranker": np.array(rankers * plan.times, object),
    }
    accuracy = _accuracy(scores, subjects)
    medians = {
        measure: {name: float(np.median(values[labels["ranker"] == name])) for name in rankers}
        for measure, values in accuracy.items()
    }
    ranks = dict(zip(rankings.lists, rankings.first.T, strict=True))
    others = {
        "scores": wide_table("item", rankings.items, dict(zip(ranks, scores, strict=True))),
        "models": {**labels, "tuned": fits.tuned, "listed": rankings.listed},
        **({"choice": chosen.table()} if chosen else {}),
        **({"auc": {**labels, **accuracy}} if accuracy else {}),
    }
    noun = "predictor" if subjects is None else "subject"
    return RankResult(
        columns=wide_table("item", rankings.items, ranks),
        summary={
            "lists": len(rankings.lists),
            "items": rankings.total,
            "best": rankings.items[order[0]],
            **{f"median_{measure}": values for measure, values in medians.items()},
            **(chosen.summary() if chosen else {}),
        },
        finding=lines(chosen.finding() if chosen else "", _finding(rankings, order, noun, medians)),
        warnings=(
            *(chosen.warnings() if chosen else ()),
            *warnings(rankings, fits.converged, options),
        ),
        resolved={"ranker": rankers},
        rankings=replace(rankings, share_data=True),
        order=order,
        others=others,
        chosen=chosen,
    )


def _accuracy(risks: Floats, subjects: Samples | None) -> dict[str, Floats]:
    """Each model's AUC or correlation over the subjects whose outcome is known, if any is."""
    if subjects is None or subjects.outcome is None:
        return {}
    known = ~np.isnan(subjects.outcome)
    risks, outcome = risks[:, known], subjects.outcome[known]
    if subjects.classes is None:
        return {"correlation": correlations(risks, outcome)}
    return {"auc": np.array([auc(model_risks, outcome) for model_risks in risks])}


def _finding(
    rankings: Rankings, order: Indices, noun: str, medians: Mapping[str, Mapping[str, float]]
) -> str:
    """`medians` holds, for each measure of accuracy, each ranker's median."""
    text = (
        f"Made {counted(len(rankings.lists), 'list')} of {counted(rankings.total, noun)}.\n"
        f"On average, {examples(rankings.items[order[:3]])} rank highest."
    )
    for measure, by_ranker in medians.items():
        values = ", ".join(f"{name} {value:.3f}" for name, value in by_ranker.items())
        text += f"\nMedian {'AUC' if measure == 'auc' else measure}: {values}."
    return text
