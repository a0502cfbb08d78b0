"""From computed values to the ranks that tables show."""

import numpy as np

from ranktool.rankings import Floats, Indices, Positions, tie_intervals

# Both are in units in the last place of a double, each about 2e-16 of the value.
_GRID = 1 << 16  # leaves 36 of the 52 bits, or 11 digits: one more than tables show
_ROUNDING_ERROR = 1 << 8  # what a sum of 65,536 terms typically gathers

LEAD_DRAWS = 3999  # they put a chance of 97.5% within 0.005
_CONTENDERS = 100


def ranks_of(keys: Floats) -> Positions:
    """The rank of each key, lowest first and NaN last. Ties share the lowest, as in 1, 2, 2, 4."""
    first, _ = tie_intervals(np.where(np.isnan(keys), np.inf, keys))
    return first


def without_noise(keys: Floats) -> Floats:
    """The keys to about eleven digits, so that those which differ by rounding error are tied.

    Rounding alone would part two such keys that lie on either side of a halfway point. So a key
    just above that point goes down if another key lies just below it. The error is relative:
    1e-17 is not tied with 0.
    """
    bits = np.ascontiguousarray(keys, float).view(np.int64)  # they rise with the absolute value
    below, remainder = bits & -_GRID, bits & (_GRID - 1)
    goes_up = remainder >= _GRID // 2
    near_halfway = np.abs(remainder - _GRID // 2) < _ROUNDING_ERROR
    if (just_above := near_halfway & goes_up).any():
        goes_up[just_above] = ~np.isin(below[just_above], below[near_halfway & ~goes_up])
    return (below + _GRID * goes_up).view(float)


def usual_top(items: int) -> int:
    """How many items are "the top", where the user has not said."""
    return min(10, max(1, items // 3))


def contenders(scores: Floats, se: Floats) -> Indices:
    """The rows of the items that are likeliest to come first in a draw of the errors."""
    return np.sort(
        np.argsort((scores.max() - scores) / se.clip(1e-300), kind="stable")[:_CONTENDERS]
    )
