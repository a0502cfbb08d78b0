"""Tests the main lists, and each item in them, against sets of lists drawn from the pool."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.background.draws import Slot, draw_lists, slots_in
from ranktool.engine.background.kernels import agreements
from ranktool.engine.background.pool import Pool, Scores, coarsened
from ranktool.engine.background.residuals import item_means, residuals_of
from ranktool.engine.joint_test import joint_p_value
from ranktool.engine.ranks import ranks_of
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask

LEADING_ITEMS = 10  # whose mean sees agreement on a few items, which a correlation misses
_AS_PATCHY = 0.9  # of the share of the items that were assessed
_CELLS_A_BATCH = 1 << 20
_ROUNDING = 1e-5  # of single precision, summed in another order


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """In each array over sets of lists, the main lists come first and the draws follow."""

    correlation: Floats  # the mean over a set's pairs of lists, of their residuals
    leading: Floats  # the mean agreement of a set's leading items
    resemblance: Floats  # the mean correlation of a set's lists with the usual order
    p_value: float  # over `correlation` and `leading` together
    item_p_values: Floats  # for each item of the pool
    usual_ranks: Floats  # by the mean score in the background
    depth_ratio: float  # the largest of any slot


@dataclass(frozen=True)
class _Residuals:
    z: Scores  # shapes × lists × items
    resemblance: Floats  # shapes × lists
    assessed: Mask
    categories: Indices
    slots: list[Slot]
    shapes: Indices  # for each slot
    kept: Mask  # slots × items


def compare_with_background(pool: Pool, replicates: Replicates, draws: int) -> Comparison:
    residuals = _residuals(pool)
    observed, agreement = _of_main_lists(residuals)
    order = np.argsort(agreement)  # thresholds in order are looked up faster
    thresholds = np.append(
        np.float32(-np.inf), (agreement - _ROUNDING * (1 + np.abs(agreement)))[order]
    )
    sets, reaching = [observed], _reaching(agreement, thresholds)
    for statistics, more in replicates.run(
        _of_draws,
        (residuals, thresholds),
        stream="draws from the background",
        count=draws,
        batch=_CELLS_A_BATCH // max(pool.scores.shape),
    ):
        sets.append(statistics)
        reaching += more
    shares = (reaching[1:] / max(reaching[0], 1))[np.argsort(order)]
    correlation, leading, resemblance = np.hstack(sets)
    return Comparison(
        correlation=correlation,
        leading=leading,
        resemblance=resemblance,
        p_value=joint_p_value(correlation, leading, rounding=_ROUNDING),
        item_p_values=np.where(np.isnan(agreement), np.nan, shares),
        usual_ranks=_usual_ranks(pool),
        depth_ratio=max(slot.depth_ratio for slot in residuals.slots),
    )


def _residuals(pool: Pool) -> _Residuals:
    slots, assessed = slots_in(pool), ~np.isnan(pool.scores)
    shapes = sorted({slot.shape for slot in slots})
    z = np.empty((len(shapes), *assessed.shape), np.float32)
    resemblance = np.empty((len(shapes), len(assessed)))
    for k, shape in enumerate(shapes):
        shown = coarsened(pool.scores, shape.share, as_sets=shape.as_sets)
        z[k], resemblance[k] = residuals_of(shown, assessed, pool)
    return _Residuals(
        z,
        resemblance,
        assessed,
        pool.categories,
        slots,
        shapes=np.array([shapes.index(slot.shape) for slot in slots]),
        kept=np.array([_kept(slot, assessed, pool) for slot in slots]),
    )


def _kept(slot: Slot, assessed: Mask, pool: Pool) -> Mask:
    """Drawn lists get the slot's gaps, unless they have about as many of their own."""
    own = assessed[slot.members].any(axis=0)
    return np.asarray(own | (own.mean() >= _AS_PATCHY * assessed[pool.main_lists :].mean()))


def _of_main_lists(residuals: _Residuals) -> tuple[Floats, Scores]:
    """Their three statistics, and each item's agreement. A category counts as its mean list."""
    means, resemblance = [], []
    kept = np.array([residuals.assessed[slot.members].any(axis=0) for slot in residuals.slots])
    for slot, shape in zip(residuals.slots, residuals.shapes, strict=True):
        own, weights = slot.members, np.ones(len(slot.members), np.float32)
        means.append(item_means(residuals.z[shape, own], residuals.assessed[own], weights))
        resemblance.append(residuals.resemblance[shape, own].mean())
    in_order = np.arange(len(means))
    correlation, agreement = agreements(
        np.array([means], np.float32), kept, np.zeros_like(in_order), kept, in_order[None]
    )
    return np.array([correlation, _leading(agreement), [np.mean(resemblance)]]), agreement[0]


def _of_draws(
    shared: tuple[_Residuals, Scores], rng: Generator, draws: range
) -> tuple[Floats, Indices]:
    """Their three statistics, and `_reaching` over all their items."""
    residuals, thresholds = shared
    drawn = draw_lists(residuals.categories, residuals.slots, len(draws), rng)
    correlation, agreement = agreements(
        residuals.z, residuals.assessed, residuals.shapes, residuals.kept, drawn
    )
    resemblance = residuals.resemblance[residuals.shapes, drawn].mean(axis=1)
    statistics = np.array([correlation, _leading(agreement), resemblance])
    return statistics, _reaching(agreement, thresholds)


def _leading(agreement: Scores) -> Floats:
    count = min(LEADING_ITEMS, agreement.shape[1])
    # Negated, as NaN is put last.
    largest = -np.partition(-agreement, count - 1, axis=1)[:, :count]
    return np.asarray(np.fmax(largest, 0).mean(axis=1, dtype=float))


def _reaching(agreement: Scores, thresholds: Scores) -> Indices:
    """How many of the values are at least each threshold."""
    ordered = np.sort(agreement, axis=None)
    return np.asarray(
        np.searchsorted(ordered, np.float32(np.nan)) - np.searchsorted(ordered, thresholds)
    )


def _usual_ranks(pool: Pool) -> Floats:
    scores, weights = pool.scores[pool.main_lists :], pool.weights[pool.main_lists :]
    means = item_means(np.nan_to_num(scores), ~np.isnan(scores), weights)
    return np.asarray(ranks_of(-means.astype(float).round(5)), float)
