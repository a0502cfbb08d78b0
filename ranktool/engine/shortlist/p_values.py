"""For each item, the share of the items that would stand as high without being high.

That is counted in two ways, and the larger is taken. Shuffling each list is too weak a null for
real noise, as a noisy item is far out in every list, at either end. Turning half of the lists
upside down keeps how far out each item is, and cancels what the lists agree on.
"""

import math
from itertools import combinations

import numpy as np
from numpy.random import Generator

from ranktool.engine.p_values import q_values
from ranktool.engine.shortlist.logit_sums import SMALLEST_P, LogitSums
from ranktool.rankings import Floats, Mask, Rankings, sorting_order

_MOST_TURNS = 20
_SURE = 0.05  # the q-value of an item that is taken to be real


def p_values(rankings: Rankings, rng: Generator) -> Floats:
    """2 × rows: for standing high, and for standing low. The lists must be independent."""
    turns = _turns(len(rankings.lists), rng)
    found = _p_values(rankings, turns, np.zeros(len(rankings.first), bool))
    # Real items fill the outer places, which a shuffle would hand to false ones. So count again.
    is_real = np.any([q_values(p, rankings.total) <= _SURE for p in found], axis=0)
    return _p_values(rankings, turns, is_real) if is_real.any() else found


def _p_values(rankings: Rankings, turns: Floats, is_real: Mask) -> Floats:
    logits = LogitSums(rankings, is_real)
    sums, lists = logits.centred.sum(axis=1), logits.assessed.sum(axis=1)
    # A shared bottom lifts all the other items, so an item must stand above the median one.
    lifts = sums[lists > 0] / lists[lists > 0]
    lift = 0 if rankings.unseen > len(sums) else np.median(lifts)
    shifted = sums - max(lift, 0) * lists, sums - min(lift, 0) * lists
    turned = logits.centred @ turns
    upper, lower = logits.tails(np.column_stack([*shifted, turned, -turned]))
    observed, by_turning = np.array([upper[:, 0], lower[:, 1]]), upper[:, 2:]

    # A turned sum may fall between two that a shuffle can give, and get the higher one's chance.
    limits = np.maximum(observed * (1 - 1e-6), SMALLEST_P)
    # An item that stands out as it is, such as one that tops only the unturned lists, is not false.
    excused = np.maximum(by_turning, observed.min(axis=0)[:, None])
    counts = _as_small(by_turning, limits) - _as_small(excused, limits)
    larger = np.maximum(observed, counts / (by_turning.shape[1] * rankings.total))
    return np.array([_rising_with(p, own) for p, own in zip(observed, larger, strict=True)])


def _turns(lists: int, rng: Generator) -> Floats:
    """Lists × turns: −1 for the half of the lists that are turned, and 1 for the others."""
    if lists > _MOST_TURNS or math.comb(lists, lists // 2) > _MOST_TURNS:
        signs = np.where(np.arange(lists) < lists // 2, -1.0, 1.0)
        return rng.permuted(np.tile(signs[:, None], _MOST_TURNS), axis=0)
    halves = combinations(range(lists), lists // 2)
    return np.transpose([np.where(np.isin(range(lists), half), -1.0, 1.0) for half in halves])


def _as_small(values: Floats, limits: Floats) -> Floats:
    """How many of the values are at or below each limit."""
    counts, order = np.empty(limits.size), sorting_order(limits.ravel())  # in order, for the cache
    counts[order] = np.searchsorted(np.sort(values, axis=None), limits.ravel()[order], "right")
    return counts.reshape(limits.shape)


def _rising_with(keys: Floats, values: Floats) -> Floats:
    order = sorting_order(keys)
    rising = np.empty_like(values)
    rising[order] = np.maximum.accumulate(values[order])
    return rising
