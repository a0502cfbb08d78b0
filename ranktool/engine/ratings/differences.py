"""Which items differ, by all the games and not only their own meetings."""

from dataclasses import replace

import numpy as np
from scipy.special import stdtr

from ranktool.engine.contrast.pairwise import PairTests
from ranktool.engine.p_values import holm
from ranktool.engine.ratings.checks import linked_groups
from ranktool.engine.ratings.errors import Errors, of_gaps
from ranktool.engine.replication import Replicates
from ranktool.engine.signal.simultaneous import DRAWS, simultaneous_ranks, step_down
from ranktool.rankings import Floats, Indices

_MOST_IN_ALL_PAIRS = 300  # with more items, their errors are taken as independent


def wald_tests(
    errors: Errors, rows: Indices, counted: PairTests, *, of_lists: bool = False
) -> PairTests:
    """The pairs of `counted`, with Wald's tests of their strengths and Holm's correction.

    Items that no chain of games links cannot differ.
    """
    fit, a, b = errors.fit, counted.a, counted.b
    strengths, degrees = fit.strengths[rows], errors.degrees[rows]
    links = linked_groups(fit.design.pairs)[rows]
    lead = strengths[a] - strengths[b]
    # A list scores each item by itself, so their degrees add up. A voter's taste is about both.
    freedom = (np.add if of_lists else np.minimum)(degrees[a], degrees[b]).clip(max=1e9)
    p = 2 * stdtr(freedom, -np.abs(lead) / errors_of_gaps(errors, rows)[a, b])
    p = np.where(links[a] == links[b], p, 1)
    return replace(counted, lead=lead, p_value=p, p_adjusted=holm(p))


def errors_of_gaps(errors: Errors, rows: Indices) -> Floats:
    return np.asarray(np.sqrt(of_gaps(errors.covariance(rows)).clip(1e-300)))


def joint_ranks(
    errors: Errors, se: Floats, level: float, replicates: Replicates
) -> tuple[Indices, Indices]:
    """Each item's best and worst rank, for all the items at once (Mogstad et al. 2024)."""
    strengths = errors.fit.strengths
    if len(strengths) > _MOST_IN_ALL_PAIRS:
        return simultaneous_ranks(strengths, se, level, replicates)
    gap_se = errors_of_gaps(errors, np.arange(len(strengths)))
    return step_down(strengths, gap_se, errors.deviations(DRAWS, se, replicates), level)
