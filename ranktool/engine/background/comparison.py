"""Tests the main lists, and each item in them, against sets of lists drawn from the pool."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.background.draws import Shape, Slot, draw_lists, slots_in
from ranktool.engine.background.pool import Pool, Scores, coarsened
from ranktool.engine.background.residuals import item_means, residuals_of
from ranktool.engine.ranks import ranks_of
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask

LEADING_ITEMS = 10  # whose mean sees agreement on a few items, which a correlation misses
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
    of_shape: Mapping[Shape, Scores]
    resemblance: Mapping[Shape, Floats]
    assessed: Mask
    categories: Indices
    slots: list[Slot]


def compare_with_background(pool: Pool, replicates: Replicates, draws: int) -> Comparison:
    residuals = _residuals(pool)
    observed, agreement = _of_main_lists(residuals)
    thresholds = agreement - np.float32(_ROUNDING) * (1 + np.abs(agreement))
    sets, reaching, cells = [observed], _reaching(agreement, thresholds), _tested(agreement)
    for statistics, more, tested in replicates.run(
        _of_draws,
        (residuals, thresholds),
        stream="draws from the background",
        count=draws,
        batch=_CELLS_A_BATCH // max(pool.scores.shape),
    ):
        sets.append(statistics)
        reaching, cells = reaching + more, cells + tested
    correlation, leading, resemblance = np.hstack(sets)
    return Comparison(
        correlation=correlation,
        leading=leading,
        resemblance=resemblance,
        p_value=_joint_p_value(correlation, leading),
        item_p_values=np.where(np.isnan(agreement), np.nan, reaching / max(cells, 1)),
        usual_ranks=_usual_ranks(pool),
        depth_ratio=max(slot.depth_ratio for slot in residuals.slots),
    )


def _residuals(pool: Pool) -> _Residuals:
    slots, assessed = slots_in(pool), ~np.isnan(pool.scores)
    of_shape, resemblance = {}, {}
    for shape in {slot.shape for slot in slots}:
        shown = coarsened(pool.scores, shape.share, as_sets=shape.as_sets)
        of_shape[shape], resemblance[shape] = residuals_of(shown, assessed, pool)
    return _Residuals(of_shape, resemblance, assessed, pool.categories, slots)


def _of_main_lists(residuals: _Residuals) -> tuple[Floats, Scores]:
    """Their three statistics, and each item's agreement. A category counts as its mean list."""
    lists, resemblance = [], []
    for slot in residuals.slots:
        own, weights = slot.members, np.ones(len(slot.members), np.float32)
        mean = item_means(residuals.of_shape[slot.shape][own], residuals.assessed[own], weights)
        lists.append((mean[None], slot.assessed[None]))
        resemblance.append(residuals.resemblance[slot.shape][own].mean())
    correlation, leading, agreement = _statistics(lists)
    return np.array([correlation, leading, [np.mean(resemblance)]]), agreement[0]


def _of_draws(
    shared: tuple[_Residuals, Scores], rng: Generator, draws: range
) -> tuple[Floats, Indices, int]:
    """Their three statistics; how many of their items reach each threshold, and of how many."""
    residuals, thresholds = shared
    drawn = draw_lists(residuals.categories, residuals.slots, len(draws), rng)
    filled = list(zip(residuals.slots, drawn.T, strict=True))
    correlation, leading, agreement = _statistics(
        (
            residuals.of_shape[slot.shape][lists] * slot.assessed,
            residuals.assessed[lists] & slot.assessed,
        )
        for slot, lists in filled
    )
    resemblance = np.mean([residuals.resemblance[slot.shape][lists] for slot, lists in filled], 0)
    statistics = np.array([correlation, leading, resemblance])
    return statistics, _reaching(agreement, thresholds), _tested(agreement)


def _statistics(lists: Iterable[tuple[Scores, Mask]]) -> tuple[Floats, Floats, Scores]:
    """`correlation`, `leading`, and each item's agreement, from a sets × items array for each slot.

    An item's agreement is Σ z_j z_k over the pairs of its m lists, over m − 1, with the sign of
    Σ z. One list alone cannot raise it, and its tail is near χ²₁'s for any m. NaN for m < 2.
    """
    sums = squares = counts = np.zeros(1, np.float32)
    for z, assessed in lists:
        sums, squares, counts = sums + z, squares + z * z, counts + assessed
    products, others = sums * sums - squares, np.where(counts > 1, counts - 1, np.float32(np.nan))
    pairs = (counts * (counts - 1)).sum(axis=1, dtype=float)
    correlation = products.sum(axis=1, dtype=float) / np.maximum(pairs, 1)
    agreement = np.sign(sums) * np.maximum(products, 0) / others
    leading = np.sort(np.fmax(agreement, 0), axis=1)[:, -LEADING_ITEMS:].mean(axis=1, dtype=float)
    return correlation, leading, agreement


def _tested(agreement: Scores) -> int:
    return int(np.count_nonzero(~np.isnan(agreement)))


def _reaching(agreement: Scores, thresholds: Scores) -> Indices:
    return _tested(agreement) - np.searchsorted(np.sort(agreement, axis=None), thresholds)


def _joint_p_value(*statistics: Floats) -> float:
    """The share of the sets whose smaller p-value, and then the larger, is as small as the first's."""
    ranks = [
        len(values) - np.searchsorted(np.sort(values), values - _ROUNDING * np.abs(values).max())
        for values in statistics
    ]
    smaller, larger = np.sort(ranks, axis=0)
    return float(np.mean((smaller < smaller[0]) | (smaller == smaller[0]) & (larger <= larger[0])))


def _usual_ranks(pool: Pool) -> Floats:
    scores, weights = pool.scores[pool.main_lists :], pool.weights[pool.main_lists :]
    means = item_means(np.nan_to_num(scores), ~np.isnan(scores), weights)
    return np.asarray(ranks_of(-means.astype(float).round(5)), float)
