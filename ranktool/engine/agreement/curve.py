"""The agreement curve of any rankings: exact where it can be, and by random fills elsewhere."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement import patchy
from ranktool.engine.agreement.definition import Definition, Ranks, mean_or_none
from ranktool.engine.agreement.fills import Filler
from ranktool.rankings import Floats, Indices, Mask, Rankings

CELLS_A_BATCH = 1 << 18  # a few arrays of this size stay in the processor's cache


@dataclass(frozen=True)
class Curve:
    sra: Floats  # NaN where no item has entered
    items: Floats  # the size of S(d), averaged over any fills

    def at(self, depths: Indices) -> "Curve":
        return Curve(self.sra[depths - 1], self.items[depths - 1])


def exact_depths(rankings: Rankings, definition: Definition) -> Mask:
    """The depths that no tied group straddles, so that no fill can change S(d)."""
    depth = definition.depth
    if definition.bottom:
        of_top = replace(definition, bottom=None)
        top, bottom = (exact_depths(end, of_top) for end in definition.ends_of(rankings))
        return top & bottom & (rankings.unseen == 0)
    if not rankings.is_complete:
        has_unseen = rankings.unseen and (rankings.extent == rankings.total).any()
        return np.full(depth, not has_unseen and np.array_equal(rankings.first, rankings.last))
    if rankings.is_full or definition.measure == "mad":
        return np.full(depth, rankings.is_full)
    tied = (rankings.last > rankings.first) & (rankings.first <= depth)
    opened = np.bincount(rankings.first[tied], minlength=depth + 2)
    closed = np.bincount(np.minimum(rankings.last[tied], depth + 1), minlength=depth + 2)
    depths = np.arange(1, depth + 1)
    above_cuts = (depths <= rankings.listed.min()) | (depths == rankings.total)
    exact: Mask = ((opened - closed).cumsum()[1:-1] == 0) & above_cuts
    return exact


def curve_of(
    rankings: Rankings, definition: Definition, fill: Callable[[], Iterable[Floats]]
) -> Curve:
    """Exact at the depths that allow it. For any others, `fill` yields batches of `fill_totals`."""
    exact = exact_depths(rankings, definition)
    spread, items = _exact_curve(rankings, definition) if exact.any() else np.zeros((2, len(exact)))
    if not exact.all():
        spreads, filled, counts, fills = sum(fill(), np.zeros((4, definition.depth)))
        spread = np.where(exact, spread, mean_or_none(spreads, filled))
        items = np.where(exact, items, counts / fills)
    return Curve(definition.in_positions(spread), items)


def filled_curve(rankings: Rankings, definition: Definition, rng: Generator, fills: int) -> Curve:
    """The curve with all its fills drawn from one generator, as each shuffle of a test needs."""

    def fill() -> Iterable[Floats]:
        filler = Filler(rankings, definition.depth)
        batch = max(1, CELLS_A_BATCH // (filler.items * len(rankings.lists)))
        for start in range(0, fills, batch):
            yield fill_totals((filler, definition), rng, range(min(batch, fills - start)))

    return curve_of(rankings, definition, fill)


def fill_totals(shared: tuple[Filler, Definition], rng: Generator, fills: range) -> Floats:
    """Sums over the fills: spread, non-empty depths, items entered, and the number of fills."""
    filler, definition = shared
    sums, counts = _totals(filler.draw(rng, len(fills)), filler.rankings, definition)
    parts = sums / np.maximum(counts, 1), counts > 0, counts, np.ones_like(counts)
    return np.array([part.sum(axis=0) for part in parts], float)


def _totals(ranks: Ranks, rankings: Rankings, definition: Definition) -> tuple[Floats, Ranks]:
    if rankings.is_complete:
        return definition.curves(ranks)
    places = patchy.stretched(ranks, rankings.extent[:, None, None], rankings.total)
    return patchy.curves(places, definition)


def _exact_curve(rankings: Rankings, definition: Definition) -> tuple[Floats, Floats]:
    first, last = rankings.first.T, rankings.last.T
    if not rankings.is_complete:
        sums, counts = _totals(first[:, None], rankings, definition)
        return mean_or_none(sums[0], counts[0]), counts[0].astype(float)
    step = max(1, CELLS_A_BATCH // 2 // len(first))  # a block that stays in the cache
    blocks = [np.s_[:, start : start + step] for start in range(0, first.shape[1], step)]
    if rankings.is_full:
        spreads = np.concatenate([definition.spreads(first[block]) for block in blocks])
    else:
        spreads = np.concatenate(
            [_interval_variances(first[block], last[block]) for block in blocks]
        )
    sums, counts = definition.totals(definition.entry_depths(first)[None], spreads)
    if rankings.unseen and definition.depth == rankings.total:
        first, last = rankings.unseen_cells
        sums[0, -1] += rankings.unseen * _interval_variances(first, last)
        counts[0, -1] += rankings.unseen
    return mean_or_none(sums[0], counts[0]), counts[0].astype(float)


def _interval_variances(first: Ranks, last: Ranks) -> Floats:
    """E[A] from each cell's mean and variance, as the lists are filled independently."""
    means, variances = first / 2 + last / 2, ((last - first + 1.0) ** 2 - 1) / 12
    expected: Floats = means.var(axis=0, ddof=1) + variances.mean(axis=0)
    return expected


def curve_by_chance(
    definition: Definition, lists: int | Indices, total: int, depth: int
) -> float | None:
    """The SD curve of unrelated lists at a depth, where it has a closed form.

    For patchy lists it is approximate, and `lists` has the number that assessed each item.
    """
    if definition.measure != "sd" or definition.lists_to_enter(int(np.max(lists))) > 1:
        return None
    depth = min(2 * depth, total) if definition.bottom else depth  # the positions that let items in
    everywhere, below = (total**2 - 1) / 12, ((total - depth) ** 2 - 1) / 12
    enters = -np.expm1(lists * np.log1p(-depth / total)).mean() if depth < total else 1
    return math.sqrt(below + (everywhere - below) / enters)
