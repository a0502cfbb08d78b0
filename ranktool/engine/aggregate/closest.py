"""The order whose total distance to the lists is least."""

from typing import Literal

import numpy as np
from numpy.random import Generator

from ranktool.engine.aggregate.borda import Unlisted, extended_ranks
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.distinct import weighted_lists
from ranktool.rankings import Floats, Indices, Rankings

# The defaults of CEMC in TopKLists.
_TIE_PENALTY = 0.5  # for a pair that a list does not order
_SAMPLES_PER_ITEM, _ELITE_SHARE, _STEP_SIZE = 50, 0.1, 0.5
_LEAST_GAIN, _STEADY_ROUNDS = 1, 5  # stop after so many rounds in a row that gain less

_MOST_ROUNDS = 500  # a guard that TopKLists lacks


def footrule(rankings: Rankings, *, unlisted: Unlisted) -> Consensus:
    """The exact optimum of Spearman's footrule, as an assignment (Dwork and others 2001)."""
    from scipy.optimize import linear_sum_assignment

    lists = weighted_lists(rankings)
    costs = footrule_costs(lists.rankings, lists.counts, unlisted)
    items, positions = linear_sum_assignment(costs)
    return _by_position(positions[lists.of_item], float(costs[items, positions].sum()))


def cemc(
    rankings: Rankings,
    *,
    distance: Literal["kendall", "footrule"],
    unlisted: Unlisted,
    rng: Generator,
) -> Consensus:
    """The best order that a cross-entropy search finds."""
    lists = weighted_lists(rankings)
    is_pairwise = distance == "kendall"
    costs = (
        kendall_costs(lists.rankings, lists.counts)
        if is_pairwise
        else footrule_costs(lists.rankings, lists.counts, unlisted)
    )
    positions, least, converged = _cross_entropy_search(costs, is_pairwise, rng)
    return _by_position(positions[lists.of_item], least, converged=converged)


def footrule_costs(rankings: Rankings, weights: Floats, unlisted: Unlisted) -> Floats:
    """The cost of each item at each position.

    A list that assessed only some items has its ranks spread over all the positions.
    """
    ranks = extended_ranks(rankings, unlisted) * (rankings.total + 1) / (rankings.extent + 1)
    positions = np.arange(1, len(ranks) + 1)
    costs = np.zeros((len(ranks), len(ranks)))
    for column, weight in zip(ranks.T, weights, strict=True):
        assessed = ~np.isnan(column)
        costs[assessed] += weight * np.abs(column[assessed, None] - positions)
    return costs


def kendall_costs(rankings: Rankings, weights: Floats) -> Floats:
    """The cost of putting the row item before the column item."""
    ranks = rankings.mid_ranks
    costs = np.zeros((len(ranks), len(ranks)))
    for column, weight in zip(ranks.T, weights, strict=True):
        costs += weight * np.select(
            [column[:, None] > column, column[:, None] < column], [1, 0], _TIE_PENALTY
        )
    return costs


def _by_position(positions: Indices, distance: float, *, converged: bool = True) -> Consensus:
    places = (positions + 1).astype(float)
    return Consensus(score=places, keys=places, distance=distance, converged=converged)


def _cross_entropy_search(
    costs: Floats, is_pairwise: bool, rng: Generator
) -> tuple[Indices, float, bool]:
    """Each item's position from 0, the distance, and whether the search settled.

    Lin and Ding's (2009) order-explicit algorithm, then a local search from its best order.
    """
    from ranktool.engine.aggregate.search_kernels import distances, draw_orders, polish

    count = len(costs)
    size = _SAMPLES_PER_ITEM * count
    elite_size = round(_ELITE_SHARE * size)
    chances = np.full((count, count), 1 / count)  # positions × items
    kept, kept_distances = np.empty((0, count), np.intp), np.empty(0)
    threshold, steady_rounds = np.inf, 0
    for _ in range(_MOST_ROUNDS):
        fresh = draw_orders(chances, rng.random((size - len(kept), count)))
        orders = np.vstack([kept, fresh])
        found = np.append(kept_distances, distances(fresh, costs, is_pairwise))
        best = np.argsort(found, kind="stable")[:elite_size]
        kept, kept_distances = orders[best], found[best]
        steady_rounds = steady_rounds + 1 if threshold - kept_distances[-1] < _LEAST_GAIN else 0
        threshold = kept_distances[-1]
        if steady_rounds == _STEADY_ROUNDS:
            break
        elite = orders[found <= threshold]
        counts = np.bincount((elite + count * np.arange(count)).ravel(), minlength=count**2)
        chances += _STEP_SIZE * (counts.reshape(count, count) / len(elite) - chances)
    polish(kept[0], costs, is_pairwise)
    least = float(distances(kept[:1], costs, is_pairwise)[0])
    return np.argsort(kept[0]), least, steady_rounds == _STEADY_ROUNDS
