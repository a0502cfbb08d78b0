"""The lists that differ, each with its count, so that each is fitted once."""

from dataclasses import dataclass

import numpy as np

from ranktool.engine.canonical import canonical
from ranktool.engine.identical import first_copies
from ranktool.rankings import Floats, Indices, Rankings


@dataclass(frozen=True)
class DistinctLists:
    rankings: Rankings  # each different list once
    counts: Floats  # of each, how many of the given lists equal it
    of_list: Indices  # for each given list, its column in `rankings`


def distinct_lists(rankings: Rankings) -> DistinctLists:
    """The different lists among `rankings`, with rows and lists in canonical order."""
    merged = merge_identical(rankings)
    names = merged.rankings.lists
    ordered = canonical(merged.rankings)
    column_of = {name: j for j, name in enumerate(ordered.lists)}
    columns = np.array([column_of[name] for name in names])[merged.of_list]
    return DistinctLists(ordered, np.bincount(columns).astype(float), columns)


def merge_identical(rankings: Rankings) -> DistinctLists:
    """The different lists, in their present order. Lists of two categories count as different."""
    originals = first_copies(rankings, by_category=True)
    kept, of_list, counts = np.unique(originals, return_inverse=True, return_counts=True)
    distinct = rankings if len(kept) == len(of_list) else rankings.take(lists=kept)
    return DistinctLists(distinct, counts.astype(float), of_list)
