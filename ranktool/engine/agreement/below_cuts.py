"""The SD curve at ε = 0 of cut-off lists, with no random fills below the cuts.

S(d), A and ε are as in `definition.py`. Over the random orders below the cuts, the sum of A over
S(d) and the size of S(d) have exact means, and the curve is the root of their ratio. An item that no
list names by depth d may still enter from below a cut, with the same chance for all such items. If
it does not, its ranks below the cuts are uniform on the positions past d. Only the ties above the
cuts are ordered at random.

A tally holds three sums over items, its "moments": of their expected A, of their expected rank sums,
and their number. It is binned by the depth at which the items enter: one bin ends at each depth of
the curve, and a last one takes the items that enter later.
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
    rank_changes: Floats  # the cell's mean rank, minus the mean rank below its list's cut
    squares: Floats  # the cell's term in the sum of squares
    squares_below: Floats  # the term that it replaces: that of a cell below the same cut
    last_bins: Indices  # the bin by which the cell's item has entered, however ties fall
    tied: Indices  # the tied cells
    tied_middles: Floats
    bin_of: Indices  # for each position
    bins: int


class CutCurves:
    """The curve at each of `depths`, which increase."""

    def __init__(self, cells: Cells, depths: Indices) -> None:
        self.cells, lists = cells, len(cells.listed)
        # In E[A], a cell adds its squared mean rank plus this share of its rank's variance.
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
            rank_changes=middles - np.repeat(means, cells.listed),
            squares=middles**2 + weight * (widths**2 - 1) / 12,
            squares_below=np.repeat(squares, cells.listed),
            last_bins=bin_of[cells.last],
            tied=np.flatnonzero(cells.tied),
            tied_middles=middles[cells.tied],
            bin_of=bin_of,
            bins=len(depths) + 1,
        )
        # Given that an item has not entered by a depth, its rank sum and sum of squares rise by these.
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
        self._p_enters, self._p_stays_out = -np.expm1(log_stays), np.exp(log_stays)

    def curves(self, rng: Generator, fills: int) -> tuple[Floats, Floats]:
        """The mean of A over S(d), and the size of S(d), of the lists as they are."""
        positions = self.cells.tie_fills(rng, fills if len(self.terms.tied) else 1)
        return self.curves_from(tally(self.terms, self.cells.items, positions))

    def curves_by_kernels(self, rng: Generator, fills: int) -> tuple[Floats, Floats]:
        """The same from other draws, and quicker where there are many curves of many cells."""
        from ranktool.engine.agreement import shuffle_kernels as kernels  # numba is slow to load

        cells = self.cells
        positions = kernels.tie_fills(cells, rng, 1, fills if len(self.terms.tied) else 1)
        is_held = np.bincount(cells.items) > 0  # the kernels take the items numbered without gaps
        items = (is_held.cumsum() - 1).astype(np.uint32)[cells.items]
        return self.curves_from(kernels.tallies(self.terms, items[None], positions)[:, :, 0])

    def curves_from(self, tallies: Floats) -> tuple[Floats, Floats]:
        """The same from tallies of shape moments × fills × … × bins."""
        entered, lists = tallies.cumsum(axis=-1), self.terms.lists
        entered, totals = entered[..., :-1], entered[..., -1:]
        all_spreads, sizes = entered[0], entered[2]
        if self._added_sum.any():  # some items may enter from below the cuts
            spreads, sums, count = totals - entered
            added_spreads = (
                count * (self._added_squares - self._added_sum**2 / lists)
                - 2 * self._added_sum * sums / lists
            ) / (lists - 1)
            all_spreads = all_spreads + self._p_enters * spreads - self._p_stays_out * added_spreads
            sizes = sizes + self._p_enters * count
        return (all_spreads.clip(0) / sizes).mean(axis=0), sizes.mean(axis=0)


def tally(terms: Terms, items: Indices, positions: Indices) -> Floats:
    """Moments × fills × bins, from each cell's item, and each fill's positions of the tied cells."""
    held, bins, fills = np.bincount(items), terms.bins, len(positions)
    sums = _summed(items, terms.rank_changes) + terms.unlisted_sum
    unlisted = terms.unlisted_squares - _summed(items, terms.squares_below)
    # Exactly 0 for an item in every list, where rounding would swamp a small spread.
    squares: Floats = _summed(items, terms.squares) + unlisted * (held < terms.lists)
    certain = np.full(len(held), bins - 1)
    np.minimum.at(certain, items, terms.last_bins)
    tallies = _binned(certain, _moments(sums, squares, terms.lists), bins)
    unnamed = _moments(np.array(terms.unlisted_sum), np.array(terms.unlisted_squares), terms.lists)
    tallies[:, -1] += (terms.total - len(held)) * unnamed

    # In a fill, a tied item may enter before the end of its tie. Between those two depths it counts
    # with that fill's ranks, and afterwards with its expected ones.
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
