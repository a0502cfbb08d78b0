"""Is the agreement more than chance? Section 3 of the paper."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from ranktool.commands.null.options import NullOptions
from ranktool.engine.agreement.curve import CELLS_A_BATCH, exact_depths, filled_curve
from ranktool.engine.agreement.definition import Definition, mean_or_none
from ranktool.engine.agreement.envelope import Band, band_of
from ranktool.engine.agreement.fills import Filler
from ranktool.engine.agreement.shuffle import shuffled
from ranktool.engine.canonical import canonical
from ranktool.engine.depth import chosen_depth
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result
from ranktool.wording import counted

_FEWEST_FILLS, _MOST_FILLS, _FILLED_CELLS = 4, 50, 100_000
_EVERY_DEPTH, _STORED_VALUES, _DEEP_STEP = 5000, 20_000_000, 1.01


@dataclass(frozen=True)
class Recipe:
    """How observed and null curves are computed: alike, or the test would not hold."""

    definition: Definition
    depths: Indices
    fills: int

    def curve(self, rankings: Rankings, rng: Generator) -> Floats:
        return filled_curve(rankings, self.definition, rng, self.fills).sra[self.depths - 1]

    def full_curves(self, ranks: Indices) -> Floats:
        """The same for many sets of full lists at once: lists × curves × items."""
        sums, counts = self.definition.curves(ranks)
        if len(self.depths) < self.definition.depth:
            sums, counts = sums[:, self.depths - 1], counts[:, self.depths - 1]
        return self.definition.in_positions(mean_or_none(sums, counts))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NullResult(Result):
    may_be_empty = ("*",)

    recipe: Recipe
    level: float
    band: Band  # the one that gives the verdict
    random_band: Band | None = None  # beside a permuted-outcome null


def null(rankings: Rankings, options: NullOptions, replicator: Replicator) -> NullResult:
    recipe, notes = recipe_for(rankings, options)
    data = rankings if rankings.is_full else canonical(rankings)
    observed = recipe.curve(data, replicator.generator("observed fills"))
    band = random_list_band(data, observed, recipe, options, replicator)
    return null_result(rankings, recipe, band, options, notes)


def recipe_for(rankings: Rankings, options: NullOptions) -> tuple[Recipe, list[str]]:
    depth, notes = chosen_depth(rankings, options.depth)
    definition = Definition(options.measure, options.epsilon, depth)
    cells = Filler(rankings, depth).items * len(rankings.lists)
    fills = options.fills or min(max(_FILLED_CELLS // cells, _FEWEST_FILLS), _MOST_FILLS)
    if not exact_depths(rankings, definition).all():
        notes.append(
            f"The observed curve and each null curve average {counted(fills, 'random fill')}."
        )
    dense = min(depth, _EVERY_DEPTH, max(100, _STORED_VALUES // options.permutations))
    steps = math.ceil(math.log(depth / dense, _DEEP_STEP)) + 1
    depths = np.union1d(
        np.arange(1, dense + 1), np.geomspace(dense, depth, steps).round().astype(int)
    )
    if dense < depth:
        notes.append(f"Every depth to {dense:,} is tested, and deeper ones in steps of 1%.")
    return Recipe(definition, depths, fills), notes


def random_list_band(
    rankings: Rankings,
    observed: Floats,
    recipe: Recipe,
    options: NullOptions,
    replicator: Replicator,
) -> Band:
    lists, items = len(rankings.lists), rankings.total
    count, stream = options.permutations, "shuffled lists"
    if rankings.is_full:
        batch = CELLS_A_BATCH // 2 // (lists * items)
        curves = replicator.run(
            _full_nulls, (lists, items, recipe), stream=stream, count=count, batch=batch
        )
    else:
        curves = replicator.run(_nulls, (rankings, recipe), stream=stream, count=count, batch=4)
    return band_from(observed, curves, options)


def band_from(observed: Floats, nulls: Iterable[Floats], options: NullOptions) -> Band:
    curves = np.empty((options.permutations + 1, len(observed)))
    curves[0], done = observed, 1
    for batch in nulls:
        curves[done : done + len(batch)] = batch
        done += len(batch)
    curves[np.isnan(curves)] = np.inf
    return band_of(curves, options.level)


def null_result(
    rankings: Rankings,
    recipe: Recipe,
    band: Band,
    options: NullOptions,
    notes: list[str],
    random_band: Band | None = None,
) -> NullResult:
    """With `random_band`, `band` is that of the permuted outcomes."""
    columns = {
        "sra": band.observed,
        "lower": band.lower,
        "median": band.median,
        "upper": band.upper,
        "p_value": band.p_value,
        "envelope": band.envelope,
    }
    outside = recipe.depths[band.observed < band.envelope * (1 - 1e-9)]
    summary = {
        "null": "permuted outcome" if random_band else "random lists",
        "p_global": band.p_global,
        "p_largest_deviation": band.p_largest_deviation,
        "significant": band.p_global <= 1 - options.level + 1e-9,
        "first_depth_outside": outside[0] if len(outside) else None,
        "last_depth_outside": outside[-1] if len(outside) else None,
        "lists": len(rankings.lists),
        "items": rankings.total,
    }
    if random_band:
        columns |= {"random_lower": random_band.lower, "random_upper": random_band.upper}
        summary["p_global_random_lists"] = random_band.p_global
    return NullResult(
        columns={"depth": recipe.depths}
        | {name: np.where(np.isinf(each), np.nan, each) for name, each in columns.items()},
        summary=summary,
        finding=_verdict(summary, options.permutations),
        notes=tuple(notes),
        warnings=() if summary["significant"] or random_band else _above_chance(band),
        resolved={"depth": recipe.definition.depth, "fills": recipe.fills},
        recipe=recipe,
        level=options.level,
        band=band,
        random_band=random_band,
    )


def _full_nulls(shared: tuple[int, int, Recipe], rng: Generator, draws: range) -> Floats:
    lists, items, recipe = shared
    ranks = np.empty((lists, len(draws), items), np.intp)
    ranks[:] = np.arange(1, items + 1)
    rng.permuted(ranks[1:], axis=2, out=ranks[1:])  # the first list only names the items
    return recipe.full_curves(ranks)


def _nulls(shared: tuple[Rankings, Recipe], rng: Generator, draws: range) -> Floats:
    rankings, recipe = shared
    return np.array([recipe.curve(shuffled(rankings, rng), rng) for _ in draws])


def _above_chance(band: Band) -> tuple[str, ...]:
    """An item that tops some lists and is low in the others has a wider spread than by chance."""
    if (np.isfinite(band.observed) & (band.observed > band.upper)).mean() <= 0.5:
        return ()
    return (
        "At most depths the lists differ more than random ones would. That happens when they are "
        "opposed, or when items top only some of them, which this test cannot credit. Try "
        "'ranktool compare' and 'ranktool aggregate --method rra'.",
    )


def _verdict(summary: dict[str, Any], permutations: int) -> str:
    is_outcome = summary["null"] == "permuted outcome"
    chance = "the same rankers do on a shuffled outcome" if is_outcome else "chance would give"
    p = summary["p_global"]
    smallest = ", the smallest possible" if p < 1.5 / (permutations + 1) else ""
    evidence = f"p = {p:.3g}{smallest} with {counted(permutations, 'shuffle')}"
    if not summary["significant"]:
        return f"There is no evidence that the lists agree more than {chance} ({evidence})."
    first, last = summary["first_depth_outside"], summary["last_depth_outside"]
    verdict = f"The lists agree more than {chance} ({evidence})."
    if first is None:
        return verdict
    where = (
        f"at depth {first:,}" if first == last else f"first at depth {first:,} and last at {last:,}"
    )
    return f"{verdict} The curve is past the limit of chance {where}."
