"""Lin's (2010) Markov chains MC1 to MC3, as in TopKLists.

From item u the chain picks an item t at random, and moves there with chance q(u, t). That
follows from the share of the lists, among those that assessed both, that rank t above u.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.distinct import DistinctLists, weighted_lists
from ranktool.rankings import Floats, Rankings

_DAMPING = 0.15  # the chance of a jump to any item, as in TopKLists
_UNCOMPARED = 0.5  # q for a pair that no list assessed together
_ROUNDING = 1e-12  # a share this close to a half counts as a half
_TOLERANCE, _MOST_STEPS = 1e-13, 500  # a step shrinks the error by 0.85 or better
_NEGLIGIBLE_STEP = 1e-11  # counts as converged: rounding may keep a step above the tolerance
_CELLS_PER_BLOCK = 1 << 17  # so that a block of rows stays in the processor's cache
_MOST_ITEMS_IN_DOUBLES = 4000  # with more, float32 halves the memory, and keeps seven digits


def mc1(rankings: Rankings) -> Consensus:
    """Moves to an item that any list prefers."""
    return _by_matrix(weighted_lists(rankings), lambda share: share > 0, np.uint8)


def mc2(rankings: Rankings) -> Consensus:
    """Moves to an item that at least half of the lists prefer."""
    return _by_matrix(weighted_lists(rankings), lambda share: share >= 0.5 - _ROUNDING, np.uint8)


def mc3(rankings: Rankings) -> Consensus:
    """Moves with a chance equal to the share of the lists that prefer the other item."""
    if rankings.is_complete:
        return _mc3_by_sums(weighted_lists(rankings))
    stored = np.float64 if len(rankings.items) <= _MOST_ITEMS_IN_DOUBLES else np.float32
    return _by_matrix(weighted_lists(rankings), lambda share: share, stored)


def _mc3_by_sums(lists: DistinctLists) -> Consensus:
    """Where every list assessed every item, q is a sum over the lists, and needs no matrix."""
    first, shares = lists.rankings.first, lists.counts / lists.counts.sum()

    def inflow(chances: Floats) -> Floats:
        arriving = np.zeros(len(chances))
        for ranks, share in zip(first.T, shares, strict=True):
            at_rank = np.bincount(ranks, chances, minlength=len(ranks) + 2)
            at_or_below = at_rank[::-1].cumsum()[::-1]
            arriving += share * at_or_below[ranks + 1]
        return arriving

    return _stationary(lists, inflow, (first - 1) @ shares)


def _by_matrix(
    lists: DistinctLists, rule: Callable[[Floats], NDArray[Any]], stored: DTypeLike
) -> Consensus:
    """The chain whose q is `rule` of the share. It holds 2q, which is whole for MC1 and MC2."""
    count = len(lists.rankings.items)
    step = max(1, _CELLS_PER_BLOCK // count)
    blocks = [slice(start, start + step) for start in range(0, count, step)]
    doubled = np.empty((count, count), stored)
    weights: NDArray[Any] = lists.counts
    if not (weights % 1).any():  # counts add up faster in a small type
        weights = weights.astype(np.min_scalar_type(int(weights.sum())))
    for rows in blocks:
        preferring, comparing = _pair_weights(lists.rankings, weights, rows)
        moves = rule(preferring / np.maximum(comparing, 1e-300))
        doubled[rows] = 2 * np.where(comparing > 0, moves, _UNCOMPARED)
    np.fill_diagonal(doubled, 0)

    def inflow(chances: Floats) -> Floats:
        parts = (chances[rows] @ doubled[rows].astype(float, copy=False) for rows in blocks)
        return sum(parts, np.zeros(count)) / 2

    return _stationary(lists, inflow, doubled.sum(axis=1, dtype=float) / 2)


def _pair_weights(
    rankings: Rankings, weights: NDArray[Any], rows: slice
) -> tuple[NDArray[Any], Floats]:
    """For u in `rows` and every t: the weight of the lists that prefer t, and that hold both."""
    first = rankings.first
    preferring = np.zeros((len(first[rows]), len(first)), weights.dtype)
    for ranks, weight in zip(first.T, weights, strict=True):
        preferring += weight * (
            np.where(ranks > 0, ranks, np.iinfo(np.int32).max) < ranks[rows, None]
        )
    if rankings.is_complete:
        return preferring, weights.sum(keepdims=True, dtype=float)
    assessed = rankings.assessed.astype(float)
    return preferring, (assessed[rows] * weights) @ assessed.T


def _stationary(
    lists: DistinctLists, inflow: Callable[[Floats], Floats], outflow: Floats
) -> Consensus:
    """Solves π = a/n + (1 − a)πP by Jacobi's method, where a is the damping and P = q/n.

    `inflow(π)` is Σ_u π(u) q(u, t) for each t, and `outflow` is Σ_t q(u, t) for each u.
    """
    count = len(outflow)
    rate = (1 - _DAMPING) / count
    chances = np.full(count, 1 / count)
    for _ in range(_MOST_STEPS):
        before = chances
        chances = (_DAMPING / count + rate * inflow(before)) / (_DAMPING + rate * outflow)
        chances /= chances.sum()
        if (change := np.abs(chances / before - 1).max()) < _TOLERANCE:
            break
    scores = chances[lists.of_item]
    return Consensus(score=scores, keys=-scores, converged=bool(change < _NEGLIGIBLE_STEP))
