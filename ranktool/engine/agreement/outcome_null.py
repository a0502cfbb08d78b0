"""The permuted-outcome null: shuffle the outcome, then resample, tune and rank all over again."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.null import Null, null_from, random_list_null
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.rankers.plan import Plan, fit_lists, ranked
from ranktool.engine.rankers.training import standardiser
from ranktool.engine.ranks import without_noise
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Rankings

_SCORES_A_BATCH = 50_000  # predictors × outcomes, scored by one matrix product


def outcome_null(
    plan: Plan,
    rankings: Rankings,
    recipe: Recipe,
    replicates: Replicates,
    *,
    permutations: int,
    level: float,
) -> Null:
    observed = recipe.curves(rankings, replicates.generator("observed fills"))
    values = plan.training.values
    is_joint = not plan.resample and all(ranker.is_marginal for ranker in plan.rankers)
    z = standardiser(values)(values) if is_joint else None
    batch = _SCORES_A_BATCH // rankings.total if is_joint else 1
    batches = replicates.run(
        _nulls, plan, recipe, z, stream="shuffled outcomes", count=permutations, batch=batch
    )
    unconverged: list[int] = []

    def curves() -> Iterator[Floats]:
        for own, count in batches:
            unconverged.append(count)
            yield own

    null = null_from(observed, curves(), permutations, level)
    random_lists = random_list_null(
        rankings, recipe, replicates, permutations=permutations, level=level, observed=observed
    )
    return replace(null, random_lists=random_lists, unconverged=sum(unconverged))


def _nulls(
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
