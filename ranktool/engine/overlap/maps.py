"""Rank–rank overlap maps (Plaisier and others 2010), in the quadrants of Cahill and others (2018).

A list has one end, its top, or two if it has signs: up and down. A quadrant pairs an end of one
list with an end of another, and counts the items that they share at each pair of depths.

The p-value of a map's peak allows for the search over cells, quadrants and pairs.
Bonferroni's bound over a map's cells always holds, but neighbouring cells are nearly one test.
So where the bound leaves doubt, the map is shuffled, and the share of shuffled maps with as high
a peak anywhere takes its place. Either is then multiplied by the number of pairs.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

import numpy as np
from numpy.random import Generator

from ranktool.engine.overlap.hypergeometric import log_tail, log_tail_bound
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Rankings, sorting_order

# How many depths of a list are mapped, over both its ends, and a budget of cells for all the maps.
# At 20,000 items, 200 depths lie 1 to 200 positions apart.
_FEWEST_DEPTHS, _MOST_DEPTHS, _MAPPED_CELLS = 20, 200, 1_000_000
# Shuffling stops early once 25 maps have as high a peak (Besag and Clifford 1991).
# benchmarks/validation/maps.py measures the false alarms of the whole procedure.
_SHUFFLES, _ENOUGH_AS_HIGH = 999, 25
_MOST_PAIRS_TO_SHUFFLE = 15  # with more, even the smallest p of the shuffles nears 0.05
_HOPELESS = 0.05  # a peak whose unadjusted p, times the pairs, is above this gets no shuffles
_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class End:
    name: str  # "top", "up" or "down"
    rows: Indices  # its items, the strongest first
    ranks: Indices  # for each of those, the depth that holds it however its tie falls
    depths: Indices  # those that are mapped; none splits a tie

    @cached_property
    def steps(self) -> Indices:
        """For each of its items, the first mapped depth that holds it."""
        return np.repeat(np.arange(len(self.depths)), np.diff(self.depths, prepend=0))


@dataclass(frozen=True)
class Quadrant:
    a: End
    b: End
    shared: Indices  # depths of a × depths of b
    log10_p: Floats  # −log10 of the chance of sharing as many

    @property
    def name(self) -> str:
        return f"{self.a.name}-{self.b.name}"

    @cached_property
    def peak(self) -> tuple[int, int]:
        """The cell with the smallest p; among equals, the one with the smallest depths."""
        rows, columns = np.nonzero(self.log10_p >= self.log10_p.max() * (1 - 1e-10))
        best = np.argmin(self.a.depths[rows] + self.b.depths[columns])
        return int(rows[best]), int(columns[best])

    @property
    def peak_depths(self) -> tuple[int, int]:
        return int(self.a.depths[self.peak[0]]), int(self.b.depths[self.peak[1]])

    def peak_items(self) -> tuple[Indices, Indices, Indices]:
        """The rows that are shared at the peak, and their ranks in each end."""
        depth_a, depth_b = self.peak_depths
        rows, in_a, in_b = np.intersect1d(
            self.a.rows[:depth_a], self.b.rows[:depth_b], return_indices=True
        )
        return rows, self.a.ranks[in_a], self.b.ranks[in_b]


@dataclass(frozen=True)
class OverlapMap:
    lists: tuple[int, int]
    total: int  # the items that both lists assessed
    ends: tuple[list[End], list[End]]
    quadrants: list[Quadrant]


def overlap_maps(rankings: Rankings) -> list[OverlapMap]:
    """One for each pair of lists. With many pairs, the depths lie farther apart."""
    pairs = list(combinations(range(len(rankings.lists)), 2))
    depths = min(max(math.isqrt(_MAPPED_CELLS // len(pairs)), _FEWEST_DEPTHS), _MOST_DEPTHS)
    return [_overlap_map(rankings, pair, depths) for pair in pairs]


def _overlap_map(rankings: Rankings, pair: tuple[int, int], depths: int) -> OverlapMap:
    common = np.flatnonzero((rankings.first[:, pair[0]] > 0) & (rankings.first[:, pair[1]] > 0))
    has_unseen = bool((rankings.extent[list(pair)] == rankings.total).all())
    total = len(common) + rankings.unseen * has_unseen
    ends_a, ends_b = (_ends(rankings, j, common, depths) for j in pair)
    quadrants = [_quadrant(a, b, len(rankings.first), total) for a in ends_a for b in ends_b]
    quadrants.sort(key=lambda quadrant: quadrant.a.name != quadrant.b.name)
    return OverlapMap(pair, total, (ends_a, ends_b), quadrants)


def _ends(rankings: Rankings, j: int, common: Indices, depths: int) -> list[End]:
    """Those that hold any item. An item with no sign, or below the cut, is in none."""
    if rankings.signed_evidence is None:
        strengths = {"top": rankings.listed[j] + 1.0 - rankings.first[common, j]}
    else:
        evidence = rankings.signed_evidence[common, j]
        strengths = {"up": evidence, "down": -evidence}
    ends = []
    for name, strength in strengths.items():
        held = np.flatnonzero(strength > 0)
        if len(held):
            order = held[sorting_order(-strength[held], "stable")]
            ranks = np.searchsorted(-strength[order], -strength[order], "right")
            ends.append(End(name, common[order], ranks, _grid(ranks, depths // len(strengths))))
    return ends


def _grid(ranks: Indices, most: int) -> Indices:
    """Every depth that ends a tie, or else `most` of them, spaced as squares to favour the top."""
    possible: Indices = ranks[ranks == np.arange(1, len(ranks) + 1)]
    if len(possible) <= most:
        return possible
    wanted = -(-(np.arange(1, most + 1) ** 2) * len(ranks) // most**2)
    return np.unique(possible[np.searchsorted(possible, wanted)])


def _quadrant(a: End, b: End, rows: int, total: int) -> Quadrant:
    shape = len(a.depths) + 1, len(b.depths)
    steps_a = np.full(rows, len(a.depths))
    steps_a[a.rows] = a.steps
    counts = np.bincount(steps_a[b.rows] * shape[1] + b.steps, minlength=math.prod(shape))
    shared = counts.reshape(shape)[:-1].cumsum(axis=0).cumsum(axis=1)
    log_p = log_tail(shared, a.depths[:, None], b.depths, total)
    return Quadrant(a, b, shared, 0.0 - log_p / math.log(10))


def adjusted_p_values(maps: list[OverlapMap], replicates: Replicates) -> list[list[float]]:
    """For each quadrant of each map."""
    return [
        [
            min(1, len(maps) * _over_one_map(one, quadrant, len(maps), replicates))
            for quadrant in one.quadrants
        ]
        for one in maps
    ]


def _over_one_map(one: OverlapMap, quadrant: Quadrant, pairs: int, replicates: Replicates) -> float:
    log10_p = float(quadrant.log10_p[quadrant.peak])
    cells = sum(other.shared.size for other in one.quadrants)
    bound = max(10 ** (math.log10(cells) - log10_p), float(_TINY))
    is_clear = bound <= 1 / (_SHUFFLES + 1) or pairs * 10**-log10_p > _HOPELESS
    if is_clear or cells == 1 or pairs > _MOST_PAIRS_TO_SHUFFLE:
        return bound
    by_shuffles = _by_shuffles(one, quadrant, replicates.generator("shuffled maps"))
    return max(min(bound, by_shuffles), 10**-log10_p)


def _by_shuffles(one: OverlapMap, quadrant: Quadrant, rng: Generator) -> float:
    peak = np.array([quadrant.shared[quadrant.peak], *quadrant.peak_depths], float)[:, None]
    height = float(log_tail_bound(peak[0], peak[1], peak[2], one.total)[0])
    # Only the depths matter from here on; sorting them makes the result the same for either order.
    grids_a, grids_b = sorted(sorted(end.depths.tolist() for end in ends) for ends in one.ends)
    (steps_a, spans_a), (steps_b, spans_b) = _steps(grids_a), _steps(grids_b)
    steps_a = np.append(steps_a, spans_a[-1].stop)  # for the items in neither end
    shape = spans_a[-1].stop + 1, spans_b[-1].stop
    needed = [_counts_as_high(*grids, one.total, height) for grids in product(grids_a, grids_b)]
    as_high = 0
    for done in range(1, _SHUFFLES + 1):
        dealt = steps_a.take(rng.choice(one.total, len(steps_b), replace=False), mode="clip")
        counts = np.bincount(dealt * shape[1] + steps_b, minlength=math.prod(shape)).reshape(shape)
        as_high += any(
            (counts[spans].cumsum(axis=0).cumsum(axis=1) >= enough).any()
            for spans, enough in zip(product(spans_a, spans_b), needed, strict=True)
        )
        if as_high == _ENOUGH_AS_HIGH:
            return as_high / done
    return (as_high + 1) / (_SHUFFLES + 1)


def _steps(grids: list[list[int]]) -> tuple[Indices, list[slice]]:
    """Numbers the mapped depths of a list's ends in one sequence: each item's, and each end's range."""
    sizes = np.concatenate([np.diff(grid, prepend=0) for grid in grids])
    stops = np.cumsum([len(grid) for grid in grids]).tolist()
    spans = [slice(stop - len(grid), stop) for grid, stop in zip(grids, stops, strict=True)]
    return np.repeat(np.arange(len(sizes)), sizes), spans


def _counts_as_high(grid_a: list[int], grid_b: list[int], total: int, height: float) -> Floats:
    """For each cell, the fewest shared items that are as unlikely as the peak, by bisection."""
    a, b = np.meshgrid(np.array(grid_a, float), np.array(grid_b, float), indexing="ij")
    too_few = np.floor(a * b / total)
    enough: Floats = np.minimum(a, b) + 1
    while (unsettled := enough - too_few > 1).any():
        middle = (too_few + enough)[unsettled] // 2
        is_enough = log_tail_bound(middle, a[unsettled], b[unsettled], total) <= height + 1e-7
        enough[unsettled] = np.where(is_enough, middle, enough[unsettled])
        too_few[unsettled] = np.where(is_enough, too_few[unsettled], middle)
    return enough
