"""Agreement that is only some items being noisy.

Such items are far out in every list, so two lists share their tops beyond chance. But one list's
top then shares as much with the other's bottom, which real agreement empties. Where that shows, the
lists must share more between like ends than between unlike ones.
"""

import math

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, stdtr

from ranktool.engine.canonical import canonical, canonical_order
from ranktool.engine.p_values import q_values
from ranktool.engine.shortlist.p_values import p_values
from ranktool.rankings import Floats, Rankings

_END = 0.1  # of a list
_EVIDENT, _OPPOSED = 2.0, 3.0  # standard errors
_MOST_LISTS, _ENOUGH_ITEMS = 200, 10


def p_beyond_noise(given: Rankings, rng: Generator) -> float | None:
    """The p-value of like ends against unlike ones; None if no items are shown to be noisy.

    Lists with no bottom tell nothing here.
    """
    has_bottom = given.extent - given.listed <= 1
    lists = np.flatnonzero(has_bottom)
    if len(lists) > _MOST_LISTS:
        order = canonical_order(given)[1]
        lists = order[has_bottom[order]][:_MOST_LISTS]
    if len(lists) < 2 or (z := _like_over_unlike(given.take(lists=lists))) is None:
        return None
    # With few lists the pairs tell little. Ten items that stand out from turned lists suffice too.
    q = np.sort(q_values(p_values(canonical(given), rng)[0], given.total))
    return min(_p_of_pairs(z, len(lists)), float(q[:_ENOUGH_ITEMS][-1]))


def _like_over_unlike(rankings: Rankings) -> Floats | None:
    """For each pair of lists, in standard errors if each item's end were a coin toss."""
    shares, assessed = (rankings.mid_ranks - 0.5) / rankings.extent, rankings.assessed.astype(float)
    top, bottom = (np.nan_to_num(np.log(_END / u).clip(0)) for u in (shares, 1 - shares))
    items = np.maximum(assessed.T @ assessed, 1)

    def by_chance(one: Floats, other: Floats) -> Floats:
        expected: Floats = (one.T @ assessed) * (assessed.T @ other) / items
        return expected

    def excess(one: Floats, other: Floats) -> Floats:
        return one.T @ other - by_chance(one, other)

    tops, bottoms, crossed = excess(top, top), excess(bottom, bottom), excess(top, bottom)
    squares = top**2 + bottom**2
    # Noise fills all four corners. Agreement fills two, and so does a list that is upside down.
    least = np.triu(np.minimum(tops + bottoms, crossed + crossed.T), 1).sum()
    is_evident = least > _EVIDENT * math.sqrt(np.triu(by_chance(squares, squares), 1).sum() / 2)
    if not is_evident or min(np.triu(tops, 1).sum(), np.triu(bottoms, 1).sum()) <= 0:
        return None
    variances = squares.T @ squares
    pairs = np.triu(variances > 0, 1)
    z: Floats = (tops + bottoms - crossed - crossed.T)[pairs] / np.sqrt(variances[pairs])
    return z


def _p_of_pairs(z: Floats, lists: int) -> float:
    """Items that move together make whole pairs of lists alike or opposed, which scatters the z."""
    pairs, total = len(z), z.sum() / math.sqrt(len(z))
    of_all = ndtr(-total)
    if pairs > 1 and z.std() > 0:
        of_all = max(of_all, stdtr(pairs - 1, -total / z.std(ddof=1)))

    # Agreement among some of the lists scatters them too, but only upward. So the most opposed
    # pair shows the noise, unless by luck all the lists lean one way.
    opposed = -z.min()
    scatter = max(1, opposed if opposed > _OPPOSED else opposed / 2)
    of_some = 2 * min(ndtr(-total / scatter), pairs * ndtr(-z.max() / scatter)) + 2.0 ** (1 - lists)
    return float(min(of_all, of_some, 1))
