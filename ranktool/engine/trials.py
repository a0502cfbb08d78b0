"""The upper tail of the Poisson binomial distribution: independent trials with unequal chances."""

import numpy as np

from ranktool.rankings import Floats


def chance_of_at_least(wanted: int, chances: Floats) -> Floats:
    """The chance of that many successes in independent trials, which lie along axis 0.

    It counts the successes or the failures, whichever are fewer, and subtracts no totals, so a
    tiny chance keeps its digits.
    """
    spare = len(chances) - wanted
    if not spare:
        return np.asarray(chances.prod(axis=0), float)
    by_successes = 0 < wanted <= spare
    counts = np.zeros((wanted + 1 if by_successes else spare + 2, *chances.shape[1:]))
    counts[0] = 1  # the last stands for "so many or more"
    for chance in chances:
        counted, other = (chance, 1 - chance) if by_successes else (1 - chance, chance)
        one_more = counts[:-1] * counted
        counts[:-1] *= other
        counts[1:] += one_more
    return np.asarray(counts[-1] if by_successes else counts[:-1].sum(axis=0))
