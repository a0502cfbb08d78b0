"""The settings of a test's curves. The observed and the null curves use the same ones."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.below_cuts import CutCurves
from ranktool.engine.agreement.cells import cells_of
from ranktool.engine.agreement.curve import Curve, exact_depths, filled_curve
from ranktool.engine.agreement.definition import Definition, mean_or_none
from ranktool.engine.agreement.fills import Filler
from ranktool.engine.agreement.shared_pairs import full_shared_pairs, shared_pairs
from ranktool.rankings import Floats, Indices, Rankings

# By default, as many fills as make a millisecond or two of work for each curve. These are budgets:
# the test keeps its level with any number, as benchmarks/validation/null.py shows with 2.
_FEWEST_FILLS, _MOST_FILLS, _FILLED_CELLS = 4, 50, 100_000
_FEWEST_TIE_FILLS, _FILLED_TIES = 2, 2000  # where the rest of the curve is exact
# Long lists of rounded scores have this many tied cells, in ties of under this share of the items.
# Their order hardly moves the curve, so one fill will do.
_MANY_TIES, _NARROW_TIE = 30_000, 0.01
_NEARLY_FULL = 0.99  # where this share of the cells has one position, fewer fills will do
# All the curves are held in memory, so the deep end of long lists is tested in steps of 1%.
_EVERY_DEPTH, _STORED_VALUES, _DEEP_STEP = 5000, 20_000_000, 1.01


@dataclass(frozen=True)
class Recipe:
    """A set of lists has two curves, stacked: its agreement curve and its shared pairs."""

    definition: Definition
    depths: Indices  # those that are tested
    fills: int

    def agreement(self, rankings: Rankings, rng: Generator) -> Curve:
        if self.works_on_cells(rankings):
            spreads, sizes = CutCurves(cells_of(rankings), self.depths).curves(rng, self.fills)
            return Curve(np.sqrt(spreads), sizes)
        curve = filled_curve(rankings, self.definition, rng, self.fills)
        return Curve(curve.sra[self.depths - 1], curve.items[self.depths - 1])

    def works_on_cells(self, rankings: Rankings) -> bool:
        return self.definition.has_exact_cuts(rankings) and not rankings.is_full

    def curves(self, rankings: Rankings, rng: Generator) -> Floats:
        """The agreement curve and the shared pairs, as 2 × depths."""
        pairs = sum(shared_pairs(end, self.depths) for end in self.definition.ends_of(rankings))
        return np.array([self.agreement(rankings, rng).sra, pairs])

    def tested_curves(self, sums: Floats, counts: Indices) -> Floats:
        """Sets × tested depths, from the totals at every depth."""
        if len(self.depths) < self.definition.depth:
            sums, counts = sums[:, self.depths - 1], counts[:, self.depths - 1]
        return self.definition.in_positions(mean_or_none(sums, counts))

    def full_curves(self, ranks: Indices) -> Floats:
        """Sets × 2 × depths, from full lists of shape lists × sets × items."""
        sra = self.tested_curves(*self.definition.curves(ranks))
        pairs = full_shared_pairs(ranks, self.depths)
        if bottom := self.definition.bottom:
            pairs += full_shared_pairs(bottom + 1 - ranks, self.depths)
        return np.stack([sra, pairs], axis=1)

    def counted_curves(self, counts: Indices) -> Floats:
        """The same for the SD, from how many lists give each rank, as sets × items × ranks."""
        definition, lists = self.definition, int(counts[0, 0].sum())
        ranks = np.arange(1.0, counts.shape[2] + 1)
        variances = (lists * (counts @ ranks**2) - (counts @ ranks) ** 2) / (lists * (lists - 1))
        ends = [counts, counts[..., ::-1]] if definition.bottom else [counts]
        within = np.cumsum(ends, axis=-1)  # ends × sets × items × depths
        entries = 1 + (within.sum(axis=0) < definition.lists_to_enter(lists)).sum(axis=-1)
        sra = self.tested_curves(*definition.totals(entries, variances))
        pairs = (within * (within - 1) / 2).sum(axis=(0, 2))
        return np.stack([sra, pairs[:, self.depths - 1]], axis=1)

    def needs_fills(self, rankings: Rankings) -> bool:
        if exact_depths(rankings, self.definition).all():
            return False
        return not self.definition.has_exact_cuts(rankings) or bool(rankings.tied.any())


def recipe_for(
    rankings: Rankings, definition: Definition, *, fills: int | None, permutations: int
) -> Recipe:
    depth = definition.depth
    dense = every_depth_to(depth, permutations)
    steps = math.ceil(math.log(depth / dense, _DEEP_STEP)) + 1
    deep = np.geomspace(dense, depth, steps).round().astype(int)
    if not rankings.is_complete:
        affordable = 1  # which a shuffle makes by itself
    elif definition.has_exact_cuts(rankings):
        widths = (rankings.last - rankings.first + 1)[rankings.tied]
        is_rounded = len(widths) > _MANY_TIES and widths.mean() < _NARROW_TIE * rankings.total
        affordable = max(
            _FILLED_TIES // (len(widths) + dense), 1 if is_rounded else _FEWEST_TIE_FILLS
        )
    else:
        cells = Filler(rankings, depth).items * len(rankings.lists)
        is_settled = rankings.first == rankings.last
        is_nearly_full = is_settled.sum() >= _NEARLY_FULL * rankings.total * len(rankings.lists)
        affordable = max(_FILLED_CELLS // cells, _FEWEST_FILLS)
        if is_nearly_full:
            affordable //= _FEWEST_FILLS
    fills = fills or min(affordable, _MOST_FILLS)
    return Recipe(definition, np.union1d(np.arange(1, dense + 1), deep), fills)


def every_depth_to(depth: int, permutations: int) -> int:
    """Every depth down to this one is tested, and past it only some."""
    return min(depth, _EVERY_DEPTH, max(100, _STORED_VALUES // permutations))
