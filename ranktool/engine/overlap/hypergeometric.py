"""The chance that two random subsets share so many items, in logs so that none underflows."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from ranktool.rankings import Floats, Indices

_NEGLIGIBLE = 1e-17  # a term this small beside the sum cannot change a double
_TERMS_A_ROUND = 8


def log_tail(shared: ArrayLike, a: ArrayLike, b: ArrayLike, total: ArrayLike) -> Floats:
    """ln P(X ≥ shared), where X counts the items common to `a` and `b` drawn from `total`."""
    k, a, b, total = np.broadcast_arrays(*(np.asarray(x, float) for x in (shared, a, b, total)))
    logs = np.zeros(k.shape)
    high = k * total > a * b
    logs[high] = _log_falling_tail(k[high], a[high], b[high], total[high])
    # Fewer than k in b is more than a − k outside it.
    low = ~high & (k > np.maximum(a + b - total, 0))
    fewer = _log_falling_tail((a - k + 1)[low], a[low], (total - b)[low], total[low])
    logs[low] = np.log1p(-np.exp(fewer))
    return logs


def log_tail_bound(k: Floats, a: Floats, b: Floats, total: float) -> Floats:
    """For k above the mean: the tail as a geometric series, which is close where it is small."""
    return _log_mass(k, a, b, total) - np.log1p(-_next_ratio(k, a, b, total))


def _log_falling_tail(k: Floats, a: Floats, b: Floats, total: Floats) -> Floats:
    """For k above the mean, where each term is smaller than the one before."""
    logs, sums, term = _log_mass(k, a, b, total), np.ones_like(k), np.ones_like(k)
    active: Indices = np.arange(len(k))
    while len(active):
        added = np.zeros(len(active))
        for _ in range(_TERMS_A_ROUND):
            term *= _next_ratio(k, a, b, total)  # 0 from the end of the support on
            added += term
            k = k + 1
        sums[active] += added
        going = term > _NEGLIGIBLE
        active = active[going]
        term, k, a, b, total = (values[going] for values in (term, k, a, b, total))
    return np.minimum(logs + np.log(sums), 0)


def _next_ratio(k: Floats, a: Floats, b: Floats, total: Floats | float) -> Floats:
    """P(X = k + 1) / P(X = k)."""
    return (a - k) * (b - k) / ((k + 1) * (total - a - b + k + 1))


def _log_mass(k: Floats, a: Floats, b: Floats, total: Floats | float) -> Floats:
    return _log_choose(a, k) + _log_choose(total - a, b - k) - _log_choose(total, b)


def _log_choose(n: Floats | float, k: Floats) -> Floats:
    return gammaln(n + 1) - (gammaln(k + 1) + gammaln(n - k + 1))
