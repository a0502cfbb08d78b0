"""Partial agreement: how often two lists hold the same item within a depth.

An item in the top d of c lists adds c(c − 1)/2. A list holds only the items above its cut, and
the count is averaged exactly over the orders of any ties.
"""

import numpy as np

from ranktool.engine.agreement.cells import Cells, Deals, cells_of
from ranktool.engine.agreement.draws import run_starts
from ranktool.rankings import Floats, Indices, Rankings

_DECIMALS = 9  # beyond these, a mean over ties is rounding noise


class SharedPairs:
    """The count at each of the rising `depths`, for any deal of the cells."""

    def __init__(self, cells: Cells, depths: Indices) -> None:
        self._cells, self._depths = cells, depths
        self._first_bins, self._last_bins = np.searchsorted(depths, [cells.first, cells.last])
        begun, ended = (
            np.searchsorted(np.sort(ends[cells.tied]), depths, "right")
            for ends in (cells.first, cells.last)
        )
        self._is_straddled = begun > ended

    def counts(self, deals: Deals) -> Floats:
        """Sets × depths."""
        items, bits = deals.items, len(self._depths).bit_length()
        counted = np.bincount(items.ravel(), minlength=len(items) * deals.width) > 1
        partial: Floats | float = 0
        if self._is_straddled.any():
            with_ties = deals.with_ties(self._cells)
            partial = self._with_ties(deals, *np.nonzero((counted & with_ties)[items]))
            counted &= ~with_ties
        keys = np.sort((items << bits | self._last_bins)[counted[items]])
        holders = keys >> bits
        earlier = np.arange(len(keys)) - run_starts(holders)  # the item's cells above this one
        return partial + self._running_sums(deals, holders, keys & (1 << bits) - 1, earlier)

    def _with_ties(self, deals: Deals, in_set: Indices, cell: Indices) -> Floats:
        """The count for the items of these cells.

        A cell's chance of lying within depth d is a line in d, which changes where its tie
        begins and ends. Each change, times the sum of the item's other lines, is a quadratic.
        """
        cells, depths = self._cells, self._depths
        items, tied = deals.items[in_set, cell], cells.tied[cell]
        bins = np.append(self._first_bins[cell[tied]], self._last_bins[cell])
        items, cell = np.append(items[tied], items), np.append(cell[tied], cell)
        is_end = np.arange(len(cell)) >= tied.sum()
        order = np.argsort((items * (len(depths) + 1) + bins) * 2 + is_end)
        items, cell, bins, is_end = items[order], cell[order], bins[order], is_end[order]
        first, starts = cells.first[cell], run_starts(items)
        slope = cells.tied[cell] / (cells.last[cell] - first + 1)

        def change_and_others(within: Floats, after: int) -> tuple[Floats, Floats]:
            change = np.where(is_end, after - within, within)
            before = change.cumsum() - change
            return change, before - before[starts] - within * is_end

        new_level, level = change_and_others(slope * (1 - first), after=1)
        new_rise, rise = change_and_others(slope, after=0)
        constant, linear, quadratic = (
            self._running_sums(deals, items, bins, part)
            for part in (new_level * level, new_level * rise + new_rise * level, new_rise * rise)
        )
        pairs = constant + depths * (linear + depths * quadratic)
        rounded = np.where(self._is_straddled, pairs.round(_DECIMALS), pairs.round())
        return np.where(rounded > 0, rounded, 0)

    def _running_sums(
        self, deals: Deals, items: Indices, bins: Indices, values: Floats | Indices
    ) -> Floats:
        sets, size = len(deals.items), len(self._depths) + 1
        sums = np.bincount(items // deals.width * size + bins, values, sets * size)
        return sums.reshape(sets, size)[:, :-1].cumsum(axis=1, dtype=float)


def shared_pairs(rankings: Rankings, depths: Indices) -> Floats:
    cells, deals = cells_of(rankings)
    counts: Floats = SharedPairs(cells, depths).counts(deals)[0]
    return counts


def full_shared_pairs(ranks: Indices, depths: Indices) -> Floats:
    """The same for full lists, from ranks of shape lists × sets × items."""
    lists, sets, items = ranks.shape
    places = np.sort(ranks, axis=0)[1:] + (items + 1) * np.arange(sets)[:, None]
    earlier = np.repeat(np.arange(1.0, lists), sets * items)
    counts = np.bincount(places.ravel(), earlier, sets * (items + 1)).reshape(sets, -1)
    return counts.cumsum(axis=1)[:, depths].astype(float)


def expected_pairs(rankings: Rankings, depths: Indices) -> Floats:
    """The mean count when each list is shuffled among the items that it assessed."""
    shapes, kinds, alike = np.unique(
        np.column_stack([rankings.listed, rankings.extent]),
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
