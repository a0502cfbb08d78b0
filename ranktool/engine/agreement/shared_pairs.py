"""Partial agreement: how often two lists hold the same item within a depth.

An item in the top d of c lists adds c(c − 1)/2. A list holds only the items above its cut, and
the count is averaged exactly over the orders of any ties.

For one item in one list, P(rank ≤ d) is piecewise linear in d: 0 before its tie, rising through it,
and 1 after it. The expected count sums products of two such functions, so it is piecewise quadratic.
Its coefficients change only at their breakpoints, and are accumulated from the top down.
"""

from typing import NamedTuple

import numpy as np

from ranktool.engine.agreement.cells import Cells, cells_of
from ranktool.rankings import Floats, Indices, Rankings, run_starts, sorting_order

_DECIMALS = 9  # beyond these, a mean over ties is rounding noise


class Breakpoints(NamedTuple):
    """Breakpoints of P(rank ≤ d) = intercept + slope × d, for all the cells, from the top down."""

    cells: Indices
    bins: Indices  # the first of the depths at which the change holds
    old_intercepts: Floats
    old_slopes: Floats
    intercept_changes: Floats
    slope_changes: Floats


class SharedPairs:
    """The count at each of `depths`, which increase, for any assignment of items to the cells."""

    def __init__(self, cells: Cells, depths: Indices) -> None:
        self.depths, self.breakpoints = depths, _breakpoints(cells, depths)
        begun, ended = (
            np.searchsorted(np.sort(ends[cells.tied]), depths, "right")
            for ends in (cells.first, cells.last)
        )
        self._is_straddled = begun > ended

    def counts_from(self, polynomials: Floats) -> Floats:
        """The counts, from each depth's change in the coefficients of 1, d and d² (on axis 0)."""
        constant, linear, quadratic = polynomials.cumsum(axis=-1)
        pairs = constant + self.depths * (linear + self.depths * quadratic)
        rounded = np.where(self._is_straddled, pairs.round(_DECIMALS), pairs.round())
        return np.where(rounded > 0, rounded, 0)


def shared_pairs(rankings: Rankings, depths: Indices) -> Floats:
    if rankings.is_full:
        counts: Floats = full_shared_pairs(rankings.first.T[:, None].astype(np.intp), depths)[0]
        return counts
    cells = cells_of(rankings)
    return count_pairs(SharedPairs(cells, depths), cells.items)


def count_pairs(pairs: SharedPairs, items: Indices) -> Floats:
    """The count at each depth, when these items hold the cells."""
    breakpoints, bins = pairs.breakpoints, len(pairs.depths)
    holders = items[breakpoints.cells]
    order = sorting_order(holders, "stable")
    starts = run_starts(holders[order])

    def of_other_cells(changes: Floats, own: Floats) -> Floats:
        before, others = changes[order].cumsum() - changes[order], np.empty_like(own)
        others[order] = before - before[starts]
        return others - own

    d_intercept, d_slope = breakpoints.intercept_changes, breakpoints.slope_changes
    intercept = of_other_cells(d_intercept, breakpoints.old_intercepts)
    slope = of_other_cells(d_slope, breakpoints.old_slopes)
    parts = d_intercept * intercept, d_intercept * slope + d_slope * intercept, d_slope * slope
    changes = np.array([np.bincount(breakpoints.bins, part, bins) for part in parts], float)
    return pairs.counts_from(changes)


def _breakpoints(cells: Cells, depths: Indices) -> Breakpoints:
    begun = np.flatnonzero(cells.tied & (cells.first <= depths[-1]))
    ended = np.flatnonzero(cells.last <= depths[-1])
    places = np.append(cells.first[begun], cells.last[ended])
    order = sorting_order(places, "stable")
    changing, is_end = np.append(begun, ended)[order], order >= len(begun)
    first = cells.first[changing]
    slope = cells.tied[changing] / (cells.last[changing] - first + 1)
    intercept = slope * (1 - first)
    return Breakpoints(
        cells=changing,
        bins=np.searchsorted(depths, places[order]),
        old_intercepts=intercept * is_end,
        old_slopes=slope * is_end,
        intercept_changes=np.where(is_end, 1 - intercept, intercept),
        slope_changes=np.where(is_end, -slope, slope),
    )


def full_shared_pairs(ranks: Indices, depths: Indices) -> Floats:
    """The same for full lists, from ranks of shape lists × sets × items."""
    lists, sets, items = ranks.shape
    places = np.sort(ranks, axis=0)[1:] + (items + 1) * np.arange(sets)[:, None]
    earlier = np.repeat(np.arange(1.0, lists), sets * items)
    counts = np.bincount(places.ravel(), earlier, sets * (items + 1)).reshape(sets, -1)
    return counts.cumsum(axis=1)[:, depths].astype(float)


def expected_pairs(rankings: Rankings, depths: Indices) -> Floats:
    """The mean count when each list is shuffled among the items that it assessed."""
    # Lists that leave out one item at most count as full, since that item can only be last.
    held = rankings.extent if rankings.is_full else rankings.listed
    shapes, kinds, alike = np.unique(
        np.column_stack([held, rankings.extent]),
        axis=0,
        return_inverse=True,
        return_counts=True,
    )
    listed, extent = shapes.T
    chances = np.minimum(depths, listed[:, None]) / np.maximum(extent, 1)[:, None]
    if rankings.is_complete:
        pairs: Floats = rankings.total * ((alike @ chances) ** 2 - alike @ chances**2) / 2
        return pairs
    by_kind = np.argsort(kinds.ravel(), kind="stable")
    assessors = np.add.reduceat(
        rankings.assessed[:, by_kind], alike.cumsum() - alike, axis=1, dtype=float
    )
    of_unseen = alike * (extent == rankings.total)
    in_common = assessors.T @ assessors + rankings.unseen * np.outer(of_unseen, of_unseen)
    in_common -= np.diag(alike * extent)  # a list is no pair with itself
    return np.asarray(((in_common @ chances) * chances).sum(axis=0) / 2)
