"""A ranker: a way to give every predictor a score, where higher is better."""

from collections.abc import Callable
from dataclasses import dataclass

from numpy.random import Generator

from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.rankings import Floats

# From standardised samples × predictors, and outcomes × samples, to outcomes × predictors.
MarginalTest = Callable[[Floats, Floats], Floats]


@dataclass(frozen=True, kw_only=True)
class Ranker:
    name: str
    fit: Callable[[Training, Generator], Fit]
    is_model: bool = False  # a model leaves the predictors that it scores 0 below its list
    can_predict: bool = False
    test: MarginalTest | None = None  # for a ranker that tests each predictor by itself
    quick_test: MarginalTest | None = None  # other scores in the same order, at less cost

    @property
    def is_marginal(self) -> bool:
        return self.test is not None

    def for_outcomes(self, z: Floats, outcomes: Floats, *, order_only: bool = False) -> Floats:
        """A marginal ranker's scores for many outcomes at once, as outcomes × predictors."""
        test = self.quick_test if order_only and self.quick_test else self.test
        assert test is not None
        return test(z, outcomes)


def marginal_fit(test: MarginalTest, data: Training, rng: Generator) -> Fit:
    """The scores of a marginal test for the one outcome of `data`."""
    return Fit(test(standardiser(data.values)(data.values), data.outcome[None])[0])
