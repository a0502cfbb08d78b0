"""Rank intervals that hold for all items at once (Mogstad, Romano, Shaikh and Wilhelm 2024).

Item j beats item k if their difference, over its standard error, passes the level's quantile of
the largest such ratio among all pairs under noise alone. An item's rank then lies between 1 + the
number that beat it and the number that it does not beat.
"""

import numpy as np
from numpy.random import Generator

from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices

# The constants were set by judgement, and `benchmarks/validation/intervals.py` checks the result.
DRAWS = 2000  # they put the level within about 0.005
_MOST_FOR_STEP_DOWN = 100  # items; with more, stepping down hardly lowers the quantile
_EXTREMES = 24  # the largest ratio sets one of the highest errors against one of the lowest
_VARIANCE_STEP = 1.03  # variances are rounded up by at most this factor, to count pairs in bulk
_VALUES_A_BATCH = 1_000_000


def simultaneous_ranks(
    signal: Floats, se: Floats, level: float, replicates: Replicates
) -> tuple[Indices, Indices]:
    """Each item's best and worst rank, for independent Gaussian errors."""
    if len(signal) <= _MOST_FOR_STEP_DOWN:
        errors = se * replicates.generator("errors").standard_normal((DRAWS, len(se)))
        return step_down(signal, np.hypot(se[:, None], se), errors, level)
    batch = _VALUES_A_BATCH // len(signal)
    maxima = replicates.run(largest_ratios, se, stream="draws", count=DRAWS, batch=batch)
    critical = float(np.quantile(np.concatenate(list(maxima)), level))
    return 1 + count_beaten(-signal, se, critical), len(signal) - count_beaten(signal, se, critical)


def step_down(
    signal: Floats, pair_se: Floats, errors: Floats, level: float
) -> tuple[Indices, Indices]:
    """The same from draws × items of any errors, and the standard errors of their differences.

    Decided pairs leave the maximum that gives the critical value (Romano and Wolf 2005).
    """
    ratios, beats = (signal[:, None] - signal) / pair_se, np.zeros(pair_se.shape, bool)
    while True:
        maxima = np.zeros(len(errors))
        for j, is_open in enumerate(~beats):
            of_pairs = (errors[:, [j]] - errors[:, is_open]) / pair_se[j, is_open]
            maxima = np.maximum(maxima, of_pairs.max(axis=1))
        decided = ~beats & (ratios > np.quantile(maxima, level))
        if not decided.any():
            return 1 + beats.sum(axis=0), len(signal) - beats.sum(axis=1)
        beats |= decided


def largest_ratios(se: Floats, rng: Generator, draws: range) -> Floats:
    """For each draw of the errors, the largest of their standardised differences."""
    standard = rng.standard_normal((len(draws), len(se)))
    order = np.argpartition(standard, [_EXTREMES, -_EXTREMES], axis=1)
    high, low = order[:, -_EXTREMES:, None], order[:, None, :_EXTREMES]
    rows = np.arange(len(draws))[:, None, None]
    differences = standard[rows, high] * se[high] - standard[rows, low] * se[low]
    largest: Floats = (differences / np.hypot(se[high], se[low])).max(axis=(1, 2))
    return largest


def count_beaten(signal: Floats, se: Floats, critical: float) -> Indices:
    """How many items each item beats. Rounding can only lower the count."""
    variances, beaten = se**2, np.zeros(len(signal), np.intp)
    bins = np.floor(np.log(variances) / np.log(_VARIANCE_STEP))
    for of_bin in np.unique(bins):
        rivals = bins == of_bin
        margins = critical * np.sqrt(variances + variances[rivals].max())
        beaten += np.searchsorted(np.sort(signal[rivals]), signal - margins)
    return beaten
