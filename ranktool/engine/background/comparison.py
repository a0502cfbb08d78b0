"""Tests the main lists, and each item in them, against sets of lists drawn from the pool."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from ranktool.engine.background.draws import Slot, draw_lists, slots_in
from ranktool.engine.background.pool import Pool, Scores, coarsened
from ranktool.engine.compiled import compiled
from ranktool.engine.p_values import count_reaching, joint_p_value
from ranktool.engine.ranks import ranks_of
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask

LEADING_ITEMS = 10  # whose mean sees agreement on a few items, which a correlation misses
_AS_PATCHY = 0.9  # of the share of the items that were assessed
_CELLS_A_BATCH = 1 << 20
_ROUNDING = 1e-5  # of single precision, summed in another order
# Each item's variance is drawn to the typical one by so many lists' worth, as in Smyth (2004).
# docs/validation/background.md compares other values.
PRIOR_LISTS = 100
_TINY = np.float32(1e-12)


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


def compare_with_background(pool: Pool, replicates: Replicates, draws: int) -> Comparison:
    residuals = _Residuals(pool)
    observed, agreement = residuals.of_main_lists()
    order = np.argsort(agreement)  # thresholds in order are looked up faster
    least = agreement - _ROUNDING * (1 + np.abs(agreement))
    thresholds = np.append(np.float32(-np.inf), least[order])
    sets, reaching = [observed], count_reaching(agreement, thresholds)
    task, batch = partial(residuals.of_draws, thresholds), _CELLS_A_BATCH // max(pool.scores.shape)
    batches = replicates.run(task, stream="draws from the background", count=draws, batch=batch)
    for statistics, more in batches:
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


class _Residuals:
    """Those of every list of the pool, in the shape of each slot."""

    def __init__(self, pool: Pool) -> None:
        self.slots, self.categories = slots_in(pool), pool.categories
        self.assessed = assessed = ~np.isnan(pool.scores)
        shapes = sorted({slot.shape for slot in self.slots})
        self.shapes = np.array([shapes.index(slot.shape) for slot in self.slots])
        self.kept = np.array([_kept(slot, assessed, pool) for slot in self.slots])
        self.z = np.empty((len(shapes), *assessed.shape), np.float32)
        self.resemblance = np.empty((len(shapes), len(assessed)))
        for k, shape in enumerate(shapes):
            shown = coarsened(pool.scores, shape.share, as_sets=shape.as_sets)
            self.z[k], self.resemblance[k] = residuals_of(shown, assessed, pool)

    def of_main_lists(self) -> tuple[Floats, Scores]:
        """Their three statistics, and each item's agreement. A category counts as its mean list."""
        means, resemblance = [], []
        kept = np.array([self.assessed[slot.members].any(axis=0) for slot in self.slots])
        for slot, shape in zip(self.slots, self.shapes, strict=True):
            own, weights = slot.members, np.ones(len(slot.members), np.float32)
            means.append(item_means(self.z[shape, own], self.assessed[own], weights))
            resemblance.append(self.resemblance[shape, own].mean())
        in_order = np.arange(len(means))
        correlation, agreement = agreements(
            np.array([means], np.float32), kept, np.zeros_like(in_order), kept, in_order[None]
        )
        return np.array([correlation, _leading(agreement), [np.mean(resemblance)]]), agreement[0]

    def of_draws(self, thresholds: Scores, rng: Generator, draws: range) -> tuple[Floats, Indices]:
        """Their three statistics, and how many of all their items reach each threshold."""
        drawn = draw_lists(self.categories, self.slots, len(draws), rng)
        correlation, agreement = agreements(self.z, self.assessed, self.shapes, self.kept, drawn)
        resemblance = self.resemblance[self.shapes, drawn].mean(axis=1)
        statistics = np.array([correlation, _leading(agreement), resemblance])
        return statistics, count_reaching(agreement, thresholds)


def _kept(slot: Slot, assessed: Mask, pool: Pool) -> Mask:
    """Drawn lists get the slot's gaps, unless they have about as many of their own."""
    own = assessed[slot.members].any(axis=0)
    return np.asarray(own | (own.mean() >= _AS_PATCHY * assessed[pool.main_lists :].mean()))


def _leading(agreement: Scores) -> Floats:
    count = min(LEADING_ITEMS, agreement.shape[1])
    # Negated, as NaN is put last.
    largest = -np.partition(-agreement, count - 1, axis=1)[:, :count]
    return np.asarray(np.fmax(largest, 0).mean(axis=1, dtype=float))


def _usual_ranks(pool: Pool) -> Floats:
    scores, weights = pool.scores[pool.main_lists :], pool.weights[pool.main_lists :]
    means = item_means(np.nan_to_num(scores), ~np.isnan(scores), weights)
    return np.asarray(ranks_of(-means.astype(float).round(5)), float)


@compiled
def agreements(
    z: Scores, assessed: Mask, shapes: Indices, kept: Mask, sets: Indices
) -> tuple[Floats, Scores]:
    """Each set's mean correlation of two lists; and as sets × items, each item's agreement.

    That is Σ z_j z_k over the ordered pairs of the item's m lists, over m − 1, with the sign of
    Σ z. One list alone cannot raise it, and its tail is near χ²₁'s for any m. NaN for m < 2.

    `z` is shapes × lists × items. A set's k-th list is shown in `shapes[k]`, on the items `kept[k]`.
    """
    items = z.shape[2]
    correlation, agreement = np.empty(len(sets)), np.empty((len(sets), items), np.float32)
    for row, lists in enumerate(sets):
        sums = np.zeros(items, np.float32)
        squares, counts = np.zeros_like(sums), np.zeros_like(sums)
        for k, j in enumerate(lists):
            residuals, is_assessed, is_kept = z[shapes[k], j], assessed[j], kept[k]
            for i in range(items):
                is_there = np.float32(is_assessed[i] & is_kept[i])
                sums[i] += is_there * residuals[i]
                squares[i] += is_there * residuals[i] * residuals[i]
                counts[i] += is_there
        products = pairs = 0.0
        for i in range(items):
            product, others = sums[i] * sums[i] - squares[i], counts[i] - np.float32(1)
            products, pairs = products + product, pairs + counts[i] * others
            size = max(product, np.float32(0)) / others if others > 0 else np.float32(np.nan)
            agreement[row, i] = np.copysign(size, sums[i])
        correlation[row] = products / max(pairs, 1.0)
    return correlation, agreement


def standardised(scores: Scores, assessed: Mask) -> Scores:
    """The same array, with each list scaled to a mean square of 1."""
    squares = np.einsum("ij,ij->i", scores, scores) / np.maximum(assessed.sum(axis=1), 1)
    scores /= np.sqrt(np.maximum(squares, _TINY), dtype=np.float32)[:, None]
    return scores


def item_means(scores: Scores, assessed: Mask, weights: Scores) -> Scores:
    return np.asarray(weights @ scores / np.maximum(np.einsum("i,ij->j", weights, assessed), _TINY))


def residuals_of(scores: Scores, assessed: Mask, pool: Pool) -> tuple[Scores, Floats]:
    """How far each list puts each item from its usual standing, and its correlation with that.

    The residuals are standardised, and take the place of `scores`.
    The items' means and variances are those of all the lists, the main ones included, so that
    every set of lists is treated alike.
    """
    scores, weights = standardised(scores, assessed), pool.weights
    usual = item_means(scores, assessed, weights)
    slopes, correlations = _fits_to_background(scores, assessed, pool)
    slopes = 1 + slopes - slopes[pool.main_lists :].mean()
    for own, is_assessed, slope in zip(scores, assessed, slopes, strict=True):
        own -= np.float32(slope) * usual * is_assessed
    squares = np.einsum("i,ij,ij->j", weights, scores, scores)
    freedom = np.maximum(np.einsum("i,ij->j", weights, assessed) - 1, 0)
    typical = squares.sum() / max(freedom.sum(), 1)
    scores /= np.sqrt((squares + PRIOR_LISTS * typical) / (freedom + PRIOR_LISTS) + _TINY)
    return standardised(scores, assessed), correlations


def _fits_to_background(scores: Scores, assessed: Mask, pool: Pool) -> tuple[Floats, Floats]:
    """Each list's slope on the mean of the background's other categories, and its correlation.

    Deep or precise lists follow the usual order more closely than others. Without a slope for
    each, they would seem to agree on what is only usual.
    """
    weights = pool.weights * (np.arange(len(scores)) >= pool.main_lists)
    sums, counts = weights @ scores, np.einsum("i,ij->j", weights, assessed)
    slopes, correlations = np.zeros((2, len(scores)))
    for category in range(pool.categories.max() + 1):
        lists = np.flatnonzero(pool.categories == category)
        others = counts - weights[lists] @ assessed[lists]
        usual = (sums - weights[lists] @ scores[lists]) / np.maximum(others, 1)
        products, squares = scores[lists] @ usual, assessed[lists] @ usual**2 + _TINY
        slopes[lists] = products / squares
        correlations[lists] = products / np.sqrt(
            squares * np.maximum(assessed[lists].sum(axis=1), 1)
        )
    return slopes, correlations
