"""Is the agreement more than chance? Ekstrøm, Gerds and Jensen 2019, section 3."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.curve import CELLS_A_BATCH
from ranktool.engine.agreement.envelope import Band, band_of
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.agreement.shuffle import shuffled
from ranktool.engine.canonical import canonical
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Rankings


@dataclass(frozen=True)
class Null:
    """The observed curve against those of chance."""

    band: Band  # the one that gives the verdict
    random_band: Band | None = None  # beside a permuted-outcome null


def random_list_null(
    rankings: Rankings, recipe: Recipe, replicates: Replicates, *, permutations: int, level: float
) -> Null:
    data = rankings if rankings.is_full else canonical(rankings)
    observed = recipe.curve(data, replicates.generator("observed fills"))
    nulls = random_list_curves(data, recipe, replicates, permutations)
    return Null(band_from(observed, nulls, permutations, level))


def random_list_curves(
    rankings: Rankings, recipe: Recipe, replicates: Replicates, count: int
) -> Iterator[Floats]:
    lists, items, stream = len(rankings.lists), rankings.total, "shuffled lists"
    if rankings.is_full:
        batch = CELLS_A_BATCH // 2 // (lists * items)
        return replicates.run(
            _full_nulls, (lists, items, recipe), stream=stream, count=count, batch=batch
        )
    return replicates.run(_nulls, (rankings, recipe), stream=stream, count=count, batch=4)


def band_from(observed: Floats, nulls: Iterable[Floats], count: int, level: float) -> Band:
    curves = np.empty((count + 1, len(observed)))
    curves[0], done = observed, 1
    for batch in nulls:
        curves[done : done + len(batch)] = batch
        done += len(batch)
    curves[np.isnan(curves)] = np.inf
    return band_of(curves, level)


def _full_nulls(shared: tuple[int, int, Recipe], rng: Generator, draws: range) -> Floats:
    lists, items, recipe = shared
    ranks = np.empty((lists, len(draws), items), np.intp)
    ranks[:] = np.arange(1, items + 1)
    rng.permuted(ranks[1:], axis=2, out=ranks[1:])  # the first list only names the items
    return recipe.full_curves(ranks)


def _nulls(shared: tuple[Rankings, Recipe], rng: Generator, draws: range) -> Floats:
    rankings, recipe = shared
    return np.array([recipe.curve(shuffled(rankings, rng), rng) for _ in draws])
