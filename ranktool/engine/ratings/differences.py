"""Which items differ, by all the games and not only their own meetings.

Patchy lists count as games too: in each list, an item beats those below it. Two items that seldom meet
are then compared through their common rivals. Only the order within a list counts, so the lists need
no common scale.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.special import stdtr

from ranktool.engine.contrast.pairwise import PairTests
from ranktool.engine.p_values import holm
from ranktool.engine.ratings.checks import linked_groups
from ranktool.engine.ratings.errors import Errors, of_gaps
from ranktool.engine.ratings.fit import Fit, expected_score, fit_pairs
from ranktool.engine.replication import Replicates
from ranktool.engine.signal.simultaneous import DRAWS, simultaneous_ranks, step_down
from ranktool.pairs import Labels, Pairs, tallies_of
from ranktool.rankings import Floats, Indices, Rankings

_MOST_IN_ALL_PAIRS = 300  # with more items, their errors are taken as independent
_MOST_GAMES, _MOST_ITEMS = 2_000_000, 300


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
    p = 2 * stdtr(freedom, -np.abs(lead) / _errors_of_gaps(errors, rows)[a, b])
    p = np.where(links[a] == links[b], p, 1)
    return replace(counted, lead=lead, p_value=p, p_adjusted=holm(p))


def _errors_of_gaps(errors: Errors, rows: Indices) -> Floats:
    return np.asarray(np.sqrt(of_gaps(errors.covariance(rows)).clip(1e-300)))


def joint_ranks(
    errors: Errors, se: Floats, level: float, replicates: Replicates
) -> tuple[Indices, Indices]:
    """Each item's best and worst rank, for all the items at once (Mogstad et al. 2024)."""
    strengths = errors.fit.strengths
    if len(strengths) > _MOST_IN_ALL_PAIRS:
        return simultaneous_ranks(strengths, se, level, replicates)
    gap_se = _errors_of_gaps(errors, np.arange(len(strengths)))
    return step_down(strengths, gap_se, errors.deviations(DRAWS, se, replicates), level)


def most_fitted(rankings: Rankings) -> int:
    """How many of the leading items can be fitted in about a second."""
    return min(math.isqrt(2 * _MOST_GAMES // len(rankings.lists)), _MOST_ITEMS)


def expected_ranks(fit: Fit) -> Floats:
    """In a list that had all the fitted items."""
    ranks: Floats = 0.5 + expected_score(fit.strengths - fit.strengths[:, None]).sum(axis=1)
    return ranks


def fit_lists(rankings: Rankings, rows: Indices) -> Fit:
    """The ratings of these rows, in their order. The games of a list are one category."""
    ranks, is_below = rankings.mid_ranks[rows], rankings.below_cut[rows]
    a, b = np.triu_indices(len(rows), 1)
    gaps = ranks[b] - ranks[a]
    pair, lists = np.nonzero(~np.isnan(gaps) & ~(is_below[a] & is_below[b]))
    tallies = tallies_of((1 + np.sign(gaps[pair, lists])) / 2)

    def games(weights: Floats) -> Pairs:
        *counts, undecided = tallies * weights[lists]
        return Pairs(
            items=rankings.items[rows],
            first=a[pair].astype(np.int32),
            second=b[pair].astype(np.int32),
            counts=np.column_stack(counts),
            undecided=undecided,
            is_neutral=np.ones(len(pair), bool),
            has_sides=False,
            labels={"category_column": Labels(lists.astype(np.int32), [*rankings.lists])},
        )

    # One lucky score wins many games. Against m close rivals, an item's points vary (m + 2)/3
    # times as much as in independent games, so each game counts for that much less.
    sizes = (~np.isnan(ranks)).sum(axis=0)
    rough = fit_pairs(games(3 / (sizes + 1)))
    expected = expected_score(rough.design.log_odds(rough.parameters))
    rivals = np.bincount(lists, 8 * expected * (1 - expected), len(sizes)) / np.maximum(sizes, 1)
    weights = np.minimum(3 / (rivals + 2), 1)
    return fit_pairs(games(weights), start=rough)
