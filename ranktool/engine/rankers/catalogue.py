"""The rankers by name, and users' own. Each loads its library only when it is used."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
from numpy.random import Generator

from ranktool.dialect import distinct
from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.errors import InputError
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats
from ranktool.wording import quoted

_MARGINAL = {"welch": "marginal", "correlation": "marginal", "logistic": "marginal", "mic": "mic"}
_NEED_CLASSES = ("welch", "logistic")


@dataclass(frozen=True)
class Ranker:
    name: str
    method: Any  # one of our names, a function or an estimator

    @property
    def is_marginal(self) -> bool:
        return isinstance(self.method, str) and self.method in _MARGINAL

    @property
    def is_model(self) -> bool:
        """A model can predict, and leaves a predictor with no weight below its list."""
        return not self.is_marginal and (
            isinstance(self.method, str) or hasattr(self.method, "fit")
        )

    def fit(self, data: Training, options: RankerOptions, rng: Generator) -> Fit:
        method = self.method
        if self.is_marginal:
            return Fit(
                self.for_outcomes(standardiser(data.values)(data.values), data.outcome[None])[0]
            )
        if not isinstance(method, str):
            fit = (
                _function("learners", "from_estimator")(method, data, rng)
                if self.is_model
                else Fit(np.asarray(method(data.values, data.outcome), float))
            )
            return self._checked(fit, data)
        mixings = {"lasso": 1.0, "ridge": 0.0, "elastic-net": options.mixing}
        if method in mixings:
            fit = _function("penalised", "penalised")(data, options, rng, mixing=mixings[method])
        else:
            fit = _function("learners", "pls" if method == "pls-da" else "random_forest")(
                data, options, rng
            )
        return self._checked(fit, data)

    def for_outcomes(self, z: Floats, outcomes: Floats, *, order_only: bool = False) -> Floats:
        """A marginal ranker's scores for many outcomes at once."""
        name = "welch_order" if order_only and self.method == "welch" else self.method
        scores: Floats = _function(_MARGINAL[self.method], name)(z, outcomes)
        return scores

    def _checked(self, fit: Fit, data: Training) -> Fit:
        if fit.scores.shape != data.values.shape[1:] or np.isnan(fit.scores).any():
            raise InputError(
                f"Ranker {quoted(self.name)} must give one score, and no NaN, for each of the "
                f"{data.values.shape[1]:,} predictors. It gave an array of shape {fit.scores.shape}."
            )
        return fit


def chosen_rankers(options: RankerOptions, has_classes: bool) -> list[Ranker]:
    methods = options.ranker or ["welch" if has_classes else "correlation"]
    for method in methods:
        if not (isinstance(method, str) or callable(method) or hasattr(method, "fit")):
            raise InputError(f"A ranker is a name, a function or an estimator, not {method!r}.")
        if method in _NEED_CLASSES and not has_classes:
            raise InputError(
                f"--ranker {method} needs two classes. For a number, use --ranker correlation."
            )
    if options.tune != "deviance" and not has_classes:
        raise InputError(f"--tune {options.tune} needs two classes. For a number, leave it out.")
    names = [
        each if isinstance(each, str) else getattr(each, "__name__", type(each).__name__)
        for each in methods
    ]
    return [Ranker(name, method) for name, method in zip(distinct(names), methods, strict=True)]


def _function(module: str, name: str) -> Callable[..., Any]:
    found: Callable[..., Any] = getattr(import_module(f"ranktool.engine.rankers.{module}"), name)
    return found
