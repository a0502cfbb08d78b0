"""Where agreement ends, by each rule. Ekstrøm, Gerds and Jensen 2019, section 3.2."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.below_cuts import CutCurves
from ranktool.engine.agreement.cells import Cells, cells_of
from ranktool.engine.agreement.curve import Curve, sra
from ranktool.engine.agreement.definition import Definition, mean_or_none
from ranktool.engine.agreement.hall_schimek import HallSchimek, hall_schimek
from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.canonical import canonical, canonical_order
from ranktool.engine.percentiles import percentile_interval
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask, Rankings

FEWEST_LISTS_TO_RESAMPLE = 5  # four lists have only 35 different resamples
_WORTH_THE_KERNELS = 15_000  # cells; with fewer, NumPy is done in the time that numba takes to load
# Those of the jump were set by judgement, and `benchmarks/validation/changepoint.py` checks the result.
# On real lists that decline with no break, the steepest step multiplies 1 + sra by 1.0 to 1.3.
STANDS_OUT = 1.5
# Spreads under this share of chance's are all close agreement: a rise among them ends nothing.
_CLOSE = 0.01
# A unanimous top is itself the agreement that ends if the next items spread this much of what
# chance gives, or if it has this many items and no later jump stands out.
_LIKE_CHANCE, _LONG_TOP = 2 / 3, 5


@dataclass(frozen=True)
class ChangePoint:
    failure: float | None  # the first depth that fails; None if none does, NaN for no estimate
    last: int  # the deepest depth that the rule looked at
    resampled: Iterable[float | None] = ()  # the failures of resampled lists
    pairwise: HallSchimek | None = None
    steepest: int | None = None  # the depth of the steepest rise, even if it does not stand out

    @property
    def depth(self) -> float:
        return self.last if self.failure is None else self.failure

    @property
    def fails(self) -> bool:
        """Whether agreement ends. For Hall–Schimek, no estimate means that it never began."""
        if self.failure is None:
            return False
        return self.pairwise is not None or not math.isnan(self.failure)

    def takes(self, entries: Floats) -> Mask:
        """Which items come before the failure, from the depths at which they enter."""
        return entries < (self.last + 1 if self.failure is None else self.failure)

    def interval(self, level: float) -> tuple[float, float]:
        depths = [self.last if failure is None else failure for failure in self.resampled]
        if not depths or math.isnan(self.depth):
            return math.nan, math.nan
        return percentile_interval(np.nan_to_num(depths, nan=1), self.depth, level)


@dataclass(frozen=True, kw_only=True)
class Search:
    """One set of lists, with a method for each rule. The rules share their resamples."""

    rankings: Rankings
    recipe: Recipe
    fills: int | None  # of the curve, if the user chose
    null: Null | None
    resamples: int
    replicates: Replicates

    @cached_property
    def curve(self) -> Curve:
        return sra(self.rankings, self.recipe.definition, self.fills, self.replicates)[0]

    def by_jump(self) -> ChangePoint:
        last, definition, total = len(self.curve.sra), self.recipe.definition, self.rankings.total
        found = jump(np.arange(1, last + 1), self.curve, definition, total)
        if found and not found.stands_out:
            return ChangePoint(math.nan, last, steepest=found.depth)
        jumps = (jump(self.recipe.depths, curve, definition, total) for curve in self._resampled)
        resampled = [again.depth if again else None for again in jumps]
        depth = found.depth if found else None
        return ChangePoint(depth, last, resampled, steepest=depth)

    def by_threshold(self, limit: float) -> ChangePoint:
        own, depths = self.curve.sra, self.recipe.depths
        curves = [*(curve.sra for curve in self._resampled), *(own[depths - 1] + self._scatter)]
        failure = _first(np.arange(1, len(own) + 1), own >= limit)
        resampled = [_first(depths, curve >= limit) for curve in curves]
        return ChangePoint(failure, len(own), resampled)

    def by_null(self) -> ChangePoint:
        assert self.null is not None
        depths, observed, lower = self.recipe.depths, self.null.band.observed, self.null.band.lower
        resampled = [_crossing(depths, curve, lower) for curve in observed + self._scatter]
        return ChangePoint(_crossing(depths, observed, lower), len(self.curve.sra), resampled)

    def by_hall_schimek(self, distance: int | None, window: int | None) -> ChangePoint:
        rng = self.replicates.generator("hall-schimek")
        pairwise = hall_schimek(self.rankings, distance, window, rng)
        last = int(self.rankings.listed.max())

        def failure_among(lists: Indices | slice) -> float | None:
            k = pairwise.longest(lists)
            return None if k >= last else k + 1

        failure, resampled = failure_among(slice(None)), []
        if len(self.rankings.lists) >= FEWEST_LISTS_TO_RESAMPLE:
            lists = canonical_order(self.rankings)[1]
            draws = rng.choice(lists, (self.resamples, len(lists)))
            resampled = [failure_among(draw) or last for draw in draws]
            # A resample can only lose pairs, so its shortfall is mirrored to give the upper end.
            resampled += [min(2 * (failure or last) - depth, last) for depth in resampled]
        return ChangePoint(failure, last, resampled, pairwise)

    @cached_property
    def _resampled(self) -> list[Curve]:
        if len(self.rankings.lists) < FEWEST_LISTS_TO_RESAMPLE:
            return []
        data = canonical(self.rankings)
        lists = cells_of(data) if self.recipe.works_on_cells(data) else data
        task = partial(_resampled_curves, lists, self.recipe)
        batches = self.replicates.run(task, stream="resampled lists", count=self.resamples, batch=4)
        return [curve for batch in batches for curve in batch]

    @property
    def _scatter(self) -> Floats:
        """A resample repeats some lists, and so agrees too well. Its scatter has no such bias."""
        curves = np.reshape([curve.sra for curve in self._resampled], (-1, len(self.recipe.depths)))
        return curves - mean_or_none(np.nansum(curves, axis=0), (~np.isnan(curves)).sum(axis=0))


def _resampled_curves(
    data: Rankings | Cells, recipe: Recipe, rng: Generator, draws: range
) -> list[Curve]:
    lists = len(data.listed)

    def curve_of(drawn: Indices) -> Curve:
        if not isinstance(data, Cells):
            return recipe.agreement(data.take(lists=drawn), rng)
        cut = CutCurves(data.repeated(np.bincount(drawn, minlength=lists)), recipe.depths)
        curves = cut.curves if len(data.first) < _WORTH_THE_KERNELS else cut.curves_by_kernels
        spreads, sizes = curves(rng, recipe.fills)
        return Curve(np.sqrt(spreads), sizes)

    return [curve_of(rng.integers(lists, size=lists)) for _ in draws]


@dataclass(frozen=True)
class Jump:
    depth: int
    stands_out: bool


def jump(depths: Indices, curve: Curve, definition: Definition, total: int) -> Jump | None:
    """The steepest rise: where 1 + sra grows by the largest factor. None if it never grows.

    Any rise from 0 is steep, so the items of a unanimous top are first left out of the curve.
    """
    entered = ~np.isnan(curve.sra)
    depths, sra, items = depths[entered], curve.sra[entered], curve.items[entered]
    if not sra.any():
        return None
    top = int(np.argmax(sra > 0))
    unanimous = items[top - 1] if top else 0
    share = np.maximum(1 - unanimous / items[top:], 1 / items[top:])
    rest = sra[top:] / definition.in_positions(share)
    later = _steepest(depths[top:], rest, _CLOSE * definition.by_chance(total))
    if not top:
        return later
    if rest[0] >= _LIKE_CHANCE * definition.by_chance(max(1, total - round(unanimous))):
        return Jump(int(depths[top]), stands_out=True)
    if later and later.stands_out:
        return later
    return Jump(int(depths[top]), stands_out=bool(unanimous >= _LONG_TOP))


def _steepest(depths: Indices, sra: Floats, close: float) -> Jump | None:
    if not (np.diff(np.log1p(sra)).round(12) > 0).any():
        return None
    factors = ((1 + sra[1:]) / (1 + np.maximum(sra[:-1], close))).round(12)
    return Jump(int(depths[factors.argmax() + 1]), stands_out=bool(factors.max() >= STANDS_OUT))


def _crossing(depths: Indices, sra: Floats, lower: Floats) -> int | None:
    """Where the curve reaches the null's lower band. Infinity stands for an empty set.

    Neither 0 against a band of 0, nor an empty set against an empty band, tells anything.
    """
    is_telling = (sra > 0) & ~(np.isinf(sra) & np.isinf(lower))
    return _first(depths, is_telling & (sra >= lower * (1 - 1e-9)))


def _first(depths: Indices, fails: Mask) -> int | None:
    """The first depth that fails; None if none does."""
    return int(depths[fails.argmax()]) if fails.any() else None
