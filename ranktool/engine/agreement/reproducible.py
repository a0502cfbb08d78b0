"""Which of the entering items are reproducible, and down to what depth at a stated rate.

ForwardStop (G'Sell, Wager, Chouldechova and Tibshirani 2016) takes the items in the order of entry,
for as long as the mean of −log(1 − p), which is 1 for chance items, stays within the rate.
The figures behind the constants are those of `benchmarks/validation/fdr.py`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator
from scipy.special import bdtrc

from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.items import entry_places
from ranktool.engine.agreement.remainder import Remainder
from ranktool.engine.canonical import canonical_order
from ranktool.rankings import Floats, Indices, Mask, Rankings

# Up to ten lists, any one may let an item in. From five on, a bar of several finds more items,
# unless they are high in only some of the lists. In between, both are tried.
_FEWEST_FOR_A_BAR, _MOST_FOR_ANY_ONE = 5, 10
_SHARE_OF_RATE_FOR_A_BAR = 0.8  # the rest pays for trying both, and for estimating the excess
_FIRST_BLOCK, _CELLS_A_BLOCK = 64, 1 << 20  # each block of items is twice as long as the last
_TYPICAL_DEPTHS, _TYPICAL_ITEMS = 20, 1000  # at which, and on which, the excess is measured


@dataclass(frozen=True)
class Reproducibility:
    failure: float | None  # the first depth that fails; None if none does, NaN if no item enters
    entries: Floats  # for each row, the depth at which the rule takes it; NaN if it never does
    p_values: Floats  # for each row; NaN where the item does not enter the agreement curve


def reproducibility(
    rankings: Rankings, definition: Definition, rate: float, rng: Generator
) -> Reproducibility:
    rows, columns = canonical_order(rankings)
    ordered, lists = rankings.take(items=rows, lists=columns), len(columns)
    ends = [Places(end) for end in definition.ends_of(ordered)]
    needed = definition.lists_to_enter_each(ordered.assessed.sum(axis=1))
    as_defined = [Entering(places, needed, definition.depth) for places in ends]
    stops = []
    if definition.epsilon or lists <= _MOST_FOR_ANY_ONE:
        stops.append(_stop(as_defined, [one.depths for one in as_defined], rate, rng))
    if not definition.epsilon and lists >= _FEWEST_FOR_A_BAR:
        stops.append(_stop_with_a_bar(ends, definition.depth, rate, rng))
    # The bar gives the deeper depth, so it is kept unless it loses more than the false items.
    stop = stops[0] if stops[0].items * (1 - rate) > stops[-1].items else stops[-1]
    entries, p_values = np.full((2, len(rows)), np.nan)
    np.fmin.at(entries, rows[stop.rows], stop.depths)
    for one in as_defined:  # with Bonferroni's correction for the ends
        np.fmin.at(p_values, rows[one.rows], np.minimum(len(ends) * one.p_values(), 1))
    if stop.items == rankings.total - 1 and definition.depth * len(ends) >= rankings.total:
        # The last item has no other place left, so it can neither pass nor fail.
        return Reproducibility(None, np.fmin(entries, rankings.total), p_values)
    return Reproducibility(stop.failure if len(as_defined[0].rows) else math.nan, entries, p_values)


@dataclass(frozen=True)
class _Stop:
    failure: float | None
    rows: Indices  # in the order of entry
    depths: Floats

    @property
    def items(self) -> int:
        return int((self.depths < (self.failure or np.inf)).sum())


def _stop(ends: list["Entering"], depths: list[Floats], rate: float, rng: Generator) -> _Stop:
    """ForwardStop on the items of every end together, in the order of these depths."""
    every = np.concatenate(depths)
    order = np.argsort(every, kind="stable")
    terms = np.concatenate([one.terms(rate * len(ends), rng) for one in ends])
    rows = np.concatenate([one.rows for one in ends])
    return _Stop(forward_stop(every[order], terms[order], rate), rows[order], every[order])


def _stop_with_a_bar(ends: list["Places"], deepest: int, rate: float, rng: Generator) -> _Stop:
    """Here the depth of an item that passes is its place in the order of entry.

    The depth at which it clears the bar would shrink as lists are added: among 200 lists, a few put
    each item of a common top 40 first or second.
    """
    entering = [Entering(places, places.lists_beyond_chance(), deepest) for places in ends]
    places = [one.depths.searchsorted(one.depths, "right") for one in entering]
    turns = [np.minimum(one.depths, own) for one, own in zip(entering, places, strict=True)]
    stop = _stop(entering, turns, rate * _SHARE_OF_RATE_FOR_A_BAR, rng)
    in_turn = np.concatenate(places)[np.argsort(np.concatenate(turns), kind="stable")]
    depths = np.where(np.arange(len(in_turn)) < stop.items, np.minimum(in_turn, deepest), np.inf)
    last = depths[: stop.items].max(initial=0)
    return _Stop(None if stop.failure is None and last == deepest else last + 1, stop.rows, depths)


def forward_stop(entries: Floats, terms: Floats, rate: float) -> float | None:
    """The entry depth after the last one at which the mean of the terms is within the rate."""
    ends_a_depth = np.diff(entries, append=np.inf) > 0
    passes = ends_a_depth & (terms.cumsum() <= rate * np.arange(1, len(terms) + 1))
    kept = np.flatnonzero(passes).max(initial=-1) + 1
    return None if kept == len(entries) else float(entries[kept])


class Places:
    """Lists × items: the depth by which a list has an item for sure; infinite if it is unlisted."""

    def __init__(self, rankings: Rankings) -> None:
        self.rankings, self.depths = rankings, entry_places(rankings).T
        self.by_list, self.by_item = np.sort(self.depths, axis=1), np.sort(self.depths, axis=0)

    def lists_beyond_chance(self) -> Indices:
        """For each item, the fewest lists that place it sooner than chance would; half at most.

        With L lists, any one would let in about L chance items at each depth. This bar lets in
        4, and from 25 lists on 100/L, so that more lists give a cleaner order of entry.
        """
        lists, assessed = len(self.depths), self.rankings.assessed.sum(axis=1)
        listed = self.depths[np.isfinite(self.depths)].astype(np.intp)
        share_by_depth = np.bincount(listed, minlength=1).cumsum() / self.rankings.extent.sum()
        needed: Indices = np.maximum((assessed + 1) // 2, 1)
        chance_items = min(4, 100 / lists)
        for count in np.unique(np.geomspace(1, lists / 2, 40).astype(int)):
            rows = np.flatnonzero((count < needed) & np.isfinite(self.by_item[count - 1]))
            share = share_by_depth[self.by_item[count - 1, rows].astype(np.intp)]
            chance = bdtrc(count - 1, assessed[rows], share)
            needed[rows[chance <= np.minimum(chance_items * share, 0.5)]] = count
        return needed

    def below(self, rows: Indices, depths: Floats, needed: Indices) -> Remainder:
        """What the lists say of these items from these depths down."""
        rankings = self.rankings
        counts = np.array([places.searchsorted([depths, depths + 1]) for places in self.by_list])
        above, first = counts[:, 0], rankings.first[rows].T
        return Remainder(
            offsets=self.depths[:, rows] - depths,
            before=first - 1 - above,
            widths=rankings.last[rows].T - first + 1,
            at_entry=counts[:, 1] - above,
            listed=rankings.listed[:, None] - above,
            remaining=rankings.extent[:, None] - above,
            # A list that has ended says nothing of the items that enter later.
            is_telling=(first > 0) & (rankings.listed[:, None] > above),
            needed=needed,
        )


class Entering:
    """The items in the order of entry. Each enters once its `needed` lists have placed it."""

    def __init__(self, places: Places, needed: Indices, deepest: int) -> None:
        self._places, self._needed = places, needed
        self._entries = places.by_item[needed - 1, np.arange(len(needed))]
        self._entries[places.rankings.assessed.sum(axis=1) < 2] = np.inf  # nothing could test it
        self._order = np.argsort(self._entries, kind="stable")
        self.rows = self._order[: (self._entries <= deepest).sum()]
        self.depths = self._entries[self.rows]

    def p_values(self) -> Floats:
        p_values = [block.p_values(self._excess[span]) for span, block in self._blocks()]
        return np.concatenate([[], *p_values]).clip(0.5 * ~self._is_above_the_rest)

    def terms(self, rate: float, rng: Generator) -> Floats:
        """Each item's −log(1 − p); infinite once no deeper depth can pass."""
        terms = np.full(len(self.rows), np.inf)
        for span, block in self._blocks():
            terms[span] = block.forward_stop_terms(self._excess[span], rng)
            if terms[: span.stop].sum() > rate * len(terms):
                break
        return terms.clip(~self._is_above_the_rest)

    def _blocks(self) -> Iterator[tuple[slice, Remainder]]:
        longest = max(1, _CELLS_A_BLOCK // len(self._places.depths))
        start, size = 0, min(_FIRST_BLOCK, longest)
        while start < len(self.rows):
            span = slice(start, start + size)
            rows = self.rows[span]
            yield span, self._places.below(rows, self.depths[span], self._needed[rows])
            start, size = start + size, min(2 * size, longest)

    @cached_property
    def _is_above_the_rest(self) -> Mask:
        """Whether an item's mean rank is better than that of the items from its depth on.

        Lists and their reverses put an item high in some, but never high on balance.
        """
        rankings = self._places.rankings
        heights = np.nansum(0.5 - (rankings.mid_ranks - 0.5) / rankings.extent, axis=1)[self.rows]
        earlier = self.depths.searchsorted(self.depths)
        # The heights of all the items sum to 0.
        of_the_rest = -np.append(0, heights.cumsum())[earlier] / (rankings.total - earlier)
        is_above: Mask = heights > of_the_rest + 1e-9
        return is_above

    @cached_property
    def _excess(self) -> Floats:
        """For each item, the excess of the typical item that is yet to enter."""
        picks = np.linspace(0, 1, _TYPICAL_DEPTHS) ** 2 * (len(self.rows) - 1)
        depths, excesses = np.unique(self.depths[picks.round().astype(int)]), []
        most = min(_TYPICAL_ITEMS, max(1, _CELLS_A_BLOCK // 4 // len(self._places.depths)))
        unseen = self._places.rankings.total - len(self._order)
        for depth in depths:
            later = self._order[self.depths.searchsorted(depth, side="right") :]
            step = (len(later) + unseen) // most + 1
            rows = later[::step]
            below = self._places.below(rows, np.full(len(rows), depth), self._needed[rows])
            excesses.append(below.typical_excess(unseen // step))
        before, after = (
            depths.searchsorted(self.depths, "right") - 1,
            depths.searchsorted(self.depths),
        )
        excess: Floats = np.maximum(np.take(excesses, before), np.take(excesses, after))
        return excess
