"""The joint uncertainty of the signal.

Propagation gives each item's variance as if the others were known. Where the lists nearly agree,
whole runs of items can move together with no change of order, and only the covariance shows that.
"""

import numpy as np
from scipy.special import ndtri

from ranktool.engine.normal_scores import density
from ranktool.engine.signal.graph import PRECISION, THRESHOLD, Graph, Layout, Messages, bounds_of
from ranktool.rankings import Floats, Indices, Mask, Rankings, sorting_order

_MOST_OPERATIONS = 1e11  # of the matrix inversions: a few seconds
_THRESHOLD_PRECISION = 1e-6  # a nearly flat prior, relative to a latent score's


def is_affordable(graph: Graph) -> bool:
    sizes = np.append(np.diff(graph.starts), len(graph.multiplicity)).astype(float)
    return bool((sizes**3).sum() <= _MOST_OPERATIONS)


def covariance(
    layout: Layout,
    messages: Messages,
    prior_precisions: Floats,
    noise_variances: Floats,
    counts: Floats,
) -> Floats:
    """The covariance of the graph's items, with each list's latent scores integrated out."""
    graph, bounds = layout.graph, bounds_of(layout)
    precision = np.diag(prior_precisions * graph.multiplicity)
    for j in np.flatnonzero(counts):
        start, stop = graph.starts[j : j + 2]
        items = graph.item[start:stop]
        is_item = items != THRESHOLD
        many = np.where(is_item, graph.multiplicity[items], 1)
        of_scores = np.zeros((len(items), len(items)))
        for bound, gaps in zip(bounds, (messages.upper_gaps, messages.lower_gaps), strict=True):
            nodes = np.flatnonzero(bound[start:stop] >= 0)
            others = bound[start + nodes] - start
            couplings = gaps[start + nodes, PRECISION] * many[nodes]
            of_scores[nodes, others] = of_scores[others, nodes] = -couplings
        of_noise = many / noise_variances[j] * np.where(is_item, 1, _THRESHOLD_PRECISION)
        of_scores[np.diag_indices(len(items))] = of_noise - of_scores.sum(axis=1)
        of_signal = np.diag(of_noise) - np.outer(of_noise, of_noise) * np.linalg.inv(of_scores)
        precision[np.ix_(items[is_item], items[is_item])] += (
            counts[j] * of_signal[np.ix_(is_item, is_item)]
        )
    return np.linalg.inv(precision).astype(float)


def unit_variances(joint: Floats, rows: Indices, direction: Floats) -> Floats:
    """The variances of `rows` that remain once shift, and stretch along `direction`, are removed."""
    shares = np.bincount(rows, minlength=len(joint)) / len(rows)
    with_mean = joint @ shares
    centred = joint - with_mean - with_mean[:, None] + shares @ with_mean
    along = (centred @ np.bincount(rows, direction, len(joint)))[rows]
    return centred.diagonal()[rows] - 2 * direction * along + direction**2 * (direction @ along)


def _uncrossed(rankings: Rankings, order: Indices) -> Mask:
    """For each gap in `order`: whether no list ties or swaps any two items across it."""
    first, last = rankings.first[order], rankings.last[order]
    worst_above = np.maximum.accumulate(last)[:-1]
    best_below = np.minimum.accumulate(np.where(first > 0, first, rankings.total + 1)[::-1])[::-1]
    return np.asarray((worst_above < best_below[1:]).all(axis=1))


def open_gap_variances(rankings: Rankings, signal: Floats) -> Floats:
    """The variance that gaps which no list crosses add to each item of the unit-norm signal.

    Ranks bound such a gap from below only, so it is as uncertain as a spacing of the prior, whose SD
    is about its mean. A Gaussian approximation misses this one-sidedness.
    """
    count = len(signal)
    order = sorting_order(-signal, "stable")
    gaps = np.flatnonzero(
        _uncrossed(rankings, np.append(order, np.arange(count, len(rankings.items))))[: count - 1]
    )
    spacings = np.zeros(count)
    spacings[gaps] = 1 / (count**1.5 * density(ndtri((gaps + 1) / count)))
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
