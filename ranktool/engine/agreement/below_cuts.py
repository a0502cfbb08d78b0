"""The SD curve at ε = 0 of cut-off lists, with no random fills below the cuts.

Both the sum of A over S(d) and the size of S(d) have exact means over those fills, and the curve
is the root of their ratio. An item that no list has placed by depth d stays out of S(d) with a
chance that is the same for all such items. If it does, its places below the cuts are uniform on
what lies under d. Only the ties above the cuts are filled at random.

An item's moments are three: the mean of A, the mean sum of its ranks, and 1. A tally sums them
over the items that enter in each bin, which ends at a depth. The last bin takes all the rest.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.cells import Cells
from ranktool.rankings import Floats, Indices


class Terms(NamedTuple):
    """What each cell adds to the sum of its item's ranks, and to the sum of their squares."""

    lists: int
    total: int
    unlisted_sum: float  # of an item that lies below every cut
    unlisted_squares: float
    leads: Floats  # the cell's mean rank, less that of a place below its list's cut
    squares: Floats
    spared_squares: Floats  # those of a place below the cut
    last_bins: Indices  # where the cell's item has surely entered
    tied: Indices  # the tied cells
    tied_middles: Floats
    bin_of: Indices  # for each position
    bins: int


class CutCurves:
    """The curve at each of the rising `depths`."""

    def __init__(self, cells: Cells, depths: Indices) -> None:
        self.cells, lists = cells, len(cells.listed)
        # In the mean of A, a cell's own variance counts this much beside its squared mean.
        weight = (lists - 1) / lists
        below = (cells.total - cells.listed).astype(float)
        means = np.where(below > 0, (cells.listed + 1 + cells.total) / 2, 0)
        squares = np.where(below > 0, means**2 + weight * (below**2 - 1) / 12, 0)
        middles, widths = (cells.first + cells.last) / 2, cells.last - cells.first + 1.0
        bin_of = np.searchsorted(depths, np.arange(cells.listed.max() + 1))
        self.terms = Terms(
            lists=lists,
            total=cells.total,
            unlisted_sum=float(means.sum()),
            unlisted_squares=float(squares.sum()),
            leads=middles - np.repeat(means, cells.listed),
            squares=middles**2 + weight * (widths**2 - 1) / 12,
            spared_squares=np.repeat(squares, cells.listed),
            last_bins=bin_of[cells.last],
            tied=np.flatnonzero(cells.tied),
            tied_middles=middles[cells.tied],
            bin_of=bin_of,
            bins=len(depths) + 1,
        )
        # What staying out adds to the sum of an item's ranks, and to the sum of their squares.
        self._added_sum, self._added_squares, log_stays = np.zeros((3, len(depths)))
        lengths, counts = np.unique(cells.listed[below > 0], return_counts=True)
        for length, count in zip(lengths.tolist(), counts.tolist(), strict=True):
            width, mean = cells.total - length, (length + 1 + cells.total) / 2
            filled = np.maximum(depths - length, 0.0)
            self._added_sum += count * filled / 2
            self._added_squares += (
                count * filled * (mean + filled / 4 + weight * (filled - 2 * width) / 12)
            )
            with np.errstate(divide="ignore"):
                log_stays += count * np.log1p(-filled / width)
        self._rises, self._stays = -np.expm1(log_stays), np.exp(log_stays)

    def curves(self, rng: Generator, fills: int) -> tuple[Floats, Floats]:
        """The mean of A over S(d), and the size of S(d), of the lists as they are."""
        positions = self.cells.tie_fills(rng, fills if len(self.terms.tied) else 1)
        return self.curves_from(tally(self.terms, self.cells.items, positions))

    def curves_from(self, tallies: Floats) -> tuple[Floats, Floats]:
        """The same from tallies of shape moments × fills × … × bins."""
        entered, lists = tallies.cumsum(axis=-1), self.terms.lists
        entered, totals = entered[..., :-1], entered[..., -1:]
        all_spreads, sizes = entered[0], entered[2]
        if self._added_sum.any():  # some items rise from below the cuts
            spreads, sums, count = totals - entered
            added_spreads = (
                count * (self._added_squares - self._added_sum**2 / lists)
                - 2 * self._added_sum * sums / lists
            ) / (lists - 1)
            all_spreads = all_spreads + self._rises * spreads - self._stays * added_spreads
            sizes = sizes + self._rises * count
        return (all_spreads.clip(0) / sizes).mean(axis=0), sizes.mean(axis=0)


def tally(terms: Terms, items: Indices, positions: Indices) -> Floats:
    """Moments × fills × bins, from each cell's item, and each fill's positions of the tied cells."""
    held, bins, fills = np.bincount(items), terms.bins, len(positions)
    sums = _summed(items, terms.leads) + terms.unlisted_sum
    unlisted = terms.unlisted_squares - _summed(items, terms.spared_squares)
    # Exactly 0 for an item in every list, where rounding would swamp a small spread.
    squares: Floats = _summed(items, terms.squares) + unlisted * (held < terms.lists)
    certain = np.full(len(held), bins - 1)
    np.minimum.at(certain, items, terms.last_bins)
    tallies = _binned(certain, _moments(sums, squares, terms.lists), bins)
    unnamed = _moments(np.array(terms.unlisted_sum), np.array(terms.unlisted_squares), terms.lists)
    tallies[:, -1] += (terms.total - len(held)) * unnamed

    # A fill may let a tied item in early. Until it is certain, it counts with that fill's ranks.
    chosen, holders = np.unique(items[terms.tied], return_inverse=True)
    holders = (holders + len(chosen) * np.arange(fills)[:, None]).ravel()
    sums, squares, ends = (np.tile(values[chosen], fills) for values in (sums, squares, certain))
    sums += np.bincount(holders, (positions - terms.tied_middles).ravel())
    squares += np.bincount(holders, (positions**2 - terms.squares[terms.tied]).ravel())
    begins = ends.copy()
    np.minimum.at(begins, holders, terms.bin_of[positions.ravel()])
    early = np.flatnonzero(begins < ends)
    moments = _moments(sums[early], squares[early], terms.lists)
    entering, leaving = (
        _binned(early // max(len(chosen), 1) * bins + at[early], moments, fills * bins)
        for at in (begins, ends)
    )
    return tallies[:, None] + (entering - leaving).reshape(3, fills, bins)


def _moments(sums: Floats, squares: Floats, lists: int) -> Floats:
    spreads = (lists * squares - sums**2) / (lists * (lists - 1))
    return np.array([spreads, sums, np.ones_like(sums)])


def _summed(items: Indices, values: Floats) -> Floats:
    return np.asarray(np.bincount(items, values), float)


def _binned(bins: Indices, moments: Floats, size: int) -> Floats:
    return np.array([np.bincount(bins, row, size) for row in moments], float)
