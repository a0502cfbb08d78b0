"""The upper tail of the Poisson binomial distribution: independent trials with unequal chances."""

import numpy as np

from ranktool.rankings import Floats


def chance_of_at_least(wanted: int, chances: Floats) -> Floats:
    """The chance of that many successes in independent trials, which lie along axis 0.

    It counts the successes or the failures, whichever are fewer, and subtracts no totals, so a
    tiny chance keeps its digits.
    """
    spare = len(chances) - wanted
    if 0 < wanted <= spare:
        by_successes = np.zeros((wanted + 1, *chances.shape[1:]))  # the last is "wanted or more"
        by_successes[0] = 1
        for chance in chances:
            one_more = by_successes[:-1] * chance
            by_successes[:-1] *= 1 - chance
            by_successes[1:] += one_more
        enough: Floats = by_successes[-1]
        return enough
    if not spare:
        return np.asarray(chances.prod(axis=0), float)
    by_failures = np.zeros((spare + 1, *chances.shape[1:]))
    by_failures[0] = 1
    for chance in chances:
        one_more = by_failures[:-1] * (1 - chance)
        by_failures *= chance
        by_failures[1:] += one_more
    total: Floats = by_failures.sum(axis=0)
    return total
