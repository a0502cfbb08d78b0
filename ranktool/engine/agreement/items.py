"""When each item enters, and how far apart the lists rank it."""

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.definition import (
    Definition,
    Ranks,
    mean_or_none,
    nearest_depths,
    stretched,
)
from ranktool.engine.canonical import canonical_order
from ranktool.rankings import Floats, Rankings

_MAD_DRAWS = 200  # leaves an error of a few per cent in an item's MAD


def entry_depths(rankings: Rankings, definition: Definition) -> Floats:
    """The depth by which each item has entered, however its ties fall. NaN if it never does."""
    if rankings.is_full:
        return definition.entry_depths(rankings.first.T).astype(float)
    places = np.min([_entry_places(end) for end in definition.ends_of(rankings)], axis=0)
    if definition.bottom:  # a tie across the middle is in by the middle
        places = np.where(np.isinf(places), places, np.minimum(places, (rankings.total + 1) // 2))
    entries = definition.patchy_entries(np.where(rankings.assessed, places, np.nan).T)
    return np.where(np.isinf(entries), np.nan, entries)


def _entry_places(rankings: Rankings) -> Floats:
    """Items × lists: the depth by which a list has the item for sure; infinite if unlisted."""
    places = stretched(rankings.last, rankings.extent, rankings.total)
    return np.where(rankings.ranked, nearest_depths(places), np.inf)


def means_and_spreads(
    rankings: Rankings, definition: Definition, rng: Generator
) -> tuple[Floats, Floats]:
    """Each item's mean rank and the spread of its ranks, in positions, over all fills."""
    if rankings.is_full:
        means, spreads = rankings.first.mean(axis=1), definition.spreads(rankings.first.T)
        return means, definition.in_positions(spreads)
    extent, total, assessors = rankings.extent, rankings.total, rankings.assessed.sum(axis=1)
    middles = stretched(rankings.mid_ranks, extent, total)
    if definition.measure == "sd":
        # The lists are filled independently, so the variance within the ties adds to that between.
        widths = rankings.last - rankings.first + 1.0
        within = (widths**2 - 1) / 12 * ((total + 1) / (extent + 1)) ** 2
        spreads = definition.patchy_spreads(middles.T) + mean_or_none(within.sum(axis=1), assessors)
    else:
        spreads = _expected_mads(rankings, definition, rng)
    return mean_or_none(np.nansum(middles, axis=1), assessors), definition.in_positions(spreads)


def _expected_mads(rankings: Rankings, definition: Definition, rng: Generator) -> Floats:
    """By simulation. All items share the draws, so that equal rows get equal spreads."""
    data = rankings.take(lists=canonical_order(rankings)[1])

    def mads(ranks: Ranks) -> Floats:
        return definition.patchy_spreads(stretched(ranks, data.extent[:, None], data.total))

    first, widths = data.first.T, (data.last - data.first + 1).T
    spreads, loose = mads(first), (widths > 1).any(axis=0)
    first, widths = first[:, loose], widths[:, loose]
    draws = rng.random((_MAD_DRAWS, len(data.lists), 1))
    spreads[loose] = sum(mads(first + np.floor(draw * widths)) for draw in draws) / _MAD_DRAWS
    return spreads
