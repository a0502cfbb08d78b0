"""Which of the entering items are reproducible, and down to what depth at a stated rate.

An item is a chance item if the lists place it independently. Given where it enters, its places
in the other lists are then uniform on what lies below. So the sum of their −log relative ranks
follows a Gamma law, whose tail is the item's p-value. ForwardStop (G'Sell, Wager, Chouldechova
and Tibshirani 2016) takes the items in the order of entry, for as long as the mean of
−log(1 − p), which is 1 for chance items, stays within the rate.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import gammainc, gammaincc

from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.items import entry_places
from ranktool.engine.canonical import canonical_order
from ranktool.rankings import Floats, Indices, Mask, Rankings

# Each block of items is twice as long as the last, and so gets fewer draws. 200 draws leave an
# error under 0.1 in an item's term, where a chance item's own scatter is 1.
_FIRST_BLOCK, _FEWEST_DRAWS, _MOST_DRAWS, _DRAWN_CELLS = 64, 4, 200, 1_000_000
_CELLS_A_BLOCK = 1 << 20
_TILTS = (0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97)  # each gives a valid Chernoff bound
_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class Reproducibility:
    failure: float | None  # the first depth that fails; None if none does, NaN if no item enters
    p_values: Floats  # for each row; NaN where the item does not enter


def reproducibility(
    rankings: Rankings, definition: Definition, rate: float, rng: Generator
) -> Reproducibility:
    rows, lists = canonical_order(rankings)
    entering = _Entering(rankings.take(items=rows, lists=lists), definition)
    count, p_values = len(entering.rows), np.full(len(rows), np.nan)
    if not count:
        return Reproducibility(math.nan, p_values)
    longest = max(1, _CELLS_A_BLOCK // len(lists))
    terms, start, size = np.full(count, np.inf), 0, min(_FIRST_BLOCK, longest)
    while start < count:
        block = entering.block(slice(start, start + size))
        p_values[rows[entering.rows[start : start + size]]] = block.p_values()
        if terms[:start].sum() <= rate * count:  # or else no deeper depth can pass
            terms[start : start + size] = block.forward_stop_terms(rng)
        start, size = start + size, min(2 * size, longest)
    return Reproducibility(forward_stop(entering.depths, terms, rate), p_values)


def forward_stop(entries: Floats, terms: Floats, rate: float) -> float | None:
    """The entry depth after the last one at which the mean of the terms is within the rate."""
    ends_a_depth = np.append(entries[1:] > entries[:-1], True)
    passes = ends_a_depth & (terms.cumsum() <= rate * np.arange(1, len(terms) + 1))
    kept = np.flatnonzero(passes).max(initial=-1) + 1
    return None if kept == len(entries) else float(entries[kept])


class _Entering:
    """The items that enter, in the order of entry."""

    def __init__(self, rankings: Rankings, definition: Definition) -> None:
        self._rankings, self._places = rankings, entry_places(rankings).T
        self._needed = definition.lists_to_enter(len(rankings.lists))
        self._ordered = np.sort(self._places, axis=1)
        depths = definition.entry_depths(self._places)
        self.rows = np.argsort(depths, kind="stable")[: (depths <= definition.depth).sum()]
        self.depths = depths[self.rows]

    def block(self, span: slice) -> "_Block":
        rankings, rows, depths = self._rankings, self.rows[span], self.depths[span]
        counts = np.array([places.searchsorted([depths, depths + 1]) for places in self._ordered])
        above, first = counts[:, 0], rankings.first[rows].T
        return _Block(
            offsets=self._places[:, rows] - depths,
            before=first - 1 - above,
            widths=rankings.last[rows].T - first + 1,
            at_entry=counts[:, 1] - above,
            listed=rankings.listed[:, None] - above,
            remaining=rankings.extent[:, None] - above,
            # A list that has ended says nothing of the items that enter later.
            is_telling=(first > 0) & (rankings.listed[:, None] > above),
            needed=self._needed,
        )


@dataclass(frozen=True, kw_only=True)
class _Block:
    """Lists × items. Positions are counted from the item's entry depth down."""

    offsets: Floats  # how far below its entry a list places the item; infinite if unlisted
    before: Indices  # the positions before the item's cell
    widths: Indices  # the positions of the cell
    at_entry: Indices  # the positions whose items the list places at that very depth
    listed: Indices  # the positions above the cut
    remaining: Indices  # all the positions
    is_telling: Mask
    needed: int  # the lists that must place an item for it to enter

    def forward_stop_terms(self, rng: Generator) -> Floats:
        """The mean of −log(1 − p) over the places that ties and cuts leave open.

        A place drawn uniformly within each cell makes a chance item's p exactly uniform.
        """
        draws = min(max(_DRAWN_CELLS // self.offsets.size, _FEWEST_DRAWS), _MOST_DRAWS)
        within = rng.random((draws, *self.offsets.shape))
        places = self.offsets + within
        entry = np.partition(places, self.needed - 1, axis=1)[:, self.needed - 1, None]
        tested, passed = self.is_telling & (places > entry), entry * self.at_entry
        shares = np.divide(
            self.before + within * self.widths - passed,
            self.remaining - passed,
            out=np.ones_like(within),
            where=tested,
        )
        scores, lists = -np.log(shares.clip(_TINY, 1)).sum(axis=1), tested.sum(axis=1)
        one_minus_p = gammainc(np.maximum(lists, 1), scores).clip(_TINY)
        terms: Floats = np.where(lists > 0, -np.log(one_minus_p), 1).mean(axis=0)
        return terms

    def p_values(self) -> Floats:
        """With each item at the bottom of its cells, so that no order of ties could give more."""
        remaining = np.maximum(self.remaining, 1)
        shares = (self.before + self.widths) / remaining
        # The lists that let the item in are not evidence. Among equals, give up the strongest.
        order = np.lexsort((shares, self.offsets), axis=0)
        tested = self.is_telling.copy()
        np.put_along_axis(tested, order[: self.needed], False, axis=0)
        scores = -np.log(shares, out=np.zeros_like(shares), where=tested).sum(axis=0)
        p_values: Floats = gammaincc(np.maximum(tested.sum(axis=0), 1), scores)
        if (self.listed < self.remaining).any():
            some = scores > 0
            chances = (tested * self.listed / remaining)[:, some]
            p_values[some] = np.minimum(p_values[some], _cut_tail(scores[some], chances))
        return p_values.clip(_TINY)


def _cut_tail(scores: Floats, chances: Floats) -> Floats:
    """A bound on the tail where a list adds to the score only with the chance of being listed.

    For short lists of many items, this Chernoff bound is far below the Gamma tail.
    """
    log_bounds = [
        np.log(1 - chances + chances ** (1 - tilt) / (1 - tilt)).sum(axis=0) - tilt * scores
        for tilt in _TILTS
    ]
    bound: Floats = np.minimum(np.exp(np.min(log_bounds, axis=0).clip(max=0)), chances.sum(axis=0))
    return bound
