"""Scores as the ranks that tables show."""

import numpy as np

from ranktool.rankings import Floats, Positions, tie_intervals


def ranks_of(keys: Floats) -> Positions:
    """Lowest key first and NaN last. Tied keys share the lowest rank."""
    return tie_intervals(np.where(np.isnan(keys), np.inf, keys))[0]
