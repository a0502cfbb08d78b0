"""Borda's averages of an item's ranks."""

import numpy as np

from ranktool.options.unlisted import Unlisted
from ranktool.rankings import Floats, Rankings


def extended_ranks(rankings: Rankings, unlisted: Unlisted) -> Floats:
    """A number for each cell below a cut too. NaN where the list did not assess the item."""
    ranks = rankings.mid_ranks
    return np.where(rankings.below_cut, rankings.first, ranks) if unlisted == "next" else ranks


def cell_weights(rankings: Rankings) -> Floats:
    """0 where the list did not assess the item."""
    return np.where(rankings.assessed, 1.0 if rankings.weights is None else rankings.weights, 0)


def list_weights(rankings: Rankings) -> Floats:
    """Each list's mean weight, scaled so that they average 1."""
    means = cell_weights(rankings).sum(axis=0) / rankings.assessed.sum(axis=0)
    scaled: Floats = means / means.mean()
    return scaled


def borda(rankings: Rankings, method: str, unlisted: Unlisted) -> Floats:
    """NaN for an item that no list assessed."""
    ranks, weights = extended_ranks(rankings, unlisted), cell_weights(rankings)

    def mean(values: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            means: Floats = np.sum(weights * values, axis=1, where=weights > 0) / weights.sum(
                axis=1
            )
        return means

    if method == "median":
        return _weighted_median(ranks, weights)
    if method == "geometric":
        return np.exp(mean(np.log(ranks)))
    return np.sqrt(mean(ranks**2)) if method == "l2" else mean(ranks)


def _weighted_median(ranks: Floats, weights: Floats) -> Floats:
    """Halfway between two ranks where the weights divide evenly, as for the plain median."""
    order = np.argsort(ranks, axis=1)
    ranks, reached = (
        np.take_along_axis(ranks, order, 1),
        np.take_along_axis(weights, order, 1).cumsum(axis=1),
    )
    half = reached[:, -1:] / 2
    low, high = ((reached >= half * (1 + slack)).argmax(axis=1) for slack in (-1e-12, 1e-12))
    rows = np.arange(len(ranks))
    middle: Floats = (ranks[rows, low] + ranks[rows, high]) / 2
    return middle
