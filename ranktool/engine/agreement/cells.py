"""The cells above the lists' cuts, and the items that hold them.

A shuffle keeps the cells and deals the items afresh. Work on cells costs the same however many
items lie below the cuts.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.draws import distinct_draws, first_occurrences, shuffled_places
from ranktool.rankings import Indices, Mask, Rankings


@dataclass(frozen=True, kw_only=True)
class Cells:
    """List by list, the shorter lists first, and from the top down within each."""

    lists: Indices  # the list of each cell
    first: Indices
    last: Indices
    listed: Indices  # for each list, its number of cells
    total: int

    @cached_property
    def tied(self) -> Mask:
        return self.last > self.first

    def tie_fills(self, rng: Generator, count: int) -> Indices:
        """Positions for the tied cells, as fills × tied cells, in random order within each tie."""
        lists, first = self.lists[self.tied], self.first[self.tied]
        groups = np.append(0, np.cumsum((np.diff(lists) != 0) | (np.diff(first) != 0)))
        return first + shuffled_places(groups, rng, count)


@dataclass(frozen=True)
class Deals:
    """The item that holds each cell, in each of several sets of lists."""

    items: Indices  # sets × cells; set s numbers its items from s × `width`
    width: int  # the items of a set that have a number; the rest hold no cell

    def with_ties(self, cells: Cells) -> Mask:
        """For each numbered item, whether it holds a tied cell."""
        found = np.zeros(len(self.items) * self.width, bool)
        found[self.items[:, cells.tied]] = True
        return found


def cells_of(rankings: Rankings) -> tuple[Cells, Deals]:
    """The cells, and the one deal that was observed."""
    lists, rows = np.nonzero(rankings.ranked.T)
    first = rankings.first[rows, lists].astype(np.intp)
    by_length = np.argsort(np.argsort(rankings.listed, kind="stable"))
    order = np.argsort(by_length[lists] << 32 | first, kind="stable")
    lists, rows = lists[order], rows[order]
    cells = Cells(
        lists=lists,
        first=first[order],
        last=rankings.last[rows, lists].astype(np.intp),
        listed=rankings.listed,
        total=rankings.total,
    )
    return cells, Deals(rows[None], len(rankings.first))


def random_deals(cells: Cells, rng: Generator, count: int) -> Deals:
    """Unrelated lists, each of which assessed every item."""
    ordered = np.sort(cells.listed)
    lengths, lists = np.unique(ordered[:-1], return_counts=True)
    dealt = [
        distinct_draws(rng, cells.total, count * alike, length).reshape(count, alike * length)
        for length, alike in zip(lengths.tolist(), lists.tolist(), strict=True)
    ]
    # The longest list only names the items.
    items = np.hstack([*dealt, np.tile(np.arange(ordered[-1]), (count, 1))])
    width = cells.total
    if 0 < 2 * len(cells.first) < width:  # number an item by its first cell
        items, width = first_occurrences(items), len(cells.first)
    return Deals(items + width * np.arange(count)[:, None], width)
