"""Signs that numbers mean something other than they were read as."""

from collections.abc import Sequence

import numpy as np

from ranktool.rankings import Floats
from ranktool.read.listing import Listing
from ranktool.read.numbers import are_ranks

_MOST_RATED = 10
_ROWS_TRIED = 50


def could_be_ratings(listing: Listing) -> bool:
    """On a handful of items, ratings can be valid tied ranks by accident."""
    values = listing.numbers.values
    if listing.kind != "ranks" or len(values) > _MOST_RATED or (values % 1 > 0).any():
        return False
    return len(np.unique(values, equal_nan=False)) < len(values)


def conflict(a: Floats, b: Floats) -> bool:
    """Whether the keys put some pair in opposite orders."""
    both = ~(np.isnan(a) | np.isnan(b))
    ordered = b[both][np.lexsort((b[both], a[both]))]
    return bool((ordered[1:] < ordered[:-1]).any())


def rank_along_rows(listings: Sequence[Listing]) -> bool:
    """Whether a wide table's rows are valid ranks and its columns are not, as in a survey."""
    if len(listings) < 2 or all(each.numbers.intervals for each in listings):
        return False
    rows = np.column_stack([each.numbers.values[:_ROWS_TRIED] for each in listings])
    return all(map(are_ranks, rows))
