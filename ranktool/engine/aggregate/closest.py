"""The order whose total distance to the lists is least."""

import numpy as np
from numpy.random import Generator

from ranktool.engine.aggregate.borda import extended_ranks, list_weights
from ranktool.options.unlisted import Unlisted
from ranktool.rankings import Floats, Indices, Rankings

MOST_ASSIGNED, MOST_SEARCHED = 5000, 150

_TIE_PENALTY = 0.5
_SAMPLES_AN_ITEM, _ELITE, _STEP = 50, 0.1, 0.5
_STEADY_ROUNDS, _MOST_ROUNDS = 5, 500


def footrule_costs(rankings: Rankings, unlisted: Unlisted) -> Floats:
    """The cost of each item at each position.

    A list that assessed only some items has its ranks spread over all the positions.
    """
    ranks = extended_ranks(rankings, unlisted) * (rankings.total + 1) / (rankings.extent + 1)
    positions = np.arange(1, len(ranks) + 1)
    costs = np.zeros((len(ranks), len(ranks)))
    for column, weight in zip(ranks.T, list_weights(rankings), strict=True):
        assessed = ~np.isnan(column)
        costs[assessed] += weight * np.abs(column[assessed, None] - positions)
    return costs


def kendall_costs(rankings: Rankings) -> Floats:
    """The cost of putting the row item before the column item."""
    ranks = rankings.mid_ranks
    costs = np.zeros((len(ranks), len(ranks)))
    for column, weight in zip(ranks.T, list_weights(rankings), strict=True):
        costs += weight * np.select(
            [column[:, None] > column, column[:, None] < column], [1, 0], _TIE_PENALTY
        )
    return costs


def assignment(costs: Floats) -> tuple[Indices, float]:
    """The exact optimum: each item's position from 0, and the distance."""
    from scipy.optimize import linear_sum_assignment

    items, positions = linear_sum_assignment(costs)
    return positions, float(costs[items, positions].sum())


def cross_entropy(costs: Floats, is_pairwise: bool, rng: Generator) -> tuple[Indices, float]:
    """Lin and Ding's order-explicit search, then a local one from its best order."""
    from ranktool.engine.aggregate.search_kernels import distances, draw_orders, polish

    count = len(costs)
    size = _SAMPLES_AN_ITEM * count
    elite_size = round(_ELITE * size)
    chances = np.full((count, count), 1 / count)  # positions × items
    kept, kept_scores = np.empty((0, count), np.intp), np.empty(0)
    bar, steady = np.inf, 0
    for _ in range(_MOST_ROUNDS):
        fresh = draw_orders(chances, rng.random((size - len(kept), count)))
        orders = np.vstack([kept, fresh])
        scores = np.append(kept_scores, distances(fresh, costs, is_pairwise))
        best = np.argsort(scores, kind="stable")[:elite_size]
        kept, kept_scores = orders[best], scores[best]
        steady, bar = steady + 1 if bar - kept_scores[-1] < 1 else 0, kept_scores[-1]
        if steady == _STEADY_ROUNDS:
            break
        elite = orders[scores <= bar]
        counts = np.bincount((elite + count * np.arange(count)).ravel(), minlength=count**2)
        chances += _STEP * (counts.reshape(count, count) / len(elite) - chances)
    polish(kept[0], costs, is_pairwise)
    return np.argsort(kept[0]), float(distances(kept[:1], costs, is_pairwise)[0])
