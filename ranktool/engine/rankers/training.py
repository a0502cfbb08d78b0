"""What a ranker is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ranktool.rankings import Floats, Indices, Mask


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
