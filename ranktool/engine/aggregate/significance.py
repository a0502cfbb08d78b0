"""Aggregators that test each item against lists in random order: RRA, Stuart's Q, rank product.

`r` is m lists × items: rank over list length, sorted along axis 0. Results are logarithms, so that
many lists cannot underflow into ties. The recursions follow the number of points below each bound
in a Poisson process of rate m. Given m points in all, those are m independent uniforms. No term of
these recursions is negative, so no digits cancel.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.p_values import chance_of_at_least
from ranktool.rankings import Floats, Indices, Rankings

_CELLS_PER_BLOCK, _FEWEST_ROWS_PER_BLOCK = 1 << 16, 1024  # fits the cache, with few calls
_NEAR_ONE = 1e-6  # far above the rounding of a sum over a million lists
_MOST_SUMMED = 25  # lists; beyond, SciPy's beta function is quicker than the binomial sum
_TINY = 1e-280  # below it, products of probabilities come near underflow


def rra(rankings: Rankings, *, exact: bool, top_cutoff: bool) -> Consensus:
    """Robust rank aggregation (Kolde and others 2012)."""
    statistic: Callable[[Floats], Floats]
    if top_cutoff:
        visible = rankings.listed / rankings.total
        statistic = partial(log_bounded_p_of_tops, visible=visible)
    else:
        statistic = log_exact_p if exact else log_bounded_p
    log_p = _by_item(rankings, statistic)
    return Consensus(score=_above_zero(log_p), keys=_keys(log_p), p_value=_above_zero(log_p))


def stuart(rankings: Rankings) -> Consensus:
    """The Q of Stuart and others (2003), which orders the items but is no p-value."""
    log_q = _by_item(rankings, log_stuart)
    return Consensus(score=_above_zero(log_q), keys=_keys(log_q))


def rank_product(rankings: Rankings) -> Consensus:
    """The geometric mean of the normalised ranks (Breitling and others 2004), in order of p."""
    log_p = _by_item(rankings, log_rank_product_p)
    means = np.exp(_by_item(rankings, lambda r: np.log(r).mean(axis=0)))
    keys = _keys(log_p)
    if (is_near_one := log_p > -_NEAR_ONE).any():  # rounding blurs such p, so 1 − p orders them
        complements = _by_item(rankings, log_rank_product_complement)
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


def log_rho(r: Floats) -> Floats:
    """RRA's statistic ρ: the least, over k, of P(Binomial(m, r_k) ≥ k)."""
    m = len(r)
    if m <= _MOST_SUMMED:
        tails = np.array([_log_summed_tail(k, m, r[k - 1]) for k in range(1, m + 1)])
    else:
        # Among equal ranks the last has the least tail, so the others are skipped.
        before, items = np.nonzero(np.diff(r, axis=0, append=np.inf))
        tails = np.zeros(r.shape)
        tails[before, items] = _log_beta_tail(before + 1, m, r[before, items])
    least: Floats = tails.min(axis=0)
    return least


def log_bounded_p(r: Floats) -> Floats:
    """Bonferroni's bound on the p-value of ρ, which is RobustRankAggreg's score."""
    return np.minimum(log_rho(r) + math.log(len(r)), 0)


def log_bounded_p_of_tops(r: Floats, visible: Floats) -> Floats:
    """RobustRankAggreg's `topCutoff`: a list can show a rank only within its visible share."""
    tails = [
        np.where(r_k < 1, chance_of_at_least(k, np.minimum(r_k, visible[:, None])), 1)
        for k, r_k in enumerate(r, 1)
    ]
    logs: Floats = np.log(np.clip(len(r) * np.min(tails, axis=0), _TINY, 1))
    return logs


def log_exact_p(r: Floats) -> Floats:
    """The exact p-value of ρ."""
    logs = log_rho(r)
    usable = logs > math.log(_TINY)  # below it, the bound is the exact value to many digits
    result = logs + math.log(len(r))
    result[usable] = np.log(exact_p(np.exp(logs[usable]), len(r)))
    return result


def exact_p(rho: Floats, m: int) -> Floats:
    """The chance that some order statistic of m uniforms falls under its ρ-quantile."""
    from scipy.special import betaincinv, gammaln, xlogy

    left = np.arange(m, -1, -1)[:, None]
    counts, p, before = np.zeros((m + 1, len(rho))), np.zeros(len(rho)), np.zeros(len(rho))
    counts[0] = 1
    for k in range(1, m + 1):
        bound = betaincinv(k, m - k + 1, rho)
        counts = _advance(counts, m * (bound - before))
        rest = m * (1 - bound)
        # P(the rest of the process brings the count to exactly m), over P(m points in all).
        log_rest = xlogy(left[k:], rest) - rest - gammaln(left[k:] + 1) - _log_poisson_mode(m)
        p += (counts[k:] * np.exp(log_rest)).sum(axis=0)
        counts[k:], before = 0, bound
    return np.minimum(p, 1)


def log_stuart(r: Floats) -> Floats:
    """The chance that every order statistic of m uniforms is at most its r."""
    m, largest = len(r), r[-1]
    counts = np.zeros((m + 1, r.shape[1]))
    counts[0] = 1
    logs: Floats = m * np.log(largest) - _log_poisson_mode(m)
    for width in np.diff(r / largest, axis=0, prepend=0):
        counts = _advance(counts, m * width)[1:]  # after the k-th bound, fewer than k have failed
        scale = counts.max(axis=0)
        counts /= scale
        logs += np.log(scale)
    return np.minimum(logs, 0)


def log_rank_product_p(r: Floats) -> Floats:
    """The upper Gamma(m) tail of −Σ ln r, which is P(Poisson(−Σ ln r) < m)."""
    x = np.maximum(-np.log(r).sum(axis=0), 1e-300)
    terms = np.array([j * np.log(x) - math.lgamma(j + 1) for j in range(len(r))])
    peak = terms.max(axis=0)
    logs: Floats = np.minimum(peak + np.log(np.exp(terms - peak).sum(axis=0)) - x, 0)
    return logs


def log_rank_product_complement(r: Floats) -> Floats:
    """ln(1 − p) of the rank product, good only where p is near 1. It is −∞ where p is 1.

    There the Poisson terms from the m-th on fall about geometrically.
    """
    m = len(r)
    x = np.minimum(-np.log(r).sum(axis=0), m)
    with np.errstate(divide="ignore"):
        logs: Floats = m * np.log(x) - x - math.lgamma(m + 1) - np.log1p(-x / (m + 1))
    return logs


def _log_summed_tail(k: int, m: int, r: Floats) -> Floats:
    """ln P(Binomial(m, r) ≥ k), from its terms by Horner's rule."""
    total, power, rest = np.ones(len(r)), np.ones(len(r)), 1 - r
    for j in range(m - 1, k - 1, -1):
        power *= rest
        total *= r
        total += math.comb(m, j) * power
    logs: Floats = np.log(total) + k * np.log(r)
    return logs


def _log_beta_tail(k: Indices, m: int, r: Floats) -> Floats:
    """ln P(Binomial(m, r) ≥ k), from the incomplete beta function."""
    from scipy.special import betainc, gammaln

    tail = betainc(k, m - k + 1, r)
    logs: Floats = np.log(np.maximum(tail, _TINY))
    is_far = tail < _TINY  # there, the terms after the first fall geometrically
    k, r = k[is_far], r[is_far]
    log_choices = gammaln(m + 1) - gammaln(k + 1) - gammaln(m - k + 1)
    log_first = log_choices + k * np.log(r) + (m - k) * np.log1p(-r)
    logs[is_far] = log_first - np.log1p(-(m - k) / (k + 1) * r / (1 - r))
    return logs


def _advance(counts: Floats, mean: Floats) -> Floats:
    """The distribution of a count after a Poisson number is added, cut off at the same length."""
    chance = np.exp(-mean / 2)  # in two halves, as the whole may underflow
    advanced = counts * chance
    for added in range(1, len(counts)):
        chance = chance * mean / added
        advanced[added:] += counts[:-added] * chance
    return advanced * np.exp(-mean / 2)


def _log_poisson_mode(m: int) -> float:
    """ln P(Poisson(m) = m). The recursions divide by it to turn a Poisson process into uniforms."""
    return m * math.log(m) - m - math.lgamma(m + 1)
