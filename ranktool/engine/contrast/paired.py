"""Two-sided tests of a pair of items over the lists, and Holm's correction."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import bdtr

from ranktool.engine.ranks import without_noise
from ranktool.rankings import Floats, Indices, tie_intervals

_MOST_EXACT = 50  # nonzero differences; past this many, R and SciPy too use the normal law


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
