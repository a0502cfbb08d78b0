"""The SD curve at ε = 0 of cut-off lists, with no random fills below the cuts.

Both the sum of A over S(d) and the size of S(d) have exact means over those fills, and the curve
is the root of their ratio. An item that no list has placed by depth d stays out of S(d) with a
chance that is the same for all such items. If it does, its places below the cuts are uniform on
what lies under d. Only the ties above the cuts are filled at random.
"""

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.cells import Cells, Deals
from ranktool.rankings import Floats, Indices


class CutCurves:
    """An item's moments are three rows: the mean of A, the mean sum of its ranks, and 1."""

    def __init__(self, cells: Cells, depths: Indices) -> None:
        self.cells, self._bins = cells, len(depths) + 1  # the last bin takes all that enter later
        self._bin_of = np.searchsorted(depths, np.arange(cells.listed.max() + 1))
        self._lists = lists = len(cells.listed)
        # In the mean of A, a cell's own variance counts this much beside its squared mean.
        weight = (lists - 1) / lists
        below = (cells.total - cells.listed).astype(float)
        self._means = np.where(below > 0, (cells.listed + 1 + cells.total) / 2, 0)
        self._squares = np.where(below > 0, self._means**2 + weight * (below**2 - 1) / 12, 0)
        middles, widths = (cells.first + cells.last) / 2, cells.last - cells.first + 1.0
        self._terms = self._cell_terms(
            cells.lists, middles, middles**2 + weight * (widths**2 - 1) / 12
        )
        self._last_bins = self._bin_of[cells.last]
        # What staying out adds to the sum of an item's ranks, and to the sum of their squares.
        self._added_sum, self._added_squares, self._log_stays = np.zeros((3, len(depths)))
        lengths, counts = np.unique(cells.listed[below > 0], return_counts=True)
        for length, count in zip(lengths.tolist(), counts.tolist(), strict=True):
            width, mean = cells.total - length, (length + 1 + cells.total) / 2
            filled = np.maximum(depths - length, 0.0)
            self._added_sum += count * filled / 2
            self._added_squares += (
                count * filled * (mean + filled / 4 + weight * (filled - 2 * width) / 12)
            )
            with np.errstate(divide="ignore"):
                self._log_stays += count * np.log1p(-filled / width)

    def curves(self, deals: Deals, rng: Generator, fills: int) -> tuple[Floats, Floats]:
        """The mean of A over S(d), and the size of S(d), as sets × depths."""
        cells, sets = self.cells, len(deals.items)
        items, count = deals.items.ravel(), sets * deals.width
        moments = self._moments(items, count, np.tile(self._terms, sets))
        certain = self._entry_bins(items, count, np.tile(self._last_bins, sets))
        by_set = np.repeat(np.arange(sets) * self._bins, deals.width)
        binned = _binned(by_set + certain, moments, sets * self._bins).reshape(3, 1, sets, -1)
        unseen = self._moments(items[:0], 1, self._terms[:, :0])[:, 0]
        binned[:, 0, :, -1] += (cells.total - deals.width) * unseen[:, None]
        totals = binned.sum(axis=-1, keepdims=True)
        if cells.tied.any():
            binned = binned + self._early_entries(deals, certain, rng, fills)
        sums, sizes = self._with_risers(binned[..., :-1].cumsum(axis=-1), totals)
        return (sums / sizes).mean(axis=0), sizes.mean(axis=0)

    def _cell_terms(self, lists: Indices, ranks: Floats, squares: Floats) -> Floats:
        """For each cell: its lead over a place below the cut, its square, and that place's."""
        return np.array([ranks - self._means[lists], squares, self._squares[lists]])

    def _moments(self, items: Indices, count: int, terms: Floats) -> Floats:
        """From the cells that each item holds; in the other lists it lies below the cut."""
        leads, listed_squares, spared_squares = terms
        moments = np.ones((3, count))
        spreads, sums = moments[:2]
        sums[:] = np.bincount(items, leads, count) + self._means.sum()
        spreads[:] = np.bincount(items, listed_squares, count)
        if self._means.any():
            unlisted = self._squares.sum() - np.bincount(items, spared_squares, count)
            # Exactly 0 for an item in every list, where rounding would swamp a small spread.
            spreads += unlisted * (np.bincount(items, minlength=count) < self._lists)
        spreads *= self._lists
        spreads -= sums**2
        spreads /= self._lists * (self._lists - 1)
        return moments

    def _entry_bins(self, items: Indices, count: int, cell_bins: Indices) -> Indices:
        bins = np.full(count, self._bins - 1)
        np.minimum.at(bins, items, cell_bins)
        return bins

    def _early_entries(self, deals: Deals, certain: Indices, rng: Generator, fills: int) -> Floats:
        """Moments × fills × sets × bins, for tied items that a fill lets in before it is certain."""
        cells, sets = self.cells, len(deals.items)
        with_ties = deals.with_ties(cells)
        chosen = np.flatnonzero(with_ties)
        in_set, cell = np.nonzero(with_ties[deals.items])
        items = (with_ties.cumsum() - 1)[deals.items[in_set, cell]]
        items = (items + len(chosen) * np.arange(fills)[:, None]).ravel()
        positions = np.tile(cells.first[cell], (fills, 1))
        positions[:, cells.tied[cell]] = cells.tie_fills(rng, fills * sets).reshape(fills, -1)
        ranks, count = positions.ravel().astype(float), fills * len(chosen)
        terms = self._cell_terms(np.tile(cells.lists[cell], fills), ranks, ranks**2)
        moments = self._moments(items, count, terms)
        begins = self._entry_bins(items, count, self._bin_of[positions.ravel()])
        ends = np.tile(certain[chosen], fills)
        curves = (chosen // deals.width + sets * np.arange(fills)[:, None]).ravel() * self._bins
        early, size = begins < ends, fills * sets * self._bins
        entering = _binned((curves + begins)[early], moments[:, early], size)
        leaving = _binned((curves + ends)[early], moments[:, early], size)
        return (entering - leaving).reshape(3, fills, sets, -1)

    def _with_risers(self, entered: Floats, totals: Floats) -> tuple[Floats, Floats]:
        """The sum of A and the size of S(d), with the items that rise from below the cuts."""
        if not self._added_sum.any():
            return entered[0].clip(0), entered[2]
        spreads, sums, count = totals - entered
        rises, stays = -np.expm1(self._log_stays), np.exp(self._log_stays)
        added_spreads = (
            count * (self._added_squares - self._added_sum**2 / self._lists)
            - 2 * self._added_sum * sums / self._lists
        ) / (self._lists - 1)
        all_spreads = entered[0] + rises * spreads - stays * added_spreads
        return all_spreads.clip(0), entered[2] + rises * count


def _binned(bins: Indices, moments: Floats, size: int) -> Floats:
    return np.array([np.bincount(bins, row, size) for row in moments], float)
