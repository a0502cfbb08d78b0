"""The compiled loop over the items of each set of lists."""

import numpy as np

from ranktool.engine.background.pool import Scores
from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats, Indices, Mask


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
