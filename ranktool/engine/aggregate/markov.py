"""Lin's Markov chains MC1 to MC3, as in TopKLists."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.engine.aggregate.borda import list_weights
from ranktool.rankings import Floats, Rankings

MOST_ITEMS = 30_000

_DAMPING = 0.15
_CELLS_A_BLOCK = 1 << 17
_DOUBLES_FIT = 4000  # items; beyond, singles halve the memory and keep seven digits


def stationary(rankings: Rankings, chain: str) -> Floats:
    """Solves π = a/n + (1 − a)πP, with each item's chance of staying moved to the left side."""
    count = len(rankings.items)
    step = max(1, _CELLS_A_BLOCK // count)
    blocks = [slice(start, start + step) for start in range(0, count, step)]
    stored = np.uint8 if chain != "mc3" else np.float64 if count <= _DOUBLES_FIT else np.float32
    doubled: NDArray[Any] = np.empty((count, count), stored)  # 2q, which is whole for MC1 and MC2
    weights = list_weights(rankings) if rankings.weights is not None else None
    for rows in blocks:
        doubled[rows] = 2 * _moves(rankings, weights, rows, chain)
    np.fill_diagonal(doubled, 0)
    rate = (1 - _DAMPING) / (2 * count)
    leaving = _DAMPING + rate * doubled.sum(axis=1, dtype=float)
    chances = np.full(count, 1 / count)
    for _ in range(500):
        arriving = sum(chances[rows] @ doubled[rows].astype(float, copy=False) for rows in blocks)
        before, chances = chances, (_DAMPING / count + rate * arriving) / leaving
        chances /= chances.sum()
        if np.abs(chances / before - 1).max() < 1e-13:
            break
    return chances


def _moves(rankings: Rankings, weights: Floats | None, rows: slice, chain: str) -> Floats:
    """q(u, t) for the items u in `rows`."""
    first = rankings.first
    better = np.zeros(
        (len(first[rows]), len(first)),
        float if weights is not None else np.min_scalar_type(first.shape[1]),
    )
    for j, ranks in enumerate(first.T):
        prefers = np.where(ranks > 0, ranks, np.iinfo(np.int32).max) < ranks[rows, None]
        better += prefers if weights is None else weights[j] * prefers
    both: Any = float(first.shape[1])  # the weights average 1
    if not rankings.is_complete:
        assessed = (first > 0).astype(float)
        both = (assessed[rows] * (1 if weights is None else weights)) @ assessed.T
    share = better / np.maximum(both, 1e-300)
    moves = share if chain == "mc3" else share > 0 if chain == "mc1" else share >= 0.5 - 1e-12
    return np.where(both > 0, moves, 0.5)
