"""Sequential rank agreement of full lists: Ekstrøm, Gerds and Jensen 2019, equations 2.2 to 2.6.

An item enters at the first depth d at which more than a share ε of the lists have it in their top
d. S(d) is the set of items that have entered by then, and A is the spread of one item's ranks: their
variance, or their median absolute deviation. The curve is the mean of A over S(d), or its root.
With both ends, as their discussion proposes, "in their top d" becomes "in their top or bottom d".

A fill is one random way to complete tied or cut-off lists. Arrays of ranks have the lists on axis 0.
`patchy.py` extends all this to lists that did not assess every item.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Floats, Rankings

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
            return _median(np.abs(ranks - _median(ranks)))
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


def _median(values: Ranks) -> Floats:
    ordered = np.sort(values, axis=0)
    middle: Floats = ordered[(len(values) - 1) // 2] / 2 + ordered[len(values) // 2] / 2
    return middle
