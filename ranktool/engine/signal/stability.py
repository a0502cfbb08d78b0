"""Which items could change places: section 4.3.4 of the thesis."""

import numpy as np

from ranktool.rankings import Floats


def stability(signal: Floats, se: Floats) -> Floats:
    """The share of the row item's ±2 SE interval that the column item's covers."""
    low, high = signal - 2 * se, signal + 2 * se
    overlaps = np.minimum.outer(high, high) - np.maximum.outer(low, low)
    shares: Floats = overlaps / (high - low)[:, None]
    return shares.clip(0, 1)
