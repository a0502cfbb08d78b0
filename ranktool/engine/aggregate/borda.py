"""Borda's averages of an item's ranks, over the lists that assessed it."""

from typing import Literal

import numpy as np

from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.distinct import cell_weights
from ranktool.rankings import Floats, Rankings

# The rank of an item below a top k: the middle of the remaining positions, or k + 1.
Unlisted = Literal["mid", "next"]

_ROUNDING = 1e-12  # relative; weights this close to half of their sum divide it evenly


def mean(rankings: Rankings, *, unlisted: Unlisted) -> Consensus:
    return _lowest_first(_weighted_mean(extended_ranks(rankings, unlisted), rankings))


def geometric_mean(rankings: Rankings, *, unlisted: Unlisted) -> Consensus:
    logs = np.log(extended_ranks(rankings, unlisted))
    return _lowest_first(np.exp(_weighted_mean(logs, rankings)))


def root_mean_square(rankings: Rankings, *, unlisted: Unlisted) -> Consensus:
    squares = extended_ranks(rankings, unlisted) ** 2
    return _lowest_first(np.sqrt(_weighted_mean(squares, rankings)))


def median(rankings: Rankings, *, unlisted: Unlisted) -> Consensus:
    """Halfway between two ranks where the weights divide evenly, as for the plain median."""
    ranks = extended_ranks(rankings, unlisted)
    order = np.argsort(ranks, axis=1, kind="stable")
    ascending = np.take_along_axis(ranks, order, 1)
    cumulative = np.take_along_axis(cell_weights(rankings), order, 1).cumsum(axis=1)
    half = cumulative[:, -1:] / 2
    low = (cumulative >= half * (1 - _ROUNDING)).argmax(axis=1)
    high = (cumulative >= half * (1 + _ROUNDING)).argmax(axis=1)
    rows = np.arange(len(ranks))
    return _lowest_first((ascending[rows, low] + ascending[rows, high]) / 2)


def extended_ranks(rankings: Rankings, unlisted: Unlisted) -> Floats:
    """Each cell's mid-rank, or `unlisted` below a cut. NaN where the item was not assessed."""
    ranks = rankings.mid_ranks
    return np.where(rankings.below_cut, rankings.first, ranks) if unlisted == "next" else ranks


def _weighted_mean(values: Floats, rankings: Rankings) -> Floats:
    weights = cell_weights(rankings)
    with np.errstate(invalid="ignore"):  # 0/0 for an item that no list assessed
        means: Floats = np.sum(weights * values, axis=1, where=weights > 0) / weights.sum(axis=1)
    return means


def _lowest_first(averages: Floats) -> Consensus:
    return Consensus(score=averages, keys=averages)


def reciprocal_rank_fusion(rankings: Rankings, *, rrf_k: float) -> Consensus:
    """The sum of weight/(k + mid-rank), over the lists that ranked the item (Cormack and others 2009)."""
    terms = cell_weights(rankings) / (rrf_k + rankings.mid_ranks)
    sums = terms.sum(axis=1, where=rankings.ranked)
    return Consensus(score=sums, keys=-sums)
