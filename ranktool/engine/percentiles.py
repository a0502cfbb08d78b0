"""Percentile intervals for whole-number estimates, such as ranks and depths."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def percentile_interval(draws: ArrayLike, estimate: ArrayLike, level: float) -> tuple[Any, Any]:
    """Along axis 0 of the draws, widened to hold the estimate itself."""
    ordered = np.sort(np.asarray(draws), axis=0)
    in_tail = draws_in_a_tail(len(ordered), level)
    return np.minimum(ordered[in_tail - 1], estimate), np.maximum(ordered[-in_tail], estimate)


def draws_in_a_tail(draws: int, level: float) -> int:
    """B draws cut the line into B + 1 equally likely parts (Davison and Hinkley 1997, section 5.2)."""
    return max(int((draws + 1) * (1 - level) / 2 + 1e-9), 1)
