"""Percentile intervals for whole-number estimates, such as ranks and depths."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def percentile_interval(draws: ArrayLike, estimate: ArrayLike, level: float) -> tuple[Any, Any]:
    """Along axis 0 of the draws, widened to hold the estimate itself."""
    tails = [(1 - level) / 2, (1 + level) / 2]
    lower, upper = np.quantile(np.asarray(draws), tails, axis=0, method="inverted_cdf")
    return np.minimum(lower, estimate), np.maximum(upper, estimate)
