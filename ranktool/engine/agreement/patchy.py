"""Sequential rank agreement where some lists did not assess some items. Those cells are skipped.

A list that assessed n of the N items has its ranks stretched by (N + 1)/(n + 1), which puts each
where it would lie, on average, among all the items. An item's spread is over the lists that assessed
it, and it enters by the share ε of those lists. With fewer than two, it never enters.

A *place* is a stretched rank, or NaN if the list did not assess the item. Lists are on axis 0.
"""

import numpy as np

from ranktool.engine.agreement.definition import Definition, Ranks
from ranktool.rankings import Floats, Indices, Rankings


def stretched(ranks: Ranks, extent: Indices, total: int) -> Floats:
    """With one division, so that equal fractions give equal places."""
    return np.where(ranks > 0, ranks * (total + 1.0) / (extent + 1), np.nan)


def nearest_depths(places: Floats) -> Floats:
    """A half goes up the list, so that with both ends every item has entered by the middle."""
    return np.ceil(places - 0.5)


def stretched_end(rankings: Rankings) -> int:
    """The depth by which every list has all that it lists."""
    ends = nearest_depths(stretched(rankings.listed, rankings.extent, rankings.total))
    return int(np.nanmax(ends, initial=1))


def held_depths(places: Floats, definition: Definition) -> Floats:
    """The depth from which a list holds the item."""
    bottom = definition.bottom
    return nearest_depths(np.minimum(places, bottom + 1 - places) if bottom else places)


def entering(depths: Floats, definition: Definition) -> Floats:
    """The depth at which each item enters, from those at which the lists hold it; else infinite."""
    assessors = (~np.isnan(depths)).sum(axis=0)
    if definition.epsilon:
        needed = np.array([definition.lists_to_enter(lists) for lists in range(len(depths) + 1)])
        entries = _smallest(np.sort(depths, axis=0), needed[assessors] - 1)
    else:
        entries = np.fmin.reduce(depths)
    return np.where(assessors >= 2, entries, np.inf)


def spreads(places: Floats, definition: Definition) -> Floats:
    """The variance of each item's places, or their median absolute deviation. NaN for under two."""
    assessors = (~np.isnan(places)).sum(axis=0)
    if definition.measure == "mad":
        deviations = np.abs(places - _median(places, assessors))
        return np.where(assessors >= 2, _median(deviations, assessors), np.nan)
    offsets = np.fmax(places - np.fmin.reduce(places), 0)  # so that equal places give exactly 0
    squares = np.einsum("l...,l...->...", offsets, offsets)
    divisors = np.where(assessors >= 2, assessors * (assessors - 1.0), np.nan)
    variances: Floats = (assessors * squares - offsets.sum(axis=0) ** 2) / divisors
    return variances


def curves(places: Floats, definition: Definition) -> tuple[Floats, Ranks]:
    """As `Definition.curves`, from places of shape lists × curves × items."""
    entries = np.minimum(
        entering(held_depths(places, definition), definition), definition.depth + 1
    )
    return definition.totals(entries.astype(np.intp), spreads(places, definition))


def _median(values: Floats, counts: Indices) -> Floats:
    ordered = np.sort(values, axis=0)  # NaN goes last
    return _smallest(ordered, (counts - 1) // 2) / 2 + _smallest(ordered, counts // 2) / 2


def _smallest(ordered: Floats, index: Indices) -> Floats:
    found: Floats = np.take_along_axis(ordered, index[None], axis=0)[0]
    return found
