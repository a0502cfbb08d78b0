"""The lists that differ, so that thousands of identical ballots cost no more than one."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ranktool.engine.aggregate.weights import list_weights
from ranktool.engine.canonical import canonical_order
from ranktool.rankings import Floats, Indices, Rankings


@dataclass(frozen=True)
class DistinctLists:
    """In canonical order, so that neither rounding nor a seeded draw follows the input's order."""

    rankings: Rankings
    weights: Floats  # of each of its lists: the sum over the copies, where a list averages 1
    row_of: Indices  # for each row of the input, its row here
    list_of: Indices  # for each list of the input, its list here


def distinct_lists(rankings: Rankings) -> DistinctLists:
    """Merges the lists that are identical in every cell."""
    rows, columns = canonical_order(rankings, with_values=rankings.weights is not None)
    numbers: dict[Hashable, int] = {}
    list_of = np.empty(len(columns), np.intp)
    for j in columns:
        cells = rankings.first[:, j].tobytes(), rankings.last[:, j].tobytes(), rankings.listed[j]
        list_of[j] = numbers.setdefault(cells, len(numbers))
    _, first_copies = np.unique(list_of, return_index=True)
    weights = list_weights(rankings.take(items=rows, lists=columns))
    return DistinctLists(
        rankings=rankings.take(items=rows, lists=first_copies),
        weights=np.bincount(list_of[columns], weights).astype(float),
        row_of=np.argsort(rows),
        list_of=list_of,
    )
