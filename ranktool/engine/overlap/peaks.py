"""p-values for the peaks of overlap maps, allowing for the search over cells, quadrants and pairs.

Bonferroni's bound over a map's cells always holds, but neighbouring cells are nearly one test.
So where the bound leaves doubt, the map is shuffled, and the share of shuffled maps with as high
a peak anywhere takes its place. Either is then multiplied by the number of pairs.
"""

import math
from itertools import product

import numpy as np
from numpy.random import Generator

from ranktool.engine.overlap.hypergeometric import log_tail_bound
from ranktool.engine.overlap.maps import OverlapMap, Quadrant
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices

# Shuffling stops early once 25 maps have as high a peak (Besag and Clifford 1991).
# benchmarks/validation/maps.py measures the false alarms of the whole procedure.
_SHUFFLES, _ENOUGH_AS_HIGH = 999, 25
_MOST_PAIRS_TO_SHUFFLE = 15  # with more, even the smallest p of the shuffles nears 0.05
_HOPELESS = 0.05  # a peak whose unadjusted p, times the pairs, is above this gets no shuffles
_TINY = np.finfo(float).tiny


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
