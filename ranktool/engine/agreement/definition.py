"""Sequential rank agreement: Ekstrøm, Gerds and Jensen 2019, equations 2.2 to 2.6.

An item enters at the first depth d at which more than a share ε of the lists have it in their top
d. S(d) is the set of items that have entered by then, and A is the spread of one item's ranks: their
variance, or their median absolute deviation. The curve is the mean of A over S(d), or its root.
With both ends, as their discussion proposes, "in their top d" becomes "in their top or bottom d".

A fill is one random way to complete tied or cut-off lists. Arrays of ranks have the lists on axis 0.

Lists are patchy if some did not assess some items. Those cells are skipped. A list that assessed n of
the N items has its ranks stretched by (N + 1)/(n + 1), which puts each where it would lie, on average,
among all the items. A *place* is a stretched rank, or NaN if the list did not assess the item. An
item's spread is over the lists that assessed it, and it enters by the share ε of those lists. With
fewer than two, it never enters.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Floats, Indices, Rankings

Ranks = NDArray[Any]
Measure = Literal["sd", "mad"]


@dataclass(frozen=True)
class Definition:
    measure: Measure
    epsilon: float
    depth: int
    bottom: int | None = None  # the last position, if the bottom counts as much as the top

    def has_exact_cuts(self, rankings: Rankings) -> bool:
        """Whether the curve's mean over the orders below the cuts has a closed form."""
        is_plain = self.measure == "sd" and self.lists_to_enter(len(rankings.lists)) == 1
        return is_plain and rankings.is_complete and not self.bottom

    def ends_of(self, rankings: Rankings) -> list[Rankings]:
        """The lists, with each end that counts on top."""
        return [rankings, upside_down(rankings)] if self.bottom else [rankings]

    def lists_to_enter(self, lists: int) -> int:
        """The fewest lists that are strictly more than ε of them."""
        return min(math.floor(self.epsilon * lists + 1e-9) + 1, lists)

    def entry_depths(self, ranks: Ranks) -> Ranks:
        """The depth at which strictly more than ε of the lists have an item."""
        depths = np.minimum(ranks, self.bottom + 1 - ranks) if self.bottom else ranks
        fewer = self.lists_to_enter(len(depths)) - 1
        entries: Ranks = np.sort(depths, axis=0)[fewer] if fewer else depths.min(axis=0)
        return entries

    def spreads(self, ranks: Ranks) -> Floats:
        """A(X): the variance of each item's ranks, or their median absolute deviation."""
        if self.measure == "mad":
            return _mad(ranks, np.array(len(ranks)))
        lists = len(ranks)
        offsets = np.subtract(ranks[1:], ranks[0]).astype(float)  # small, so the sums stay exact
        squares = np.einsum("l...,l...->...", offsets, offsets)
        variances: Floats = (lists * squares - offsets.sum(axis=0) ** 2) / (lists * (lists - 1))
        return variances

    def totals(self, entries: Ranks, spreads: Floats) -> tuple[Floats, Ranks]:
        """For each fill or shuffle (a row): the sum of A over S(d), and the size of S(d), at every depth."""
        width = self.depth + 2  # the last bin takes all that enter later
        bins = (np.minimum(entries, width - 1) + width * np.arange(len(entries))[:, None]).ravel()
        sums = np.bincount(bins, spreads.ravel(), width * len(entries)).reshape(-1, width)
        counts = np.bincount(bins, minlength=sums.size).reshape(-1, width)
        return sums[:, 1:-1].cumsum(axis=1), counts[:, 1:-1].cumsum(axis=1)

    def curves(self, ranks: Ranks) -> tuple[Floats, Ranks]:
        """The same totals from ranks of shape lists × curves × items."""
        return self.totals(self.entry_depths(ranks), self.spreads(ranks))

    def held_depths(self, places: Floats) -> Floats:
        """The depth from which a list holds the item."""
        bottom = self.bottom
        return nearest_depths(np.minimum(places, bottom + 1 - places) if bottom else places)

    def patchy_entries(self, depths: Floats) -> Floats:
        """The depth at which each item enters, from those at which the lists hold it; else infinite."""
        assessors = (~np.isnan(depths)).sum(axis=0)
        if self.epsilon:
            needed = np.array([self.lists_to_enter(lists) for lists in range(len(depths) + 1)])
            entries = _smallest(np.sort(depths, axis=0), needed[assessors] - 1)
        else:
            entries = np.fmin.reduce(depths)
        return np.where(assessors >= 2, entries, np.inf)

    def patchy_spreads(self, places: Floats) -> Floats:
        """The variance of each item's places, or their median absolute deviation. NaN for under two."""
        assessors = (~np.isnan(places)).sum(axis=0)
        if self.measure == "mad":
            return np.where(assessors >= 2, _mad(places, assessors), np.nan)
        offsets = np.fmax(places - np.fmin.reduce(places), 0)  # so that equal places give exactly 0
        squares = np.einsum("l...,l...->...", offsets, offsets)
        divisors = np.where(assessors >= 2, assessors * (assessors - 1.0), np.nan)
        variances: Floats = (assessors * squares - offsets.sum(axis=0) ** 2) / divisors
        return variances

    def patchy_curves(self, places: Floats) -> tuple[Floats, Ranks]:
        """As `curves`, from places of shape lists × curves × items."""
        entries = np.minimum(self.patchy_entries(self.held_depths(places)), self.depth + 1)
        return self.totals(entries.astype(np.intp), self.patchy_spreads(places))

    def by_chance(self, items: int) -> float:
        """The SD, or the MAD, of a position drawn at random."""
        return math.sqrt((items**2 - 1) / 12) if self.measure == "sd" else items / 4

    def in_positions(self, spreads: Floats) -> Floats:
        return np.sqrt(spreads) if self.measure == "sd" else spreads


def upside_down(rankings: Rankings) -> Rankings:
    """The lists with their bottoms on top. They must not be cut short."""
    mirror = np.where(rankings.assessed, rankings.extent + 1, 0).astype(np.int32)
    first = np.asfortranarray(mirror - rankings.last)
    last = first if rankings.first is rankings.last else np.asfortranarray(mirror - rankings.first)
    return replace(rankings, first=first, last=last, listed=rankings.extent, scores=None, best=None)


def mean_or_none(sums: Floats, counts: Ranks) -> Floats:
    """NaN where nothing was counted: the paper's 0 would read as perfect agreement."""
    with np.errstate(invalid="ignore"):
        return sums / counts


def stretched(ranks: Ranks, extent: Indices, total: int) -> Floats:
    """With one division, so that equal fractions give equal places."""
    return np.where(ranks > 0, ranks * (total + 1.0) / (extent + 1), np.nan)


def nearest_depths(places: Floats) -> Floats:
    """A half goes up the list, so that with both ends every item has entered by the middle."""
    return np.ceil(places - 0.5)


def stretched_end(rankings: Rankings) -> int:
    """The depth by which every list has all that it lists."""
    ends = nearest_depths(stretched(rankings.listed, rankings.extent, rankings.total))
    return int(np.nanmax(ends, initial=1))


def _mad(values: Ranks, counts: Indices) -> Floats:
    """The median absolute deviation. `counts` says how many of the values are not NaN."""
    return _median(np.abs(values - _median(values, counts)), counts)


def _median(values: Ranks, counts: Indices) -> Floats:
    ordered = np.sort(values, axis=0)  # NaN goes last
    return _smallest(ordered, (counts - 1) // 2) / 2 + _smallest(ordered, counts // 2) / 2


def _smallest(ordered: Floats, index: Indices) -> Floats:
    return np.take_along_axis(ordered, index[None], 0)[0] if index.ndim else ordered[index]
