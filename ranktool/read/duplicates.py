"""Items that one list names more than once."""

from typing import Literal

import numpy as np

from ranktool.rankings import Floats, Indices, Positions
from ranktool.read.listing import Listing
from ranktool.read.numbers import Numbers, signed_places


def repeated_rows(codes: Positions) -> Indices:
    """The rows whose item an earlier row has named."""
    if (codes[1:] > codes[:-1]).all():
        return np.empty(0, np.intp)
    is_repeat = np.ones(len(codes), bool)
    is_repeat[np.unique(codes, return_index=True)[1]] = False
    return np.flatnonzero(is_repeat)


def merge_duplicates(listing: Listing, rule: Literal["best", "mean", "first"]) -> None:
    """Leave one row for each item. A row with a score goes before one without."""
    values = listing.numbers.values
    preferred = np.argsort(listing.keys if rule == "best" else np.isnan(values), kind="stable")
    kept = np.sort(preferred[np.unique(listing.codes[preferred], return_index=True)[1]])
    numbers = listing.numbers.take(kept)
    if rule == "mean":
        scored = ~np.isnan(values)
        counts = np.bincount(listing.codes, scored)[listing.codes[kept]]
        sums = np.bincount(listing.codes, np.where(scored, values, 0))[listing.codes[kept]]
        means = np.divide(sums, counts, out=np.full(len(kept), np.nan), where=counts > 0)
        numbers = Numbers(means, _reordered(means, numbers.stand_ins))
    listing.codes, listing.numbers = listing.codes[kept], numbers
    if listing.weights is not None:
        listing.weights = listing.weights[kept]
    if listing.passes_cutoff is not None:
        listing.passes_cutoff = listing.passes_cutoff[kept]
    if listing.evidence is not None:
        listing.evidence = listing.evidence[kept]


def _reordered(means: Floats, stand_ins: Floats | None) -> Floats | None:
    """Stand-ins for the means, which still keep apart what a double cannot."""
    if stand_ins is None:
        return None
    is_extreme = (means == 0) | np.isinf(means)
    return signed_places(
        means, np.where(is_extreme, np.abs(stand_ins), 0), (means == 0) & (stand_ins == 0)
    )
