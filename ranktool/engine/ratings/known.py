"""Do given groups of games rate the items differently?

Under one common fit, each item has a surplus of points in each group. The null flips the sign of
each category's surplus (Kline and Santos 2012), or redraws independent games from the fit.
"""

import numpy as np
from numpy.random import Generator

from ranktool.engine.groups.known import Difference, tally, tested
from ranktool.engine.ratings.errors import Errors
from ranktool.engine.ratings.fit import Fit, fit_pairs
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices

_WEAK = 0.01  # a prior precision: shrinkage would leave a surplus that is no difference
_VALUES_A_BATCH = 2_000_000


def compare_games(overall: Fit, draws: int, replicates: Replicates) -> Difference:
    """`overall` is the usual fit of all the games."""
    pairs, order_effect = overall.design.pairs, overall.design.has_order_effect
    common = fit_pairs(pairs, order_effect=order_effect, precision=_WEAK)
    groups = list(pairs.parted("known").values())
    categories = pairs.labels.get("category_column")
    batch = _VALUES_A_BATCH // len(common.residuals)
    drawn = replicates.run(_drawn, common, groups, stream="redrawn games", count=draws, batch=batch)
    surpluses = np.concatenate([_surpluses(common, groups, common.residuals[:, None]), *drawn])
    spreads = np.sqrt((surpluses**2).mean(axis=0))
    means, errors = _ratings(overall, groups, replicates)
    deviates = (np.abs(surpluses) / spreads.clip(1e-300)).max(axis=1)
    deviates[:, (~np.isnan(means)).sum(axis=0) < 2] = np.nan
    signs = 2 ** min(len(categories.labels) - 1, 30) if categories else draws + 1
    return tested(
        [tally(deviates, deviates[0])], deviates[0], 1 / min(signs, draws + 1), means, errors
    )


def _drawn(fit: Fit, groups: list[Indices], rng: Generator, draws: range) -> Floats:
    if categories := fit.design.pairs.labels.get("category_column"):
        signs = rng.choice([-1.0, 1.0], (categories.codes.max() + 1, len(draws)))
        return _surpluses(fit, groups, fit.residuals[:, None] * signs[categories.codes])
    noise = rng.standard_normal((len(fit.residuals), len(draws)))
    return _surpluses(fit, groups, np.sqrt(fit.information.weights)[:, None] * noise)


def _surpluses(fit: Fit, groups: list[Indices], residuals: Floats) -> Floats:
    """Draws × groups × items, after the common fit has taken up what it can."""
    information, design = fit.information, fit.design.matrix
    refitted = design @ information.solve(design.T @ residuals, 1e-3)
    left = residuals - information.weights[:, None] * refitted
    surpluses = np.array([design[rows].T @ left[rows] for rows in groups])
    return surpluses[:, : fit.design.items].transpose(2, 0, 1)


def _ratings(overall: Fit, groups: list[Indices], replicates: Replicates) -> tuple[Floats, Floats]:
    """Each group's own strengths and their errors, with the mean that its items have overall."""
    pairs, order_effect = overall.design.pairs, overall.design.has_order_effect
    means, errors = np.full((2, len(groups), len(pairs.items)), np.nan)
    for group, rows in enumerate(groups):
        own = fit_pairs(pairs.take(rows), order_effect=order_effect)
        playing = np.union1d(pairs.first[rows], pairs.second[rows])
        means[group, playing] = own.strengths + overall.strengths[playing].mean()
        errors[group, playing] = Errors(own).standard_errors(replicates)
    return means, errors
