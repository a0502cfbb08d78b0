"""Measures of every pair of lists."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ranktool.engine.distinct import first_copies
from ranktool.rankings import Floats, Rankings

_FEW_ITEMS = 7  # so few have at most 5,040 orders, so many pairs of lists repeat a pattern


def pair_matrices(rankings: Rankings, measure: Callable[[int, int], Sequence[float]]) -> Floats:
    """Symmetric measures, as measures × lists × lists. Identical lists are measured once."""
    distinct, places = np.unique(first_copies(rankings, by_scores=True), return_inverse=True)
    a, b = np.triu_indices(len(distinct))
    if len(rankings.first) <= _FEW_ITEMS:
        measure = _once_for_each_pattern(rankings, measure)
    values = np.array([measure(i, j) for i, j in zip(distinct[a], distinct[b], strict=True)]).T
    matrices = np.empty((len(values), len(distinct), len(distinct)))
    matrices[:, a, b] = matrices[:, b, a] = values
    return matrices[:, places[:, None], places]


def _once_for_each_pattern(
    rankings: Rankings, measure: Callable[[int, int], Sequence[float]]
) -> Callable[[int, int], Sequence[float]]:
    """Pairs of lists that are the same but for the items' names have the same measures."""
    scores = np.zeros(rankings.first.shape) if rankings.scores is None else rankings.scores
    known: dict[object, Sequence[float]] = {}

    @cache
    def described(j: int) -> tuple[object, list[tuple[int, str]]]:
        shape = int(rankings.listed[j]), int(rankings.extent[j]), rankings.best and rankings.best[j]
        return shape, list(zip(rankings.first[:, j].tolist(), map(str, scores[:, j]), strict=True))

    def measured(a: int, b: int) -> Sequence[float]:
        (shape_a, cells_a), (shape_b, cells_b) = described(a), described(b)
        pattern = shape_a, shape_b, *sorted(zip(cells_a, cells_b, strict=True))
        if pattern not in known:
            known[pattern] = measure(a, b)
        return known[pattern]

    return measured
