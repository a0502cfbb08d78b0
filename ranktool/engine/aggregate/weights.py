"""How much each cell and each list counts."""

import numpy as np

from ranktool.rankings import Floats, Rankings


def cell_weights(rankings: Rankings) -> Floats:
    """Items × lists: the given weight, or else 1. It is 0 where the item was not assessed."""
    return np.where(rankings.assessed, 1.0 if rankings.weights is None else rankings.weights, 0)


def list_weights(rankings: Rankings) -> Floats:
    """Each list's mean weight, scaled so that they average 1."""
    means = cell_weights(rankings).sum(axis=0) / rankings.assessed.sum(axis=0)
    scaled: Floats = means / means.mean()
    return scaled
