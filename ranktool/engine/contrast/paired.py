"""Two-sided tests of a pair of items over the lists: by signs, signed ranks or mean ranks."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import bdtr, log_ndtr, ndtr

from ranktool.engine.ranks import without_noise
from ranktool.rankings import Floats, Indices, tie_intervals

_MOST_EXACT = 50  # nonzero differences; past this many, R and SciPy too use the normal law
_STEP = 0.05  # of the trapezoid rule, which is exact to rounding for so smooth an integrand
_GRID = np.arange(-9, 36, _STEP)


def sign_test(wins: Indices, losses: Indices) -> Floats:
    """The exact binomial p-values, with ties left out."""
    return np.minimum(2 * bdtr(np.minimum(wins, losses), wins + losses, 0.5), 1)


def signed_rank_test(signs: Floats, sizes: Floats) -> tuple[float, float]:
    """Wilcoxon's p-value and the sum of the signed ranks.

    Zeros take the lowest ranks and are then left out (Pratt 1959).
    """
    untied = signs != 0
    if not untied.any():
        return 1.0, 0.0
    first, last = tie_intervals(without_noise(sizes[untied]))
    doubled_ranks = first.astype(np.int64) + last + 2 * np.count_nonzero(~untied)
    doubled_sum = int(doubled_ranks @ signs[untied])
    if len(doubled_ranks) > _MOST_EXACT:
        variance = np.square(doubled_ranks, dtype=float).sum()
        p_value = math.erfc(abs(doubled_sum) / math.sqrt(2 * variance))
    else:
        smaller_side = (int(doubled_ranks.sum()) - abs(doubled_sum)) // 2
        p_value = min(2 * _lower_tail(tuple(sorted(doubled_ranks.tolist())), smaller_side), 1.0)
    return p_value, doubled_sum / 2


@lru_cache(maxsize=4096)
def _lower_tail(ranks: tuple[int, ...], limit: int) -> float:
    """The share of the subsets of `ranks` whose sum is at most `limit`."""
    subsets = np.zeros(limit + 1)
    subsets[0] = 1
    for rank in ranks:
        subsets[rank:] += subsets[:-rank]
    return float(subsets.sum() / 2 ** len(ranks))


def lists_needed(pairs: int, alpha: float) -> int:
    """The fewest lists with which either test can reject one of so many pairs.

    The smallest p-value of n lists is 2 / 2ⁿ, when all of them agree.
    """
    return math.ceil(math.log2(2 * pairs / alpha) - 1e-9)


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
    """p-values of differences of mean rank, allowing for all the pairs (Demšar 2006, 3.2.2)."""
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


def mean_rank_test(gaps: Floats, sizes: Indices) -> tuple[float, float]:
    """The normal p-value and z. Two ranks of k differ by chance with variance k (k + 1) / 6."""
    z = float((gaps / (sizes + 1)).sum() / np.sqrt((sizes / (sizes + 1)).sum() / 6))
    return 2 * float(ndtr(-abs(z))), z
