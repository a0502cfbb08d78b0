"""p-values from draws of a null or from independent trials, and corrections for many tests."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Floats, Indices, sorting_order


def joint_p_value(one: Floats, other: Floats, rounding: float) -> float:
    """The share of the draws whose smaller p-value, and then the larger, is as small as the first's.

    High is extreme. Values that differ by `rounding` times the largest are equal.
    """
    ranks = [
        count_reaching(values, values - rounding * np.abs(values).max()) for values in (one, other)
    ]
    smaller, larger = np.sort(ranks, axis=0)
    return float(np.mean((smaller < smaller[0]) | (smaller == smaller[0]) & (larger <= larger[0])))


def count_reaching(values: NDArray[Any], thresholds: NDArray[Any]) -> Indices:
    """How many of the values are at least each threshold. NaN reaches none."""
    ordered = np.sort(values, axis=None)
    return np.asarray(ordered.searchsorted(np.float32(np.nan)) - ordered.searchsorted(thresholds))


def q_values(p: Floats, tests: int) -> Floats:
    """Benjamini and Hochberg's q over all the `tests`: those that are not in `p` have p = 1."""
    order = sorting_order(p)  # equal p get equal q, in whatever order they come
    scaled = np.fmin(p[order] * tests / np.arange(1, len(p) + 1), 1)
    q = np.empty(len(p))
    q[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return np.where(np.isnan(p), np.nan, q)


def holm(p_values: Floats) -> Floats:
    """Adjusted p-values (Holm 1979), which bound the chance of any false rejection."""
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def chance_of_at_least(wanted: int, chances: Floats) -> Floats:
    """The chance of that many successes in independent trials, which lie along axis 0.

    This is the upper tail of the Poisson binomial distribution. It counts the successes or the
    failures, whichever are fewer, and subtracts no totals, so a tiny chance keeps its digits.
    """
    spare = len(chances) - wanted
    if not spare:
        return np.asarray(chances.prod(axis=0), float)
    by_successes = 0 < wanted <= spare
    counts = np.zeros((wanted + 1 if by_successes else spare + 2, *chances.shape[1:]))
    counts[0] = 1  # the last stands for "so many or more"
    for chance in chances:
        counted, other = (chance, 1 - chance) if by_successes else (1 - chance, chance)
        one_more = counts[:-1] * counted
        counts[:-1] *= other
        counts[1:] += one_more
    return np.asarray(counts[-1] if by_successes else counts[:-1].sum(axis=0))
