"""The lists that differ, so that thousands of identical ballots cost no more than one."""

from dataclasses import dataclass

import numpy as np

from ranktool.engine.aggregate.weights import list_weights
from ranktool.engine.canonical import canonical_order
from ranktool.engine.identical import first_copies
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
    ordered = rankings.take(items=rows, lists=columns)
    kept, of_list = np.unique(first_copies(ordered), return_inverse=True)
    return DistinctLists(
        rankings=ordered.take(lists=kept),
        weights=np.bincount(of_list, list_weights(ordered)).astype(float),
        row_of=np.argsort(rows),
        list_of=of_list[np.argsort(columns)],
    )
