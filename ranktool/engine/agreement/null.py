"""Is the agreement more than chance? Ekstrøm, Gerds and Jensen 2019, section 3."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.below_cuts import CutCurves
from ranktool.engine.agreement.cells import cells_of
from ranktool.engine.agreement.curve import CELLS_A_BATCH
from ranktool.engine.agreement.envelope import Band, joint_bands
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.agreement.shared_pairs import SharedPairs, expected_pairs
from ranktool.engine.canonical import canonical
from ranktool.engine.rankers.plan import Plan, fit_lists, ranked
from ranktool.engine.rankers.training import standardiser
from ranktool.engine.ranks import without_noise
from ranktool.engine.replication import Replicates
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Positions, Rankings

_WORTH_A_KERNEL = 3e7  # shuffled cells; NumPy does fewer in the time that numba takes to load
_MOST_UNSEEN_DEALT = 1_000_000  # cells of items that no list names; more are drawn only as needed
_SCORES_A_BATCH = 50_000  # predictors × outcomes, scored by one matrix product


@dataclass(frozen=True, kw_only=True)
class Null:
    """The observed curves against those of chance."""

    band: Band  # of the agreement curve, where low is extreme
    shared: Band  # of the shared pairs, where high is extreme
    shared_expected: Floats
    p_any: float  # from one envelope over both; no less than the next
    p_beyond_noise: float | None = None  # where some items are noisy
    random_lists: "Null | None" = None  # beside a permuted-outcome null
    unconverged: int = 0  # shuffled outcomes for which some ranker's fit stopped at its limit


def random_list_null(
    rankings: Rankings,
    recipe: Recipe,
    replicates: Replicates,
    *,
    permutations: int,
    level: float,
    observed: Floats | None = None,
) -> Null:
    """Against lists that are shuffled one by one. Pass `observed` if its curves are known."""
    data = rankings if rankings.is_full else canonical(rankings)
    if observed is None:
        observed = recipe.curves(data, replicates.generator("observed fills"))
    nulls = _random_list_curves(data, recipe, replicates, permutations)
    null = _null_from(observed, nulls, permutations, level)
    expected = [expected_pairs(end, recipe.depths) for end in recipe.definition.ends_of(data)]
    return replace(null, shared_expected=np.sum(expected, axis=0))


def _null_from(observed: Floats, nulls: Iterable[Floats], count: int, level: float) -> Null:
    """`nulls` yields batches of sets × 2 × depths, `count` sets in all."""
    curves = np.empty((2, count + 1, observed.shape[1]))
    curves[:, 0], done = observed, 1
    for batch in nulls:
        curves[:, done : done + len(batch)] = batch.swapaxes(0, 1)
        done += len(batch)
    sra, pairs = curves
    sra[np.isnan(sra)] = np.inf
    band, shared, p_any = joint_bands(sra, pairs, level)
    return Null(band=band, shared=shared, shared_expected=pairs[1:].mean(axis=0), p_any=p_any)


def _random_list_curves(
    rankings: Rankings, recipe: Recipe, replicates: Replicates, count: int
) -> Iterable[Floats]:
    lists, items, stream = len(rankings.lists), rankings.total, "shuffled lists"
    if rankings.is_full:
        batch = CELLS_A_BATCH // 2 // (lists * items)
        is_tall = lists > items and lists * items * count > _WORTH_A_KERNEL
        task = _counted_nulls if is_tall and recipe.definition.measure == "sd" else _full_nulls
        return replicates.run(task, lists, items, recipe, stream=stream, count=count, batch=batch)
    if recipe.definition.has_exact_cuts(rankings):
        cells = cells_of(rankings)
        filled = recipe.fills * (int(cells.tied.sum()) + len(recipe.depths))
        batch = CELLS_A_BATCH // 2 // (len(cells.first) + filled)
        shared = CutCurves(cells, recipe.depths), SharedPairs(cells, recipe.depths), recipe.fills
        return replicates.run(_cut_nulls, *shared, stream=stream, count=count, batch=batch)
    unseen_cells = rankings.unseen * (rankings.extent == items).sum()
    is_one_fill = recipe.fills == 1 or not recipe.needs_fills(rankings)
    if not rankings.is_complete and is_one_fill and unseen_cells <= _MOST_UNSEEN_DEALT:
        from ranktool.engine.agreement.patchy_null import PatchyShuffles

        shuffles = PatchyShuffles(rankings, recipe)
        batch = CELLS_A_BATCH // (lists * shuffles.shape[1] + recipe.definition.depth)
        return replicates.run(shuffles.nulls, stream=stream, count=count, batch=batch)
    return replicates.run(_filled_nulls, rankings, recipe, stream=stream, count=count, batch=4)


def _full_nulls(lists: int, items: int, recipe: Recipe, rng: Generator, draws: range) -> Floats:
    ranks = np.empty((lists, len(draws), items), np.intp)
    ranks[:] = np.arange(1, items + 1)
    # The items are exchangeable, so one list can stay.
    rng.permuted(ranks[1:], axis=2, out=ranks[1:])
    return recipe.full_curves(ranks)


def _counted_nulls(lists: int, items: int, recipe: Recipe, rng: Generator, draws: range) -> Floats:
    """The same for more lists than items, where it is quicker to count who gives which rank."""
    from ranktool.engine.agreement.shuffle_kernels import rank_counts

    return recipe.counted_curves(rank_counts(rng.random((len(draws), lists, items))))


def _cut_nulls(
    cut: CutCurves, pairs: SharedPairs, fills: int, rng: Generator, draws: range
) -> Floats:
    from ranktool.engine.agreement import shuffle_kernels as kernels  # numba is slow to load

    cells, sets, tied = cut.cells, len(draws), cut.terms.tied
    items = kernels.deals(cells.listed, cells.total, rng.random((sets, len(cells.first))))
    if fills == 1 or not len(tied):  # the deal has already put each tie in a random order
        positions = np.tile(cells.tied_in_order, (sets, 1, 1))
    else:
        positions = kernels.tie_fills(cells, rng, sets, fills)
    spreads, _ = cut.curves_from(kernels.tallies(cut.terms, items, positions))
    return np.stack([np.sqrt(spreads), kernels.pair_counts(pairs, items)], axis=1)


def _filled_nulls(rankings: Rankings, recipe: Recipe, rng: Generator, draws: range) -> Floats:
    return np.array([recipe.curves(shuffled(rankings, rng), rng) for _ in draws])


def shuffled(rankings: Rankings, rng: Generator) -> Rankings:
    """Random lists like these: each one's positions are permuted among the items that it assessed.

    What a list did not assess stays so: studies often lack the same items, and that is no
    agreement.
    """
    is_sparse = rankings.unseen > len(rankings.first)
    first, last = _dealt_sparsely(rankings, rng) if is_sparse else with_unseen(rankings)
    assessed = first > 0
    for extent in np.unique(rankings.extent):
        if extent < rankings.total or not is_sparse:
            lists = rankings.extent == extent
            cells = np.flatnonzero(assessed & lists[:, None]).reshape(lists.sum(), extent)
            dealt = rng.permuted(cells, axis=1)
            first.flat[cells], last.flat[cells] = first.flat[dealt], last.flat[dealt]
    items = np.empty(first.shape[1], object)
    return replace(rankings, names=items, first=first.T, last=last.T, scores=None, weights=None)


def _dealt_sparsely(rankings: Rankings, rng: Generator) -> tuple[Positions, Positions]:
    """Shuffles the lists that assessed every item. Only items that some list now names get a column."""
    is_whole = rankings.extent == rankings.total
    kept = np.arange(0 if rankings.is_complete else len(rankings.first))
    dealt = [rng.choice(rankings.total, size, replace=False) for size in rankings.listed[is_whole]]
    named, columns = np.unique(np.concatenate([kept, *dealt]), return_inverse=True)
    lists, items = np.nonzero((rankings.ranked & is_whole).T)
    first, last = (np.repeat(ends[:, None], len(named), axis=1) for ends in rankings.unseen_cells)
    for new, old in (first, rankings.first), (last, rankings.last):
        new[~is_whole, : len(kept)] = old.T[~is_whole, : len(kept)]
        new[lists, columns[len(kept) :]] = old[items, lists]
    return first, last


def outcome_null(
    plan: Plan,
    rankings: Rankings,
    recipe: Recipe,
    replicates: Replicates,
    *,
    permutations: int,
    level: float,
) -> Null:
    """Against shuffled outcomes: each is resampled, tuned and ranked all over again."""
    observed = recipe.curves(rankings, replicates.generator("observed fills"))
    values = plan.training.values
    is_joint = not plan.resample and all(ranker.test for ranker in plan.rankers)
    z = standardiser(values)(values) if is_joint else None
    batch = _SCORES_A_BATCH // rankings.total if is_joint else 1
    batches = replicates.run(
        _outcome_nulls, plan, recipe, z, stream="shuffled outcomes", count=permutations, batch=batch
    )
    unconverged: list[int] = []

    def curves() -> Iterator[Floats]:
        for own, count in batches:
            unconverged.append(count)
            yield own

    null = _null_from(observed, curves(), permutations, level)
    random_lists = random_list_null(
        rankings, recipe, replicates, permutations=permutations, level=level, observed=observed
    )
    return replace(null, random_lists=random_lists, unconverged=sum(unconverged))


def _outcome_nulls(
    plan: Plan, recipe: Recipe, z: Floats | None, rng: Generator, draws: range
) -> tuple[Floats, int]:
    """The curves, and how many of them rest on a fit that did not converge.

    `z` is the standardised data, if all the outcomes can be scored at once.
    No draw is refused: a lasso that selects nothing gives a list of ties.
    """
    outcomes = rng.permuted(np.tile(plan.training.outcome, (len(draws), 1)), axis=1)
    if z is None:
        fits = [
            fit_lists(plan.with_outcome(outcome), rng, range(plan.times)) for outcome in outcomes
        ]
        refitted = [recipe.curves(ranked(plan, own.scores, rng), rng) for own in fits]
        return np.array(refitted), sum(not own.converged.all() for own in fits)
    is_uncut = plan.cutoff is None and plan.top is None
    joint = np.array(
        [ranker.for_outcomes(z, outcomes, order_only=is_uncut) for ranker in plan.rankers]
    )
    keys = -without_noise(joint)
    total = keys.shape[2]
    cells = keys.argsort(axis=2) + total * np.arange(keys.size // total).reshape(len(keys), -1, 1)
    ranks = np.empty_like(cells)
    ranks.reshape(-1)[cells] = np.arange(1, total + 1)
    curves = recipe.full_curves(ranks)
    ordered = keys.take(cells)
    has_ties = (ordered[..., 1:] == ordered[..., :-1]).any(axis=(0, 2))
    for draw in np.flatnonzero(has_ties | (not is_uncut)):
        curves[draw] = recipe.curves(ranked(plan, joint[:, draw], rng), rng)
    return curves, 0
