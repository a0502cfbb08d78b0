"""Independent trials with unequal chances."""

import numpy as np

from ranktool.rankings import Floats


def chance_of_at_least(wanted: int, chances: Floats) -> Floats:
    """The chance of that many successes in independent trials, which lie along axis 0."""
    spare = len(chances) - wanted
    by_failures = np.zeros((spare + 1, chances.shape[1]))
    by_failures[0] = 1
    for chance in chances:
        one_more = by_failures[:-1] * (1 - chance)
        by_failures *= chance
        by_failures[1:] += one_more
    total: Floats = by_failures.sum(axis=0)
    return total
