"""When each item enters, and how far apart the lists rank it."""

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.curve import expected_variances
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.canonical import canonical_order
from ranktool.rankings import Floats, Rankings

_MAD_DRAWS = 200  # leaves an error of a few per cent in an item's MAD


def entry_depths(rankings: Rankings, definition: Definition) -> Floats:
    """The depth by which each item has entered, however its ties fall. NaN if the cuts hide it."""
    if rankings.is_full:
        return definition.entry_depths(rankings.first.T).astype(float)
    places = np.min([entry_places(end) for end in definition.ends_of(rankings)], axis=0)
    if definition.bottom:  # a tie across the middle is in by the middle
        places = np.where(np.isinf(places), places, np.minimum(places, (rankings.total + 1) // 2))
    entries = definition.entering(places.T)
    return np.where(np.isinf(entries), np.nan, entries)


def entry_places(rankings: Rankings) -> Floats:
    """Items × lists: the depth by which a list has the item for sure; infinite if unlisted."""
    return np.where(rankings.ranked, np.rint(rankings.last * _stretch(rankings)), np.inf)


def means_and_spreads(
    rankings: Rankings, definition: Definition, rng: Generator
) -> tuple[Floats, Floats]:
    """Each item's mean rank and the spread of its ranks, in positions, over all fills."""
    if rankings.is_full:
        means, spreads = rankings.first.mean(axis=1), definition.spreads(rankings.first.T)
    else:
        cell_means, cell_variances = _moments(rankings)
        means = cell_means.mean(axis=1)
        spreads = (
            expected_variances(cell_means.T, cell_variances.T)
            if definition.measure == "sd"
            else _expected_mads(rankings, definition, rng)
        )
    return means, definition.in_positions(spreads)


def _stretch(rankings: Rankings) -> Floats:
    """The factor by which a list's ranks grow, on average, once its unassessed items are put in."""
    return (rankings.total + 1) / (rankings.extent + 1)


def _moments(rankings: Rankings) -> tuple[Floats, Floats]:
    """The mean and variance of each cell's position in a random fill."""
    total, extent, stretch = float(rankings.total), rankings.extent, _stretch(rankings)
    middle = rankings.mid_ranks
    tie = ((rankings.last - rankings.first + 1.0) ** 2 - 1) / 12
    # The r-th of m places drawn from N has variance r(m + 1 − r)(N + 1)(N − m)/((m + 1)²(m + 2)).
    gaps = (middle * (extent + 1 - middle) - tie) * stretch * (total - extent)
    variances = tie * stretch**2 + gaps / ((extent + 1.0) * (extent + 2))
    return (
        np.where(rankings.assessed, middle * stretch, (total + 1) / 2),
        np.where(rankings.assessed, variances, (total**2 - 1) / 12),
    )


def _expected_mads(rankings: Rankings, definition: Definition, rng: Generator) -> Floats:
    """By simulation. All items share the draws, so that equal rows get equal spreads."""
    data = rankings.take(lists=canonical_order(rankings)[1])
    first = np.where(data.assessed, data.first, 1).T
    widths = np.where(data.assessed, data.last - data.first + 1, data.total).T
    stretch = np.where(data.assessed, _stretch(data), 1).T
    spreads = definition.spreads(first * stretch)
    loose = (widths > 1).any(axis=0)
    first, widths, stretch = first[:, loose], widths[:, loose], stretch[:, loose]
    draws = rng.random((_MAD_DRAWS, len(data.lists), 1))
    filled = (definition.spreads((first + np.floor(draw * widths)) * stretch) for draw in draws)
    spreads[loose] = sum(filled) / _MAD_DRAWS
    return spreads
