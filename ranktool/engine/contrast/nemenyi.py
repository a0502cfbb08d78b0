"""Nemenyi's test of mean ranks, as in Demšar (2006), section 3.2.2."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import log_ndtr

from ranktool.rankings import Floats

_STEP = 0.05  # of the trapezoid rule, which is exact to rounding for so smooth an integrand
_GRID = np.arange(-9, 36, _STEP)


def range_tail(width: float, count: int) -> float:
    """The chance that `count` standard normal values span more than `width`.

    SciPy's `studentized_range` takes longer to import than the command to run, and gives no tail
    below 1e-16. The integral is over the largest value.
    """
    if width <= 0:
        return 1.0
    log_below = log_ndtr(_GRID)
    log_density = math.log(count / math.sqrt(math.tau)) - _GRID**2 / 2 + (count - 1) * log_below
    too_low = np.exp(log_ndtr(_GRID - width) - log_below).clip(max=1 - 1e-16)
    any_too_low = -np.expm1((count - 1) * np.log1p(-too_low))
    return min(float(np.exp(log_density) @ any_too_low) * _STEP, 1.0)


def nemenyi_test(differences: Floats, items: int, lists: int) -> Floats:
    """For differences of mean rank: p-values that allow for all the pairs of the items."""
    widths, places = np.unique(np.abs(differences) / _error(items, lists), return_inverse=True)
    return np.array([range_tail(width, items) for width in widths])[places]


@lru_cache
def critical_difference(items: int, lists: int, alpha: float) -> float:
    """The difference of mean rank at which the p-value is `alpha`, by bisection."""
    low, high = 0.0, 32.0
    for _ in range(48):
        middle = (low + high) / 2
        low, high = (middle, high) if range_tail(middle, items) > alpha else (low, middle)
    return high * _error(items, lists)


def _error(items: int, lists: int) -> float:
    return math.sqrt(items * (items + 1) / (12 * lists))
