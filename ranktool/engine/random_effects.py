"""The random-effects mean of each item's effects, all items at once.

The variance between the studies, τ², is by restricted maximum likelihood, with Fisher scoring from
Hedges's estimate (Viechtbauer 2005). I² is that of Higgins and Thompson (2002).
"""

from dataclasses import dataclass

import numpy as np

from ranktool.rankings import Floats

_TOLERANCE = 1e-8  # of τ², as a share of an item's total variance
_FULL_STEPS, _MOST_STEPS = 20, 2000  # later ones are halved, as full ones can cycle
_CLEAR_Z, _FEWEST_CLEAR = 3, 10


@dataclass(frozen=True)
class Pooled:
    """NaN for an item with no effect and error. One study alone gives its own, and no I²."""

    effect: Floats
    se: Floats
    i_squared: Floats


def pooled_effects(effects: Floats, errors: Floats) -> Pooled:
    """From items × studies, with NaN where a study has none."""
    is_known = ~np.isnan(effects + errors)
    y, v = np.where(is_known, effects, 0), np.where(is_known, errors**2, np.inf)
    studies = is_known.sum(axis=1)
    several = studies > 1
    between, i_squared = np.zeros(len(y)), np.full(len(y), np.nan)
    typical = (studies[several] - 1) / _trace(1 / v[several])  # the variance within a study
    between[several] = _between(y[several], v[several], typical)
    i_squared[several] = between[several] / (between[several] + typical)
    weights = 1 / (v + between[:, None])
    total = np.where(studies > 0, weights.sum(axis=1), np.nan)
    return Pooled((weights * y).sum(axis=1) / total, total**-0.5, i_squared)


def relative_sizes(effects: Floats, errors: Floats) -> Floats:
    """For each study, how many times its effects are the others', where both are clear; else NaN.

    Far from 1, it shows another unit.
    """
    sizes = np.where(np.abs(effects) > _CLEAR_Z * errors, np.log(np.abs(effects) + 1e-300), np.nan)
    is_clear = ~np.isnan(sizes)
    sums, counts = np.nansum(sizes, axis=1), is_clear.sum(axis=1)
    ratios = np.full(effects.shape[1], np.nan)
    for j, own in enumerate(sizes.T):
        rows = is_clear[:, j] & (counts > 1)
        if rows.sum() >= _FEWEST_CLEAR:
            ratios[j] = np.exp(np.median(own[rows] - (sums - own)[rows] / (counts[rows] - 1)))
    return ratios


def _between(y: Floats, v: Floats, typical: Floats) -> Floats:
    is_known = np.isfinite(v)
    between = (y.var(axis=1, ddof=1, where=is_known) - v.mean(axis=1, where=is_known)).clip(0)
    rows = np.arange(len(y))
    for step in range(_MOST_STEPS):
        weights = 1 / (v[rows] + between[rows, None])
        total, squares = weights.sum(axis=1), (weights**2).sum(axis=1)
        score = ((weights * _residuals(y[rows], weights)) ** 2).sum(axis=1) - _trace(weights)
        information = squares - 2 * (weights**3).sum(axis=1) / total + (squares / total) ** 2
        change = score / information / (1 if step < _FULL_STEPS else 2)
        before = between[rows]
        between[rows] = np.maximum(before + change, 0)
        rows = rows[np.abs(between[rows] - before) > _TOLERANCE * (before + typical[rows])]
        if not len(rows):
            break
    # The likelihood can have a second peak at 0.
    is_higher = _log_likelihood(y, v) > _log_likelihood(y, v + between[:, None])
    return np.where(is_higher, 0, between)


def _residuals(y: Floats, weights: Floats) -> Floats:
    residuals: Floats = y - ((weights * y).sum(axis=1) / weights.sum(axis=1))[:, None]
    return residuals


def _trace(weights: Floats) -> Floats:
    """Of the matrix that turns the effects into weighted residuals."""
    total = weights.sum(axis=1)
    trace: Floats = total - (weights**2).sum(axis=1) / total
    return trace


def _log_likelihood(y: Floats, variances: Floats) -> Floats:
    """Twice the restricted one, without its constant."""
    weights = 1 / variances
    logs = np.log(variances).sum(axis=1, where=weights > 0) + np.log(weights.sum(axis=1))
    twice: Floats = -logs - (weights * _residuals(y, weights) ** 2).sum(axis=1)
    return twice
