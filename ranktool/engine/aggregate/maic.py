"""Meta-analysis by information content (Li and others 2020), as pymaic 0.2 defines it.

Items that many lists hold score high, and lists that hold such items get a large weight. Each
list credits each of its items, and an item's score sums its best credit from each category.
"""

import math
from collections import Counter

import numpy as np
from scipy.optimize import nnls

from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.distinct import weighted_lists
from ranktool.rankings import Floats, Indices, Rankings

# As in pymaic: the largest move of a weight that counts as settled, the most rounds, and the
# least fall in credit from one position to the next.
_SETTLED, _MOST_ROUNDS, _LEAST_SLOPE = 0.01, 100, 1e-8
# The decay rates tried: from 1% over the whole list, to a curve that is over after one position.
_SLOWEST_DECAY, _FASTEST_DECAY = 0.01, 20.0
_HALVINGS = 10  # find the rate to 0.1%, which moves a credit in its sixth digit


class _Members:
    """The items that list j ranked, best first."""

    def __init__(self, rankings: Rankings, j: int) -> None:
        first = rankings.first[:, j]
        rows = np.flatnonzero((first > 0) & (first <= rankings.listed[j]))
        self.rows = rows[np.argsort(first[rows], kind="stable")]
        # Numbered from 0, so all are 0 in an unranked list.
        self.tie_group = np.unique(first[self.rows], return_inverse=True)[1]

    def shared_within_ties(self, values: Floats) -> Floats:
        """The values by position, with each replaced by the mean of its tied group."""
        means: Floats = np.bincount(self.tie_group, values) / np.bincount(self.tie_group)
        return means[self.tie_group]


def maic(rankings: Rankings) -> Consensus:
    """The scores, and each list's weight. With no categories, each list is one of its own."""
    distinct = weighted_lists(rankings)
    lists = [_Members(distinct.rankings, j) for j in range(len(distinct.rankings.lists))]
    categories, repeats = _categories(rankings, distinct.of_list)
    weights, credits = np.ones(len(lists)), [np.ones(len(members.rows)) for members in lists]
    for _ in range(_MOST_ROUNDS):
        scores = np.zeros(len(rankings.first))
        for category, times in zip(categories, repeats, strict=True):
            best = np.zeros(len(scores))
            for j in category:
                best[lists[j].rows] = np.maximum(best[lists[j].rows], credits[j])
            scores += times * best
        before, weights = weights, np.array([_weight(scores[members.rows]) for members in lists])
        if converged := bool(np.abs(weights - before).max() <= _SETTLED):
            break
        credits = [_credits(members, scores[members.rows]) for members in lists]
    return Consensus(
        score=scores[distinct.of_item],
        keys=-scores[distinct.of_item],
        list_weights=weights[distinct.of_list],
        converged=converged,
    )


def _categories(rankings: Rankings, list_of: Indices) -> tuple[list[tuple[int, ...]], list[int]]:
    """The distinct lists in each kind of category, and how many categories are of that kind."""
    members: dict[object, set[int]] = {}
    for name, j in zip(rankings.categories or range(len(list_of)), list_of.tolist(), strict=True):
        members.setdefault(name, set()).add(j)
    repeats = Counter(tuple(sorted(lists)) for lists in members.values())
    return sorted(repeats), [repeats[kind] for kind in sorted(repeats)]


def _weight(scores: Floats) -> float:
    """The root of the mean score of a list's items, and 0 for a list with none."""
    return math.sqrt(scores.mean()) if len(scores) else 0.0


def _credits(members: _Members, scores: Floats) -> Floats:
    """What a list gives each of its items: its weight, or if it is ranked, a falling curve."""
    if not members.tie_group.any():
        return np.full(len(scores), _weight(scores))
    depths = np.arange(1, len(scores) + 1)
    weights_by_depth = np.sqrt(members.shared_within_ties(scores).cumsum() / depths)
    return members.shared_within_ties(falling_curve(weights_by_depth))


def falling_curve(y: Floats) -> Floats:
    """The weighted least-squares fit of A·exp(−Br) − Cr + D at r = 0, 1, …, with A, B, C, D ≥ 0.

    A residual is divided by the number of positions from r to the end. For a given B the rest is
    linear, so only B is searched: on a grid, and then by halving the step.
    """
    r = np.arange(len(y), dtype=float)
    scale = 1 / (len(y) - r)
    target = (y + _LEAST_SLOPE * r) * scale
    design = np.column_stack([scale, -r * scale, scale])

    def fitted(log_rate: float) -> tuple[Floats, float]:
        design[:, 0] = np.exp(-math.exp(log_rate) * r) * scale
        return nnls(design, target)

    def misfit(log_rate: float) -> float:
        return fitted(log_rate)[1]

    grid = np.arange(math.log(_SLOWEST_DECAY / len(y)), math.log(_FASTEST_DECAY))
    least, log_rate = min((misfit(trial), trial) for trial in grid.tolist())
    for step in 0.5 ** np.arange(1, _HALVINGS + 1):
        neighbours = ((misfit(trial), trial) for trial in (log_rate - step, log_rate + step))
        least, log_rate = min((least, log_rate), *neighbours)
    (height, slope, level), _ = fitted(log_rate)
    curve: Floats = height * np.exp(-math.exp(log_rate) * r) - (slope + _LEAST_SLOPE) * r + level
    return curve
