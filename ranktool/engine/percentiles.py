"""Percentile intervals for whole-number estimates, such as ranks and depths."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def percentile_interval(draws: ArrayLike, estimate: ArrayLike, level: float) -> tuple[Any, Any]:
    """Along axis 0 of the draws, widened to hold the estimate itself.

    B draws cut the line into B + 1 equally likely parts (Davison and Hinkley 1997, section 5.2).
    """
    ordered = np.sort(np.asarray(draws), axis=0)
    in_tail = max(int((len(ordered) + 1) * (1 - level) / 2 + 1e-9), 1)
    return np.minimum(ordered[in_tail - 1], estimate), np.maximum(ordered[-in_tail], estimate)
