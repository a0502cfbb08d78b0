"""Do given groups of games rate the items differently?

Under one common fit, each item has a surplus of points in each group. The null flips the sign of
each category's surplus (Kline and Santos 2012), or redraws independent games from the fit.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from ranktool.engine.groups.difference import Difference, tally, tested
from ranktool.engine.ratings.errors import Errors
from ranktool.engine.ratings.fit import Fit, fit_pairs
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices

_WEAK = 0.01  # a prior precision: shrinkage would leave a surplus that is no difference
_VALUES_A_BATCH = 2_000_000


@dataclass(frozen=True)
class _Work:
    fit: Fit
    groups: list[Indices]  # the rows of each
    categories: Any  # for each row, or None


def compare_games(overall: Fit, draws: int, replicates: Replicates) -> Difference:
    """`overall` is the usual fit of all the games."""
    pairs, order_effect = overall.design.pairs, overall.design.has_order_effect
    common = fit_pairs(pairs, order_effect=order_effect, precision=_WEAK)
    groups = list(pairs.parted("known").values())
    categories = pairs.labels.get("category_column")
    work = _Work(common, groups, categories and categories.codes)
    batch = max(1, _VALUES_A_BATCH // len(common.residuals))
    drawn = replicates.run(_drawn, work, stream="redrawn games", count=draws, batch=batch)
    surpluses = np.concatenate([_surpluses(work, common.residuals[:, None]), *drawn])
    spreads = np.sqrt((surpluses**2).mean(axis=0))
    means, errors = _ratings(overall, groups, replicates)
    deviates = (np.abs(surpluses) / spreads.clip(1e-300)).max(axis=1)
    deviates[:, (~np.isnan(means)).sum(axis=0) < 2] = np.nan
    signs = 2 ** min(len(categories.names) - 1, 30) if categories else draws + 1
    return tested(
        [tally(deviates, deviates[0])], deviates[0], 1 / min(signs, draws + 1), means, errors
    )


def _drawn(work: _Work, rng: Generator, draws: range) -> Floats:
    fit = work.fit
    if work.categories is None:
        noise = rng.standard_normal((len(fit.residuals), len(draws)))
        return _surpluses(work, np.sqrt(fit.information.weights)[:, None] * noise)
    signs = rng.choice([-1.0, 1.0], (work.categories.max() + 1, len(draws)))
    return _surpluses(work, fit.residuals[:, None] * signs[work.categories])


def _surpluses(work: _Work, residuals: Floats) -> Floats:
    """Draws × groups × items, after the common fit has taken up what it can."""
    information, design = work.fit.information, work.fit.design.matrix
    refitted = design @ information.solve(design.T @ residuals, 1e-3)
    left = residuals - information.weights[:, None] * refitted
    surpluses = np.array([design[rows].T @ left[rows] for rows in work.groups])
    return surpluses[:, : work.fit.design.items].transpose(2, 0, 1)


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
