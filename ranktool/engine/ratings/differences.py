"""Which items differ, by all the games and not only their own meetings."""

import numpy as np
from scipy.special import stdtr

from ranktool.engine.ratings.errors import Errors
from ranktool.engine.replication import Replicates
from ranktool.engine.signal.simultaneous import DRAWS, simultaneous_ranks, step_down
from ranktool.rankings import Floats, Indices

_MOST_IN_ALL_PAIRS = 300  # with more items, their errors are taken as independent


def p_values(errors: Errors, rows: Indices, a: Indices, b: Indices) -> Floats:
    """Wald's test of the strengths of `rows[a]` against those of `rows[b]`."""
    strengths, degrees = errors.fit.strengths[rows], errors.degrees[rows]
    z = (strengths[a] - strengths[b]) / errors_of_gaps(errors, rows)[a, b]
    return np.asarray(2 * stdtr(np.minimum(degrees[a], degrees[b]).clip(max=1e9), -np.abs(z)))


def errors_of_gaps(errors: Errors, rows: Indices) -> Floats:
    covariance = errors.covariance(rows)
    variances = np.diag(covariance)
    return np.asarray(np.sqrt((variances[:, None] + variances - 2 * covariance).clip(1e-300)))


def joint_ranks(
    errors: Errors, se: Floats, level: float, replicates: Replicates
) -> tuple[Indices, Indices]:
    """Each item's best and worst rank, for all the items at once (Mogstad et al. 2024)."""
    strengths = errors.fit.strengths
    if len(strengths) > _MOST_IN_ALL_PAIRS:
        return simultaneous_ranks(strengths, se[:-1], level, replicates)
    gap_se = errors_of_gaps(errors, np.arange(len(strengths)))
    return step_down(strengths, gap_se, errors.deviations(DRAWS, se, replicates)[:, :-1], level)
