"""Scores as the ranks that tables show."""

import numpy as np

from ranktool.rankings import Floats, Positions, tie_intervals


def ranks_of(keys: Floats) -> Positions:
    """Lowest key first and NaN last. Tied keys share the lowest rank."""
    return tie_intervals(np.where(np.isnan(keys), np.inf, keys))[0]


def without_noise(keys: Floats) -> Floats:
    """Rounded to about eleven digits, so that what only rounding tells apart is tied."""
    bits = np.ascontiguousarray(keys, float).view(np.int64)
    return ((bits + (1 << 15)) & -(1 << 16)).view(float)
