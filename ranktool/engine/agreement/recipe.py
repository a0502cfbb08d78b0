"""How the curves of a test are computed: observed and shuffled alike, or it would not hold."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.curve import filled_curve
from ranktool.engine.agreement.definition import Definition, mean_or_none
from ranktool.engine.agreement.fills import Filler
from ranktool.rankings import Floats, Indices, Rankings

# By default, as many fills as hold this many cells: a few milliseconds for each curve.
_FEWEST_FILLS, _MOST_FILLS, _FILLED_CELLS = 4, 50, 100_000
# All the curves are held in memory, so the deep end of long lists is tested in steps of 1%.
_EVERY_DEPTH, _STORED_VALUES, _DEEP_STEP = 5000, 20_000_000, 1.01


@dataclass(frozen=True)
class Recipe:
    definition: Definition
    depths: Indices  # those that are tested
    fills: int

    def curve(self, rankings: Rankings, rng: Generator) -> Floats:
        return filled_curve(rankings, self.definition, rng, self.fills).sra[self.depths - 1]

    def full_curves(self, ranks: Indices) -> Floats:
        """The same for many sets of full lists at once: lists × curves × items."""
        sums, counts = self.definition.curves(ranks)
        if len(self.depths) < self.definition.depth:
            sums, counts = sums[:, self.depths - 1], counts[:, self.depths - 1]
        return self.definition.in_positions(mean_or_none(sums, counts))


def recipe_for(
    rankings: Rankings, definition: Definition, *, fills: int | None, permutations: int
) -> Recipe:
    depth = definition.depth
    cells = Filler(rankings, depth).items * len(rankings.lists)
    fills = fills or min(max(_FILLED_CELLS // cells, _FEWEST_FILLS), _MOST_FILLS)
    dense = every_depth_to(depth, permutations)
    steps = math.ceil(math.log(depth / dense, _DEEP_STEP)) + 1
    deep = np.geomspace(dense, depth, steps).round().astype(int)
    return Recipe(definition, np.union1d(np.arange(1, dense + 1), deep), fills)


def every_depth_to(depth: int, permutations: int) -> int:
    """The depth down to which none is skipped."""
    return min(depth, _EVERY_DEPTH, max(100, _STORED_VALUES // permutations))
