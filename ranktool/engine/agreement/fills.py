"""Random completions of tied and cut-off lists: Ekstrøm and others' Algorithm 1."""

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.cells import shuffled_places
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Indices, Positions, Rankings, run_starts

_LARGE_TIE = 500  # from this size, shuffling a tie by itself beats sorting it with the others
# Items that no list names get no column, unless they enter, where the positions past the depth are
# this many times the columns needed. Drawing by rejection is then quick. It changes only the speed.
_SPARSE_RATIO = 4


class Filler:
    """Draws ranks of shape lists × fills × items, with 0 where a list did not assess the item.

    Items that miss the top `depth` may be left out.
    """

    def __init__(self, rankings: Rankings, depth: int) -> None:
        self.rankings, self._depth = rankings, depth
        is_whole = rankings.extent == rankings.total  # only such a list has the unnamed items
        self._whole = np.flatnonzero(is_whole)
        # The places above the depth that an item which no list names may take.
        self._open = np.maximum(depth - rankings.listed[is_whole], 0)
        needed = len(rankings.first) + int(self._open.sum())
        tail = rankings.total - max(depth, int(rankings.listed.max()))
        self._is_sparse = bool(is_whole.any()) and tail >= _SPARSE_RATIO * needed
        if self._is_sparse:
            last = np.where(rankings.below_cut & is_whole, rankings.first, rankings.last)
            self._ties, self.items = _Ties(rankings.first.T, last.T), needed
        else:
            unseen = rankings.unseen if is_whole.any() else 0
            self._ties = _Ties(*with_unseen(rankings, unseen))
            self.items = len(rankings.first) + unseen

    def draw(self, rng: Generator, fills: int) -> Positions:
        ranks = self._ties.broken(rng, fills)
        return self._fill_sparsely(ranks, rng) if self._is_sparse else ranks

    def _fill_sparsely(self, seen: Positions, rng: Generator) -> Positions:
        """Of the items that no list names, only those that enter get a column."""
        rankings = self.rankings
        lists, fills, known = seen.shape
        below = [np.flatnonzero(cells) for cells in rankings.below_cut.T[self._whole]]
        entrants = []
        for rows, places in zip(below, self._open, strict=True):
            picks = _draws_by_rejection(rng, len(rows) + rankings.unseen, fills, places)
            is_seen = picks < len(rows)
            ids = picks - len(rows) + known
            ids[is_seen] = rows[picks[is_seen]]
            entrants.append(ids)
        ids = np.hstack(entrants)
        columns = np.where(ids < known, ids, known + _first_occurrences(ids))
        ranks = np.zeros((lists, fills, self.items), np.int32)
        ranks[:, :, :known] = seen
        by_list = np.split(columns, self._open.cumsum()[:-1], axis=1)
        for j, named, own in zip(self._whole, below, by_list, strict=True):
            listed = int(rankings.listed[j])
            floor = max(listed, self._depth)
            rows = np.concatenate([named, np.arange(known, self.items)])
            # Only each item's own spread counts, so the ranks past the depth need not differ.
            ranks[j][:, rows] = rng.integers(floor, rankings.total, (fills, len(rows))) + 1
            np.put_along_axis(ranks[j], own, np.arange(listed + 1, floor + 1)[None], axis=1)
        return ranks


class _Ties:
    """The tied cells of lists × items, sorted into their ties once for all the fills."""

    def __init__(self, first: Positions, last: Positions) -> None:
        self._first = np.ascontiguousarray(first)
        cells = np.flatnonzero(last > first)
        keys = cells // first.shape[1] << 32 | self._first.ravel()[cells]
        order = np.argsort(keys, kind="stable")
        _, ties, sizes = np.unique(keys[order], return_inverse=True, return_counts=True)
        cells, ends = cells[order], sizes.cumsum()
        is_large = sizes >= _LARGE_TIE
        self._large = [
            cells[ends[tie] - sizes[tie] : ends[tie]] for tie in np.flatnonzero(is_large)
        ]
        self._small, self._small_ties = cells[~is_large[ties]], ties[~is_large[ties]]

    def broken(self, rng: Generator, fills: int) -> Positions:
        """Lists × fills × items, with each tie's positions in random order."""
        first = self._first.ravel()
        ranks = np.tile(first, (fills, 1))
        for cells in self._large:
            places = np.tile(first[cells[0]] + np.arange(len(cells)), (fills, 1))
            ranks[:, cells] = rng.permuted(places, axis=1, out=places)
        ranks[:, self._small] = first[self._small] + shuffled_places(self._small_ties, rng, fills)
        return ranks.reshape(fills, *self._first.shape).swapaxes(0, 1)


def _draws_by_rejection(rng: Generator, population: int, rows: int, size: int) -> Indices:
    """Rows of `size` different numbers below a much larger `population`. Repeats are redrawn."""
    draws = rng.integers(population, size=(rows, size))
    ordered = np.sort(draws)
    unsettled = np.flatnonzero((ordered[:, 1:] == ordered[:, :-1]).any(axis=1))
    while len(unsettled):
        row, column = np.nonzero(_first_occurrences(draws[unsettled]) != np.arange(size))
        draws[unsettled[row], column] = rng.integers(population, size=len(row))
        unsettled = unsettled[np.unique(row)]
    return draws


def _first_occurrences(values: Indices) -> Indices:
    """For each cell, the first column of its row that holds the same value."""
    bits = values.shape[1].bit_length()
    keys = np.sort(values << bits | np.arange(values.shape[1]))
    order = keys & (1 << bits) - 1
    found = np.empty_like(values)
    np.put_along_axis(found, order, np.take_along_axis(order, run_starts(keys >> bits), 1), 1)
    return found
