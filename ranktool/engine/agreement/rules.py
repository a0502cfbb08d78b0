"""Rules that find the first depth at which agreement fails; None if no depth does."""

import numpy as np

from ranktool.rankings import Floats, Indices, Mask


def threshold(depths: Indices, sra: Floats, limit: float) -> int | None:
    return _first(depths, sra >= limit)


def crossing(depths: Indices, sra: Floats, lower: Floats) -> int | None:
    """Where the curve reaches the null's lower band. Infinity stands for an empty set.

    Neither 0 against a band of 0, nor an empty set against an empty band, tells anything.
    """
    is_telling = (sra > 0) & ~(np.isinf(sra) & np.isinf(lower))
    return _first(depths, is_telling & (sra >= lower * (1 - 1e-9)))


def _first(depths: Indices, fails: Mask) -> int | None:
    return int(depths[fails.argmax()]) if fails.any() else None
