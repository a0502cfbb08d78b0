"""What the games show of each covariate. The advantage of the first side is one of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ranktool.engine.ratings.errors import Errors
from ranktool.engine.ratings.fit import Fit, fit_pairs, typical_size
from ranktool.engine.ratings.information import SIDES, Design, Information
from ranktool.pairs import LOSS, WIN, Pairs
from ranktool.rankings import Floats

# An effect is clear from this many standard errors, if it is typically worth 51 games in 100.
_CLEAR_EFFECT, _LEAST_EFFECT = 3, 0.04
_FOLLOWS_RESULT = 0.99  # of the decided games: what foretells more was set after the result
NOTHING_LEFT = 1e-7  # of a covariate's sum of squares


@dataclass(frozen=True)
class Effect:
    errors: Errors
    name: str  # of a covariate of that fit

    @classmethod
    def of_sides(cls, fit: Fit) -> "Effect | None":
        """For the games of that fit, whether or not it has an order effect."""
        if fit.design.pairs.is_neutral.all():
            return None
        fit = fit.of_effects or fit
        if not fit.design.has_order_effect:
            precision = float(fit.information.prior[0])
            fit = fit_pairs(fit.design.pairs, order_effect=True, precision=precision, start=fit)
        return cls(Errors(fit), SIDES)

    @property
    def log_odds(self) -> float:
        return self.errors.fit.effects[self.name]

    @cached_property
    def se(self) -> float:
        design = self.errors.fit.design
        place = design.items + [*design.covariates].index(self.name)
        return math.sqrt(self.errors.covariance(np.array([place]))[0, 0])

    @cached_property
    def is_clear(self) -> bool:
        """Whether the games show it, also with next to no shrinkage.

        Where a strong item is always written first, the prior alone would put its lead down to
        the side.
        """
        if not self._stands_out or self.follows_result:
            return False
        return Effect(self.errors.unshrunk, self.name)._stands_out

    @property
    def follows_result(self) -> bool:
        """Whether its sign tells who won."""
        values, counts = self._values, self.errors.fit.design.pairs.counts
        decided = (values > 0) @ counts[:, [WIN, LOSS]] + (values < 0) @ counts[:, [LOSS, WIN]]
        return bool(decided.max() > _FOLLOWS_RESULT * decided.sum())

    @property
    def _values(self) -> Floats:
        return self.errors.fit.design.covariates[self.name]

    @property
    def _stands_out(self) -> bool:
        least = _LEAST_EFFECT / typical_size(self._values)
        return abs(self.log_odds) >= max(least, _CLEAR_EFFECT * self.se)


def unexplained(pairs: Pairs, *, order_effect: bool) -> Iterator[tuple[str, float, float]]:
    """Each covariate's name, and the shares of its sum of squares that least squares leave.

    The first share is left by the items, and the second by them and the earlier covariates.
    """
    items, games = Design(replace(pairs, covariates={}), False), pairs.games
    information = Information(items, games, np.full(items.size, 1e-6))
    earlier: list[Floats] = []  # orthonormal
    for name, values in Design(pairs, order_effect).covariates.items():
        fitted = information.solve(items.totals(games * values)[:, None])[:, 0]
        total = float(games @ values**2) or 1.0
        left = np.sqrt(games / total) * (values - items.log_odds(fitted))
        by_items = float(left @ left)
        for other in earlier:
            left -= (left @ other) * other
        if (by_all := float(left @ left)) > NOTHING_LEFT:
            earlier.append(left / math.sqrt(by_all))
        if name != SIDES:
            yield name, by_items, by_all
