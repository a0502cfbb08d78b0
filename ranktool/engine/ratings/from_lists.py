"""Patchy lists as games: in each list, an item beats those below it.

Two items that seldom meet are then compared through their common rivals. Only the order within a
list counts, so the lists need no common scale.
"""

import math

import numpy as np

from ranktool.engine.ratings.fit import Fit, expected_score, fit_pairs
from ranktool.pairs import Labels, Pairs, tallies_of
from ranktool.rankings import Floats, Indices, Rankings

_MOST_GAMES, _MOST_ITEMS = 2_000_000, 300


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
