"""Lists with a count or a weight, so that thousands of identical ballots cost no more than one."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from ranktool.engine.canonical import canonical_order
from ranktool.rankings import Floats, Indices, Rankings


@dataclass(frozen=True)
class DistinctLists:
    rankings: Rankings  # each different list once
    counts: Floats  # of each, how many of the given lists equal it, or the sum of their weights
    of_list: Indices  # for each given list, its column in `rankings`
    of_item: Indices | slice = field(default_factory=lambda: slice(None))  # the same for the rows


def merge_identical(
    rankings: Rankings, weights: Floats | None = None, *, by_category: bool = True
) -> DistinctLists:
    """The different lists, in their present order."""
    originals = first_copies(rankings, by_category=by_category)
    kept, of_list = np.unique(originals, return_inverse=True)
    distinct = rankings if len(kept) == len(of_list) else rankings.take(lists=kept)
    return DistinctLists(distinct, np.bincount(of_list, weights).astype(float), of_list)


def distinct_lists(rankings: Rankings) -> DistinctLists:
    """The same in canonical order, so that no rounding or seeded draw follows the input's order."""
    merged = merge_identical(rankings)
    rows, columns = canonical_order(merged.rankings)
    ordered = merged.rankings.take(items=rows, lists=columns)
    return DistinctLists(
        ordered, merged.counts[columns], np.argsort(columns)[merged.of_list], np.argsort(rows)
    )


def weighted_lists(rankings: Rankings) -> DistinctLists:
    """The same for the aggregators, which sum weights that average 1, and ignore categories."""
    rows, columns = canonical_order(rankings, with_values=rankings.weights is not None)
    ordered = rankings.take(items=rows, lists=columns)
    merged = merge_identical(ordered, list_weights(ordered), by_category=False)
    return replace(merged, of_list=merged.of_list[np.argsort(columns)], of_item=np.argsort(rows))


def first_copies(
    rankings: Rankings, *, by_scores: bool = False, by_category: bool = False
) -> Indices:
    """For each list, the first one with the same cells: itself, if it is no copy.

    With `by_scores` or `by_category`, those must be the same too.
    """
    tables: list[NDArray[np.generic]] = [rankings.first, rankings.last]
    if by_scores and rankings.scores is not None:
        tables.append(rankings.scores)
    categories = (by_category and rankings.categories) or (None,) * len(rankings.lists)
    shapes = zip(rankings.listed.tolist(), rankings.extent.tolist(), categories, strict=True)
    seen: dict[Hashable, int] = {}
    return np.array(
        [
            seen.setdefault((shape, *(table[:, j].tobytes() for table in tables)), j)
            for j, shape in enumerate(shapes)
        ]
    )


def cell_weights(rankings: Rankings) -> Floats:
    """Items × lists: the given weight, or else 1. It is 0 where the item was not assessed."""
    return np.where(rankings.assessed, 1.0 if rankings.weights is None else rankings.weights, 0)


def list_weights(rankings: Rankings) -> Floats:
    """Each list's mean weight, scaled so that they average 1."""
    means = cell_weights(rankings).sum(axis=0) / rankings.assessed.sum(axis=0)
    scaled: Floats = means / means.mean()
    return scaled
