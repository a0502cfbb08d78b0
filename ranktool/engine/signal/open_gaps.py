"""The uncertainty of gaps that no list ever crosses.

Ranks bound such a gap from below only, so it is as uncertain as a spacing of the prior, whose SD
is about its mean. A Gaussian approximation misses this one-sidedness.
"""

from statistics import NormalDist

import numpy as np

from ranktool.rankings import Floats, Indices, Mask, Rankings


def uncrossed(rankings: Rankings, order: Indices) -> Mask:
    """For each gap in `order`: whether no list ties or swaps any two items across it."""
    first, last = rankings.first[order], rankings.last[order]
    worst_above = np.maximum.accumulate(last)[:-1]
    best_below = np.minimum.accumulate(np.where(first > 0, first, rankings.total + 1)[::-1])[::-1]
    return np.asarray((worst_above < best_below[1:]).all(axis=1))


def open_gap_variances(rankings: Rankings, signal: Floats) -> Floats:
    """The variance that open gaps add to each item of the centred, unit-norm signal."""
    count = len(signal)
    order = np.argsort(-signal, kind="stable")
    gaps = np.flatnonzero(
        uncrossed(rankings, np.append(order, np.arange(count, len(rankings.items))))[: count - 1]
    )
    normal = NormalDist()
    spacings = np.zeros(count)
    spacings[gaps] = [1 / (count**1.5 * normal.pdf(normal.inv_cdf((k + 1) / count))) for k in gaps]
    # Item i moves by (1 if i is above the gap, else 0) − shift − u(i)·stretch.
    u, shift = signal[order], np.arange(1, count + 1) / count
    stretch, weights = u.cumsum(), spacings**2

    def over_lower_gaps(values: Floats) -> Floats:
        return values[::-1].cumsum()[::-1]

    common = (
        weights @ shift**2 + 2 * u * (weights @ (shift * stretch)) + u**2 * (weights @ stretch**2)
    )
    own = over_lower_gaps(weights * (1 - 2 * shift)) - 2 * u * over_lower_gaps(weights * stretch)
    variances: Floats = np.maximum(common + own, 0)[np.argsort(order)]
    return variances
