"""Choosing a value: the candidates, the table that compares them, and the words."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Any, cast

import numpy as np

from ranktool.commands.rank.options import RankOptions
from ranktool.commands.rank.planning import plan_of
from ranktool.engine.rankers.choice import TooFewHeldOutError, choose
from ranktool.engine.rankers.plan import observed_fits, ranked
from ranktool.engine.rankers.tuning import Criterion
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, lines, one_line, percent, quoted
from ranktool.options.rankers import RANKERS
from ranktool.replicates import Replicator
from ranktool.result import Table
from ranktool.samples import Samples

# What can be chosen, and the ranker that is meant if none is named.
_PARAMETERS = {"mixing": "elastic-net", "penalty": "lasso", "components": "pls-da"}
_SCORE_NAMES = {"deviance": "share of the deviance explained", "accuracy": "accuracy", "auc": "AUC"}
_FEWEST_RESAMPLES = 3


class Chosen:
    def __init__(self, samples: Samples, options: RankOptions, replicator: Replicator) -> None:
        grid = _grid(options.choose)
        settings = list(product(*grid.values()))
        if len(settings) < 2:
            raise InputError(
                f"{as_typed('choose')} takes a name and its values: two values or more, as in "
                "mixing=0.1,0.5,1."
            )
        options = _completed(options, grid)
        candidates = [_with(options, dict(zip(grid, one, strict=True))) for one in settings]
        criterion = _criterion(options, samples)
        plans = [replace(plan_of(samples, one), criterion=criterion) for one in candidates]
        fits = [observed_fits(plan, replicator) for plan in plans]
        lists = [
            ranked(plan, own.scores, replicator.generator("ties"))
            for plan, own in zip(plans, fits, strict=True)
        ]
        try:
            self.choice = choose(lists, fits, replicator)
        except TooFewHeldOutError:
            raise InputError(
                f"The resamples of {counted(len(samples.names), 'sample')} leave too few out to score "
                f"the models. Use {as_typed(resample='subsample')} with a lower {as_typed('fraction')}."
            ) from None
        # These two are those of the chosen value.
        self.options, self.fits = candidates[self.choice.chosen], fits[self.choice.chosen]
        self.parameter = ", ".join(grid)
        self.values = [", ".join(map(str, one)) if len(one) > 1 else one[0] for one in settings]
        self.score_name = _SCORE_NAMES[criterion] if samples.classes else "R²"

    def table(self) -> Table:
        found, is_numeric = self.choice, all(type(one) in (int, float) for one in self.values)
        figures = "agreement", "agreement_se", "sra", "score", "score_se", "selected"
        values = np.array(self.values) if is_numeric else np.array([*map(str, self.values)], object)
        return {
            "parameter": np.full(len(self.values), self.parameter, object),
            "value": values,
            **{name: getattr(found, name) for name in figures},
            "chosen": np.arange(len(self.values)) == found.chosen,
        }

    def summary(self) -> dict[str, Any]:
        table, row = self.table(), self.choice.chosen
        return {"parameter": self.parameter, "chosen": table["value"].tolist()[row]}

    def finding(self) -> str:
        found, row = self.choice, self.choice.chosen
        rivals = int(found.competes.sum())
        why = (
            f"Of the {rivals} values that predict within one standard error of the best, its "
            "resamples agree most"
            if rivals > 1
            else "No other value predicts within one standard error of it"
        )
        return lines(
            f"Choose {self.parameter} = {one_line(str(self.values[row]))}. {why}.",
            f"Two of its resamples share {percent(max(found.agreement[row], 0))} of their top beyond "
            f"chance, and its held-out {self.score_name} is {found.score[row]:.3f} ± "
            f"{found.score_se[row]:.3f}.",
        )

    def warnings(self) -> Iterator[str]:
        found, row = self.choice, self.choice.chosen
        by_chance = 0.5 if self.score_name == "AUC" else 0
        if self.score_name != "accuracy" and (found.score - 2 * found.score_se <= by_chance).all():
            yield (
                "No value predicts the held-out samples clearly better than chance, so the "
                "predictors on which the resamples agree may be noise."
            )
        errors = np.hypot(found.agreement_se, found.agreement_se[row])
        is_close = found.competes & (found.agreement + errors > found.agreement[row])
        if close := [self.values[j] for j in np.flatnonzero(is_close) if j != row]:
            yield (
                f"The agreement of {examples(close)} is within one standard error of the chosen "
                f"value's, so another seed may choose otherwise. More {as_typed('times')} would tell."
            )


def _grid(given: Any) -> dict[str, list[Any]]:
    if isinstance(given, Mapping):
        return {
            str(name): list(np.asarray(values, object).ravel()) for name, values in given.items()
        }
    name, _, values = str(given).partition("=")
    numbers = (_number(value.strip()) for value in values.split(","))
    return {name.strip(): list(dict.fromkeys(numbers))}


def _number(text: str) -> Any:
    for kind in int, float:
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def _completed(options: RankOptions, grid: Mapping[str, Any]) -> RankOptions:
    """The options with the ranker and the resampling that `choose` implies."""
    implied = [_PARAMETERS[name] for name in grid if name in _PARAMETERS]
    rankers: Any = options.ranker or sorted(implied)[:1]
    is_own = len(rankers) == 1 and hasattr(rankers[0], "fit")
    if not is_own and (unknown := [name for name in grid if name not in _PARAMETERS]):
        raise InputError(
            f"{as_typed('choose')} can set {', '.join(_PARAMETERS)}, but not {quoted(unknown[0])}."
        )
    if len(rankers) != 1:
        raise InputError(
            f"{as_typed('choose')} needs one {as_typed('ranker')}, and there are {len(rankers)}."
        )
    takes = RANKERS[rankers[0]].takes if isinstance(rankers[0], str) else ()
    if not is_own and (foreign := [name for name in grid if name not in takes]):
        raise InputError(
            f"This ranker has no {foreign[0]} to choose. Use {as_typed(ranker=_PARAMETERS[foreign[0]])}."
        )
    if not is_own and (fixed := options.given(grid)):
        raise InputError(f"{fixed[0].typed} is both given and to be chosen. Leave one of them out.")
    if options.times < _FEWEST_RESAMPLES:
        raise InputError(f"{as_typed('choose')} needs {as_typed(times=_FEWEST_RESAMPLES)} or more.")
    return replace(options, ranker=rankers, resample=options.resample or "bootstrap")


def _with(options: RankOptions, setting: Mapping[str, Any]) -> RankOptions:
    [ranker] = cast(tuple[Any], options.ranker)
    if isinstance(ranker, str):
        return replace(options, **setting)
    from sklearn.base import clone

    try:
        return replace(options, ranker=[clone(ranker).set_params(**setting)])
    except ValueError as error:
        raise InputError(f"{as_typed('choose')} does not fit the estimator: {error}") from None


def _criterion(options: RankOptions, samples: Samples) -> Criterion:
    """A model that gives no probabilities has no deviance."""
    [ranker] = cast(tuple[Any], options.ranker)
    if not isinstance(ranker, str) and not hasattr(ranker, "predict"):
        raise InputError(f"{as_typed('choose')} scores predictions, and this estimator makes none.")
    if not samples.classes:
        return options.tune
    if isinstance(ranker, str):
        return "auc" if ranker == "pls-da" and options.tune != "accuracy" else options.tune
    return options.tune if hasattr(ranker, "predict_proba") else "auc"
