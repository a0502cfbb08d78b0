"""The cells above the lists' cuts, and the items that hold them.

A cell is one list's interval of positions for one item. A shuffle keeps the intervals, and assigns
items to them at random. Work on these cells costs the same however many items lie below the cuts.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.random import Generator

from ranktool.rankings import Indices, Mask, Rankings, run_starts, sorting_order


@dataclass(frozen=True, kw_only=True)
class Cells:
    """List by list, the shorter lists first, and from the top down within each."""

    items: Indices  # the row of the item that holds each cell
    first: Indices
    last: Indices
    listed: Indices  # for each list, its number of cells
    total: int

    @cached_property
    def lists(self) -> Indices:
        """The list of each cell."""
        return np.repeat(np.arange(len(self.listed)), self.listed)

    @cached_property
    def tied(self) -> Mask:
        return self.last > self.first

    @cached_property
    def tie_groups(self) -> Indices:
        """For each tied cell, the number of its tie."""
        lists, first = self.lists[self.tied], self.first[self.tied]
        begins_tie: Mask = (np.diff(lists, prepend=-1) != 0) | (np.diff(first, prepend=0) != 0)
        return np.cumsum(begins_tie, dtype=np.intp) - 1

    @cached_property
    def tied_in_order(self) -> Indices:
        """Positions for the tied cells, in the order that they have here."""
        return self.first[self.tied] + np.arange(self.tied.sum()) - run_starts(self.tie_groups)

    def tie_fills(self, rng: Generator, count: int) -> Indices:
        """Positions for the tied cells, as fills × tied cells, in random order within each tie."""
        return self.first[self.tied] + shuffled_places(self.tie_groups, rng, count)

    def repeated(self, counts: Indices) -> "Cells":
        """The cells with list j repeated `counts[j]` times."""
        listed = np.repeat(self.listed, counts)
        moves = np.repeat(self.listed.cumsum(), counts) - listed.cumsum()
        taken = np.arange(listed.sum()) + np.repeat(moves, listed)
        items, first, last = self.items[taken], self.first[taken], self.last[taken]
        return replace(self, items=items, first=first, last=last, listed=listed)


def cells_of(rankings: Rankings) -> Cells:
    lists, rows = np.nonzero(rankings.ranked.T)
    first = rankings.first[rows, lists].astype(np.intp)
    by_length = np.argsort(np.argsort(rankings.listed, kind="stable"))
    order = sorting_order(by_length[lists] << 32 | first, "stable")
    lists, rows = lists[order], rows[order]
    return Cells(
        items=rows,
        first=first[order],
        last=rankings.last[rows, lists].astype(np.intp),
        listed=np.sort(rankings.listed),
        total=rankings.total,
    )


def shuffled_places(groups: Indices, rng: Generator, count: int) -> Indices:
    """`count` times over, a random place from 0 for each member of the sorted `groups`."""
    order = np.argsort(groups + rng.random((count, len(groups))) * 0.999, axis=1)
    return order - run_starts(groups)
