"""Rankers that test each predictor by itself, all predictors at once.

Each takes samples × predictors, standardised, and outcomes × samples, and gives outcomes ×
predictors.
"""

import math

import numpy as np
from scipy.special import expit, log_ndtr, stdtr

from ranktool.rankings import Floats

_NO_VARIANCE = 1e-12  # stands in for a variance of 0, so that t stays finite
_LEAST_DEGREES_FOR_HILL = 8  # from here on, the normal deviate is good to five digits
_MOST_NEWTON_STEPS = 100  # a predictor that nearly separates the classes takes about 25
_LEAST_GAIN = 1e-9  # of deviance; Newton's next step would gain about its square


def correlation(z: Floats, outcomes: Floats) -> Floats:
    """The absolute Pearson correlation."""
    centred = outcomes - outcomes.mean(axis=1, keepdims=True)
    scales = np.maximum(centred.std(axis=1, keepdims=True), 1e-300) * len(z)
    sizes: Floats = np.abs((centred / scales) @ z)
    return sizes


def welch(z: Floats, outcomes: Floats) -> Floats:
    """−log10 p of Welch's test."""
    squared_t, degrees = _welch_statistics(z, outcomes)
    p = 2 * stdtr(degrees, -np.sqrt(squared_t))
    scores: Floats = -np.log10(np.maximum(p, 1e-300))
    far = p < 1e-300
    scores[far] = _two_sided_score(_normal_deviate(squared_t[far], degrees[far]))
    return scores


def welch_order(z: Floats, outcomes: Floats) -> Floats:
    """Scores in the order of `welch`, at a fraction of its cost, for shuffled outcomes."""
    if min(outcomes[0].sum(), (1 - outcomes[0]).sum()) - 1 < _LEAST_DEGREES_FOR_HILL:
        return welch(z, outcomes)
    return _normal_deviate(*_welch_statistics(z, outcomes))


def logistic(z: Floats, outcomes: Floats) -> Floats:
    """−log10 p of the likelihood-ratio test. Predictors that separate the classes tie on top."""
    return _two_sided_score(np.sqrt(np.array([_deviance_explained(z, y) for y in outcomes])))


def _welch_statistics(z: Floats, outcomes: Floats) -> tuple[Floats, Floats]:
    """t², and Satterthwaite's degrees of freedom. The second class's sums follow from the first's."""
    n1 = outcomes.sum(axis=1, keepdims=True)
    n0, squared = len(z) - n1, z * z
    sums, squares = outcomes @ z, outcomes @ squared
    sums *= sums
    v1 = np.maximum(squares - sums / n1, 0) / (n1 * (n1 - 1))
    v0 = np.maximum(squared.sum(axis=0) - squares - sums / n0, 0) / (n0 * (n0 - 1))
    v1 += _NO_VARIANCE * (v1 + v0 < _NO_VARIANCE)
    total = v1 + v0
    return sums * (1 / n1 + 1 / n0) ** 2 / total, total**2 / (v1**2 / (n1 - 1) + v0**2 / (n0 - 1))


def _normal_deviate(squared_t: Floats, degrees: Floats) -> Floats:
    """The z with the same tail as t, by the expansion of Hill (1970)."""
    y, b = (degrees - 0.5) * np.log1p(squared_t / degrees), 48 * (degrees - 0.5) ** 2
    correction = (((0.4 * y + 3.3) * y + 24) * y + 85.5) / (0.8 * y * y + 100 + b)
    return np.sqrt(y) * (1 + (y + 3 - correction) / b)


def _two_sided_score(deviates: Floats) -> Floats:
    """−log10 of the two-sided normal p-value."""
    return np.maximum(-(log_ndtr(-deviates) + math.log(2)) / math.log(10), 0)


def _deviance_explained(z: Floats, y: Floats) -> Floats:
    """The fall in deviance from adding each predictor to the intercept.

    By Newton's method, halving any step that lowers the likelihood.
    """
    share, ones, zeros = y.mean(), z[y == 1], z[y == 0]
    null = -2 * len(y) * (share * math.log(share) + (1 - share) * math.log(1 - share))
    separates = (ones.min(axis=0) > zeros.max(axis=0)) | (zeros.min(axis=0) > ones.max(axis=0))
    deviances = np.where(separates, 0, null)
    active = np.flatnonzero(~separates & z.any(axis=0))
    x, signs = z[:, active], (1 - 2 * y)[:, None]
    linear = np.full(x.shape, math.log(share / (1 - share)))
    lengths = np.ones(len(active))
    for _ in range(_MOST_NEWTON_STEPS):
        p = expit(linear)
        w, r = np.maximum(p * (1 - p), 1e-300), y[:, None] - p
        centred = x - (w * x).sum(axis=0) / w.sum(axis=0)
        slope = (r * centred).sum(axis=0) / np.maximum((w * centred**2).sum(axis=0), 1e-300)
        trial = linear + lengths * (r.sum(axis=0) / w.sum(axis=0) + slope * centred)
        gain = deviances[active] - 2 * (
            np.maximum(signs * trial, 0) + np.log1p(np.exp(-np.abs(trial)))
        ).sum(axis=0)
        deviances[active] -= np.maximum(gain, 0)
        going = np.abs(gain) > _LEAST_GAIN
        linear, lengths = (
            np.where(gain > 0, trial, linear)[:, going],
            np.where(gain > 0, 1, lengths / 2)[going],
        )
        x, active = x[:, going], active[going]
        if not len(active):
            explained: Floats = null - deviances
            return explained
    raise ArithmeticError("logistic regression did not converge")  # no known input gets here


def cox(z: Floats, outcomes: Floats) -> Floats:
    """−log10 p of the score test in Cox's (1972) model, with Efron's (1977) ties.

    A censored time is negative, and −0.0 if it is 0. So a resample or a shuffle of the outcome keeps
    each time with its event.
    """
    return _two_sided_score(np.array([_cox_deviates(z, outcome) for outcome in outcomes]))


def _cox_deviates(z: Floats, outcome: Floats) -> Floats:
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
