"""A ranker gives every predictor a score. What it is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.random import Generator

from ranktool.rankings import Floats, Indices, Mask

# From standardised samples × predictors, and outcomes × samples, to outcomes × predictors.
MarginalTest = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True, kw_only=True)
class Training:
    values: Floats  # samples × predictors
    outcome: Floats
    has_classes: bool
    ids: Indices  # equal for the copies that a bootstrap makes of a sample

    def take(self, rows: Indices | Mask) -> Self:
        return replace(
            self, values=self.values[rows], outcome=self.outcome[rows], ids=self.ids[rows]
        )


@dataclass(frozen=True)
class Fit:
    scores: Floats  # higher is better
    predict: Callable[[Floats], Floats] | None = None
    tuned: float = np.nan  # the penalty or the number of components, for a model that has one
    converged: bool = True  # false if this fit, or one that tuned it, stopped at its limit


def standardiser(values: Floats) -> Callable[[Floats], Floats]:
    """Centres and scales as glmnet does, with divisor n. A constant predictor becomes 0."""
    means = values.mean(axis=0)
    sds = np.where(np.ptp(values, axis=0) > 0, values.std(axis=0), np.inf)
    return lambda new: (new - means) / sds


@dataclass(frozen=True, kw_only=True)
class Ranker:
    name: str
    fit: Callable[[Training, Generator], Fit]
    is_model: bool = False  # a model leaves the predictors that it scores 0 below its list
    can_predict: bool = False
    test: MarginalTest | None = None  # for a ranker that tests each predictor by itself
    quick_test: MarginalTest | None = None  # other scores in the same order, at less cost

    def for_outcomes(self, z: Floats, outcomes: Floats, *, order_only: bool = False) -> Floats:
        """A marginal ranker's scores for many outcomes at once, as outcomes × predictors."""
        test = self.quick_test if order_only and self.quick_test else self.test
        assert test is not None
        return test(z, outcomes)


def marginal_fit(test: MarginalTest, data: Training, rng: Generator) -> Fit:
    """The scores of a marginal test for the one outcome of `data`."""
    return Fit(test(standardiser(data.values)(data.values), data.outcome[None])[0])
