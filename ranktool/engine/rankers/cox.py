"""Each predictor's own test in Cox's (1972) model: the score test, with Efron's (1977) ties.

A censored time is negative, and −0.0 if it is 0. So a resample or a shuffle of the outcome keeps
each time with its event.
"""

import numpy as np

from ranktool.engine.rankers.marginal import two_sided_score
from ranktool.rankings import Floats


def cox(z: Floats, outcomes: Floats) -> Floats:
    """−log10 p, as outcomes × predictors."""
    return two_sided_score(np.array([_deviates(z, outcome) for outcome in outcomes]))


def _deviates(z: Floats, outcome: Floats) -> Floats:
    # The longest times first, and the censored first among equals: a risk set is then a prefix.
    order = np.lexsort([~np.signbit(outcome), -np.abs(outcome)])
    z, times = z[order], np.abs(outcome[order])
    events = np.flatnonzero(~np.signbit(outcome[order]))
    at_risk = np.searchsorted(-times, -times[events], "right")
    first_tied = events[np.searchsorted(-times[events], -times[events])]
    # Of d tied events, the k-th sees the others' weights reduced by k/d.
    gone = ((events - first_tied) / (at_risk - first_tied))[:, None]
    sizes = at_risk[:, None] - gone * (at_risk - first_tied)[:, None]

    def mean_at_risk(values: Floats) -> Floats:
        sums = np.vstack([np.zeros(values.shape[1]), values.cumsum(axis=0)])
        means: Floats = ((1 - gone) * sums[at_risk] + gone * sums[first_tied]) / sizes
        return means

    means = mean_at_risk(z)
    score = (z[events] - means).sum(axis=0)
    information = (mean_at_risk(z**2) - means**2).sum(axis=0)
    deviates: Floats = np.abs(score) / np.sqrt(np.where(information > 1e-9, information, np.inf))
    return deviates
