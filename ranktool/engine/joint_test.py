"""One p-value from two statistics that were computed on the same shuffles."""

import numpy as np

from ranktool.rankings import Floats


def joint_p_value(one: Floats, other: Floats, rounding: float) -> float:
    """The share of the draws whose smaller p-value, and then the larger, is as small as the first's.

    High is extreme. Values that differ by `rounding` times the largest are equal.
    """
    ranks = [
        len(values) - np.searchsorted(np.sort(values), values - rounding * np.abs(values).max())
        for values in (one, other)
    ]
    smaller, larger = np.sort(ranks, axis=0)
    return float(np.mean((smaller < smaller[0]) | (smaller == smaller[0]) & (larger <= larger[0])))
