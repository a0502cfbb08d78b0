"""Whether the first side, such as the home team, has an advantage."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ranktool.engine.ratings.errors import Errors
from ranktool.engine.ratings.fit import Fit, fit_pairs
from ranktool.pairs import LOSS, WIN

# An advantage is clear from this many standard errors, if it is at least 51 games in 100.
_CLEAR_EFFECT, _LEAST_EFFECT = 3, 0.04
_WEAK = 0.1  # a prior precision that allows far wider strengths than games ever show
_WINNER_FIRST = 0.99  # of the decided games: a side with more was chosen after the result


@dataclass(frozen=True)
class Advantage:
    fit: Fit  # with an order effect, wherever the sides are known

    @classmethod
    def beside(cls, fit: Fit) -> "Advantage":
        """For the games of that fit, whether or not it has an order effect."""
        if fit.design.has_effect or fit.design.pairs.is_neutral.all():
            return cls(fit)
        return cls(_with_effect(fit, precision=float(fit.information.prior[0])))

    @property
    def log_odds(self) -> float:
        return self.fit.order_effect

    @cached_property
    def se(self) -> float:
        last = np.array([self.fit.design.size - 1])
        return math.sqrt(Errors(self.fit).covariance(last)[0, 0])

    @cached_property
    def is_clear(self) -> bool:
        """Whether the games show it, also with next to no shrinkage.

        Where a strong item is always written first, the prior alone would put its lead down to
        the side.
        """
        if not self._stands_out or self._sides_follow_result:
            return False
        precision = min(_WEAK, float(self.fit.information.prior[0]))
        return Advantage(_with_effect(self.fit, precision))._stands_out

    @property
    def _stands_out(self) -> bool:
        return abs(self.log_odds) >= max(_LEAST_EFFECT, _CLEAR_EFFECT * self.se)

    @property
    def _sides_follow_result(self) -> bool:
        pairs = self.fit.design.pairs
        decided = pairs.counts[~pairs.is_neutral].sum(axis=0)[[WIN, LOSS]]
        return bool(decided.max() > _WINNER_FIRST * decided.sum())


def _with_effect(start: Fit, precision: float) -> Fit:
    return fit_pairs(start.design.pairs, order_effect=True, precision=precision, start=start)
