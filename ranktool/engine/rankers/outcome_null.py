"""The permuted-outcome null: shuffle the outcome, then resample, tune and rank all over again."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.commands.null.options import NullOptions
from ranktool.engine.agreement.null import (
    NullResult,
    Recipe,
    band_from,
    null_result,
    random_list_band,
    recipe_for,
)
from ranktool.engine.rankers.plan import Plan, fit_lists, ranked
from ranktool.engine.rankers.training import standardiser
from ranktool.engine.ranks import without_noise
from ranktool.rankings import Floats, Rankings
from ranktool.replicates import Replicator

_SCORES_A_BATCH = 50_000


@dataclass(frozen=True)
class _Work:
    plan: Plan
    recipe: Recipe
    z: Floats | None  # the standardised data, if all outcomes can be scored at once


def outcome_null(
    plan: Plan, rankings: Rankings, options: NullOptions, replicator: Replicator
) -> NullResult:
    recipe, notes = recipe_for(rankings, options)
    observed = recipe.curve(rankings, replicator.generator("observed fills"))
    values = plan.training.values
    is_joint = not options.resample and all(each.is_marginal for each in plan.rankers)
    work = _Work(plan, recipe, standardiser(values)(values) if is_joint else None)
    batch = _SCORES_A_BATCH // rankings.total if is_joint else 1
    curves = replicator.run(
        _nulls, work, stream="shuffled outcomes", count=options.permutations, batch=batch
    )
    band = band_from(observed, curves, options)
    random_band = random_list_band(rankings, observed, recipe, options, replicator)
    return null_result(rankings, recipe, band, options, notes, random_band)


def _nulls(work: _Work, rng: Generator, draws: range) -> Floats:
    """No draw is refused: a lasso that selects nothing gives a list of ties."""
    plan = work.plan
    outcomes = rng.permuted(np.tile(plan.training.outcome, (len(draws), 1)), axis=1)
    if work.z is None:
        scores = [
            fit_lists(plan.with_outcome(each), rng, range(plan.times))[0] for each in outcomes
        ]
        return np.array([work.recipe.curve(ranked(plan, each, rng), rng) for each in scores])
    is_uncut = plan.options.cutoff is None and plan.options.top is None
    joint = np.array(
        [each.for_outcomes(work.z, outcomes, order_only=is_uncut) for each in plan.rankers]
    )
    keys = -without_noise(joint)
    total = keys.shape[2]
    cells = keys.argsort(axis=2) + total * np.arange(keys.size // total).reshape(len(keys), -1, 1)
    ranks = np.empty_like(cells)
    ranks.reshape(-1)[cells] = np.arange(1, total + 1)
    curves = work.recipe.full_curves(ranks)
    ordered = keys.take(cells)
    has_ties = (ordered[..., 1:] == ordered[..., :-1]).any(axis=(0, 2))
    for draw in np.flatnonzero(has_ties | (not is_uncut)):
        curves[draw] = work.recipe.curve(ranked(plan, joint[:, draw], rng), rng)
    return curves
