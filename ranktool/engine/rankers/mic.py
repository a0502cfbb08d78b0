"""The maximal information coefficient (Reshef and others 2011), on grids of at most n^0.6 cells."""

import math

import numpy as np

from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats, Indices, tie_intervals


def mic(z: Floats, outcomes: Floats) -> Floats:
    """Exact for two classes. For a numeric outcome, each axis in turn gets bins of equal counts."""
    cells = max(4, int(len(z) ** 0.6))
    orders = np.ascontiguousarray(z.argsort(axis=0).T)
    ordered = np.take_along_axis(z.T, orders, 1)
    return np.array([_for_outcome(z, ordered, orders, y, cells) for y in outcomes])


def _for_outcome(z: Floats, ordered: Floats, orders: Indices, y: Floats, cells: int) -> Floats:
    """The MIC of each predictor with `y`. `ordered` holds their values, sorted by `orders`."""
    if len(levels := np.unique(y)) <= 2:
        return best_information(ordered, (y == levels[-1]).astype(np.intp)[orders], 2, cells // 2)
    by_y = y.argsort()
    places = np.array([_places(predictor) for predictor in z.T])[:, by_y]
    best = np.zeros(len(ordered))
    for parts in range(2, cells // 2 + 1):
        across = best_information(
            ordered, (_places(y) * parts).astype(np.intp)[orders], parts, cells // parts
        )
        labels = np.ascontiguousarray(places * parts, np.intp)
        along = best_information(np.tile(y[by_y], (len(best), 1)), labels, parts, cells // parts)
        best = np.maximum(best, np.maximum(across, along))
    return best


def _places(values: Floats) -> Floats:
    """Each value's mid-rank, scaled to lie between 0 and 1."""
    first, last = tie_intervals(values)
    return (first + last - 1) / (2 * len(values))


@compiled
def best_information(ordered: Floats, labels: Indices, classes: int, most_bins: int) -> Floats:
    """For each row: the most normalised information about the labels that any binning gives."""
    predictors, n = ordered.shape
    x_log_x = np.zeros(n + 1)
    for count in range(1, n + 1):
        x_log_x[count] = count * math.log(count)
    counts = np.zeros((n + 1, classes), np.intp)  # of each label, up to each cut
    entropy = np.empty((n + 1, most_bins + 1))  # the least, times n, with so many bins up to a cut
    best = np.zeros(predictors)
    for j in range(predictors):
        cuts = _count_up_to_cuts(ordered[j], labels[j], counts)
        for stop in range(1, cuts + 1):
            for start in range(stop):
                size, cost = 0, 0.0
                for label in range(classes):
                    size += counts[stop, label] - counts[start, label]
                    cost -= x_log_x[counts[stop, label] - counts[start, label]]
                cost += x_log_x[size]
                for bins in range(1, most_bins + 1):
                    if start == 0:
                        entropy[stop, bins] = cost
                    elif bins > 1:
                        entropy[stop, bins] = min(
                            entropy[stop, bins], entropy[start, bins - 1] + cost
                        )
        for bins in range(2, most_bins + 1):
            information = (entropy[cuts, 1] - entropy[cuts, bins]) / n
            best[j] = max(best[j], information / math.log(min(bins, classes)))
    return best


@compiled
def _count_up_to_cuts(values: Floats, labels: Indices, counts: Indices) -> int:
    """Fills `counts` with the labels up to each place worth a cut, and returns how many there are.

    A best cut never parts equal values, nor a run of one label.
    """
    n, cuts = len(values), 0
    for i in range(n):
        is_new = i > 0 and values[i] != values[i - 1]
        if is_new and labels[i] == labels[i - 1]:  # worth a cut only beside a tie
            is_new = (i > 1 and values[i - 2] == values[i - 1]) or (
                i + 1 < n and values[i + 1] == values[i]
            )
        if is_new or i == 0:
            cuts += 1
            for label in range(counts.shape[1]):
                counts[cuts, label] = counts[cuts - 1, label]
        counts[cuts, labels[i]] += 1
    return cuts
