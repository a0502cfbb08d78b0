"""The curve of sequential rank agreement (Ekstrøm, Gerds and Jensen 2019, section 2).

It is exact where it can be, and by random fills elsewhere.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.below_cuts import CutCurves
from ranktool.engine.agreement.cells import cells_of
from ranktool.engine.agreement.definition import Definition, Ranks, mean_or_none, stretched
from ranktool.engine.agreement.fills import Filler
from ranktool.engine.canonical import canonical
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask, Rankings

CELLS_A_BATCH = 1 << 18  # a few arrays of this size stay in the processor's cache
# By default, fills × cells is at most this: under a second of work.
_FEWEST_FILLS, _MOST_FILLS, _FILLED_CELLS, _FILLED_TIES = 20, 1000, 40_000_000, 4_000_000
_FEWEST_PATCHY_FILLS = 4  # with no cuts, the fills of long lists differ little
# Tables of up to this many cells are filled in full, as in the paper, which costs next to nothing.
# On them the ratio of exact means (`below_cuts.py`) can differ from that by a few per cent.
_SMALL_FILL = 5000


@dataclass(frozen=True)
class Curve:
    sra: Floats  # NaN where no item has entered
    items: Floats  # the size of S(d), averaged over any fills


def sra(
    rankings: Rankings, definition: Definition, fills: int | None, replicates: Replicates
) -> tuple[Curve, int]:
    """The curve, and the number of random fills that it took. Given `fills`, no shortcut is used."""
    lists, depth, exact = len(rankings.lists), definition.depth, exact_depths(rankings, definition)
    if exact.all():
        return _curve_from(rankings, definition, exact, []), 0
    is_small = lists * min(rankings.total, lists * depth) <= _SMALL_FILL
    if fills or is_small or not definition.has_exact_cuts(rankings):
        filler = Filler(canonical(rankings), depth)
        size = filler.items * lists
        if rankings.is_complete or (rankings.listed < rankings.extent).any():
            fills = fills or _bounded(_FILLED_CELLS // size)
        else:
            fills = fills or _bounded(_FILLED_TIES // size, _FEWEST_PATCHY_FILLS)
        task, batch = partial(_fill_totals, filler, definition), CELLS_A_BATCH // size
    else:
        cells = cells_of(canonical(rankings))
        filled = int(np.isin(cells.items, cells.items[cells.tied]).sum())
        fills = _bounded(_FILLED_TIES // (filled + depth)) if filled else 0
        task = partial(_tie_totals, CutCurves(cells, np.arange(1, depth + 1)))
        batch = max(CELLS_A_BATCH, len(cells.first)) // (filled + depth)
    totals = replicates.run(task, stream="fills", count=fills or 1, batch=batch)
    return _curve_from(rankings, definition, exact, totals), fills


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


def _curve_from(
    rankings: Rankings, definition: Definition, exact: Mask, totals: Iterable[Floats]
) -> Curve:
    """Exact at the depths that allow it, and at any others from the batches of `_fill_totals`."""
    spread, items = _exact_curve(rankings, definition) if exact.any() else np.zeros((2, len(exact)))
    if not exact.all():
        spreads, filled, counts, fills = sum(totals, np.zeros((4, definition.depth)))
        spread = np.where(exact, spread, mean_or_none(spreads, filled))
        items = np.where(exact, items, counts / fills)
    return Curve(definition.in_positions(spread), items)


def filled_curve(rankings: Rankings, definition: Definition, rng: Generator, fills: int) -> Curve:
    """The curve with all its fills drawn from one generator, as each shuffle of a test needs."""
    exact, totals = exact_depths(rankings, definition), np.zeros((4, definition.depth))
    if not exact.all():
        filler = Filler(rankings, definition.depth)
        batch = max(1, CELLS_A_BATCH // (filler.items * len(rankings.lists)))
        for start in range(0, fills, batch):
            totals += _fill_totals(filler, definition, rng, range(min(batch, fills - start)))
    return _curve_from(rankings, definition, exact, [totals])


def _fill_totals(filler: Filler, definition: Definition, rng: Generator, fills: range) -> Floats:
    """Sums over the fills: spread, non-empty depths, items entered, and the number of fills."""
    sums, counts = _totals(filler.draw(rng, len(fills)), filler.rankings, definition)
    parts = sums / np.maximum(counts, 1), counts > 0, counts, np.ones_like(counts)
    return np.array([part.sum(axis=0) for part in parts], float)


def _totals(ranks: Ranks, rankings: Rankings, definition: Definition) -> tuple[Floats, Ranks]:
    if rankings.is_complete:
        return definition.curves(ranks)
    places = stretched(ranks, rankings.extent[:, None, None], rankings.total)
    return definition.patchy_curves(places)


def _exact_curve(rankings: Rankings, definition: Definition) -> tuple[Floats, Floats]:
    first, last = rankings.first.T, rankings.last.T
    if not rankings.is_complete:
        sums, counts = _totals(first[:, None], rankings, definition)
        return mean_or_none(sums[0], counts[0]), counts[0].astype(float)
    step = max(1, CELLS_A_BATCH // 2 // len(first))  # a block that stays in the cache
    blocks = [np.s_[:, start : start + step] for start in range(0, first.shape[1], step)]
    if rankings.is_full:
        parts = [definition.spreads(first[block]) for block in blocks]
    else:
        parts = [_interval_variances(first[block], last[block]) for block in blocks]
    sums, counts = definition.totals(definition.entry_depths(first)[None], np.concatenate(parts))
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


def _bounded(fills: int, fewest: int = _FEWEST_FILLS) -> int:
    return min(max(fills, fewest), _MOST_FILLS)


def _tie_totals(cut: CutCurves, rng: Generator, fills: range) -> Floats:
    """As `_fill_totals`, with exact means below the cuts."""
    spreads, sizes = cut.curves(rng, len(fills))
    count = np.full_like(sizes, len(fills))
    return np.array([count * spreads, count, count * sizes, count])
