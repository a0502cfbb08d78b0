"""Aggregators that test each item against lists in random order."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ranktool.engine.aggregate import order_statistics
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.rankings import Floats, Rankings

_CELLS_PER_BLOCK, _FEWEST_ROWS_PER_BLOCK = 1 << 16, 1024  # fits the cache, with few calls
_NEAR_ONE = 1e-6  # far above the rounding of a sum over a million lists


def rra(rankings: Rankings, *, exact: bool, top_cutoff: bool) -> Consensus:
    """Robust rank aggregation (Kolde and others 2012)."""
    statistic: Callable[[Floats], Floats]
    if top_cutoff:
        visible = rankings.listed / rankings.total
        statistic = partial(order_statistics.log_bounded_p_of_tops, visible=visible)
    else:
        statistic = order_statistics.log_exact_p if exact else order_statistics.log_bounded_p
    log_p = _by_item(rankings, statistic)
    return Consensus(score=_above_zero(log_p), keys=_keys(log_p), p_value=_above_zero(log_p))


def stuart(rankings: Rankings) -> Consensus:
    """The Q of Stuart and others (2003), which orders the items but is no p-value."""
    log_q = _by_item(rankings, order_statistics.log_stuart)
    return Consensus(score=_above_zero(log_q), keys=_keys(log_q))


def rank_product(rankings: Rankings) -> Consensus:
    """The geometric mean of the normalised ranks (Breitling and others 2004), in order of p."""
    log_p = _by_item(rankings, order_statistics.log_rank_product_p)
    means = np.exp(_by_item(rankings, lambda r: np.log(r).mean(axis=0)))
    keys = _keys(log_p)
    if (is_near_one := log_p > -_NEAR_ONE).any():  # rounding blurs such p, so 1 − p orders them
        complements = _by_item(rankings, order_statistics.log_rank_product_complement)
        keys[is_near_one] = np.minimum(-complements[is_near_one], 1e300)
    return Consensus(score=means, keys=keys, p_value=_above_zero(log_p))


def _by_item(rankings: Rankings, statistic: Callable[[Floats], Floats]) -> Floats:
    """The statistic of each item's sorted normalised ranks, in the m lists that assessed it."""
    lists, counts = len(rankings.lists), rankings.assessed.sum(axis=1)
    values = np.full(len(counts), np.nan)
    step = max(_FEWEST_ROWS_PER_BLOCK, _CELLS_PER_BLOCK // lists)
    for m in np.flatnonzero(np.bincount(counts)[1:]) + 1:
        in_m_lists = np.flatnonzero(counts == m)
        for rows in np.split(in_m_lists, range(step, len(in_m_lists), step)):
            # Cells that were not assessed hold 0, so they sort to the front.
            r = np.sort(rankings.last[rows] / rankings.extent)[:, lists - m :]
            values[rows] = statistic(np.ascontiguousarray(r.T))
    return values


def _above_zero(logs: Floats) -> Floats:
    """The probabilities, with the least normal float for any that would underflow."""
    return np.maximum(np.exp(logs), np.finfo(float).tiny)


def _keys(logs: Floats) -> Floats:
    """Sort keys. Ties go by relative error, so log p is moved off 0 to tie 1 with 1 − 1e-16."""
    return logs - 1
