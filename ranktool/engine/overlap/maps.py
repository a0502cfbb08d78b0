"""Rank–rank overlap maps (Plaisier and others 2010), in the quadrants of Cahill and others (2018).

A list has one end, its top, or two if it has signs: up and down. A quadrant pairs an end of one
list with an end of another, and counts the items that they share at each pair of depths.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from ranktool.engine.overlap.hypergeometric import log_tail
from ranktool.rankings import Floats, Indices, Rankings

# How many depths of a list are mapped, over both its ends, and a budget of cells for all the maps.
# At 20,000 items, 200 depths lie 1 to 200 positions apart.
_FEWEST_DEPTHS, _MOST_DEPTHS, _MAPPED_CELLS = 20, 200, 1_000_000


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
            order = held[np.argsort(-strength[held], kind="stable")]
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
