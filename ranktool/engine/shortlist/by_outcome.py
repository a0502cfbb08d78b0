"""The p-values of predictors whose lists come from one data set, from shuffled outcomes.

They rest on the rankers' scores. Ranks would not do: some predictor leads all the resamples of any
outcome, even a shuffled one.
"""

import numpy as np
from numpy.random import Generator

from ranktool.engine.p_values import count_reaching
from ranktool.engine.rankers.plan import Plan, fit_lists
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats

_MOST_SHUFFLES = 99  # each gives a null score for every predictor


def p_values_by_outcome(
    plan: Plan, scores: Floats, replicates: Replicates, permutations: int
) -> Floats:
    """For each predictor, the share of all the shuffled outcomes' predictors that score as high."""
    count = min(permutations, _MOST_SHUFFLES)
    shuffled = replicates.run(_shuffled_scores, plan, stream="shortlist", count=count, batch=1)
    every = np.array([_by_ranker(plan, scores), *shuffled])
    spreads = every.std(axis=(0, 2), keepdims=True)
    sums = (every / np.where(spreads > 0, spreads, 1)).sum(axis=1).round(9)
    p: Floats = (1 + count_reaching(sums[1:], sums[0])) / (1 + sums[1:].size)
    return p


def _shuffled_scores(plan: Plan, rng: Generator, _: range) -> Floats:
    shuffled = plan.with_outcome(rng.permutation(plan.training.outcome))
    return _by_ranker(plan, fit_lists(shuffled, rng, range(plan.times)).scores)


def _by_ranker(plan: Plan, scores: Floats) -> Floats:
    """Rankers × predictors: the means over the resamples."""
    means: Floats = scores.reshape(plan.times, len(plan.rankers), -1).mean(axis=0)
    return means
