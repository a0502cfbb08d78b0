"""Rank-biased overlap (Webber and others 2010), with ties as in Corsi and Urbano's variant a.

At a depth d, at most one tie of a list is partly within d. So the chance that an item is within d
is (1 − share) × [its tie has ended] + share × [its tie has begun], with one share for the list.
"""

import math
from typing import NamedTuple

import numpy as np

from ranktool.rankings import Floats, Indices, Mask, Positions, Rankings

MEASURES = ("rbo_extrapolated", "rbo_min", "rbo_max")

_NEGLIGIBLE = 1e-18  # a depth's weight below this cannot change a double


class _Lists(NamedTuple):
    """Arrays with a column for each list."""

    listed: Indices
    ranked: Mask  # items × lists, as are the next two
    first: Positions
    last: Positions
    shares: Floats  # depths × lists: how much of the tie at that depth lies within it

    def take(self, lists: Indices | slice) -> "_Lists":
        cells = self.ranked[:, lists], self.first[:, lists], self.last[:, lists]
        return _Lists(self.listed[lists], *cells, self.shares[:, lists])


def rbo_matrices(rankings: Rankings, persistence: float) -> dict[str, Floats]:
    """The extrapolated overlap, and its bounds however the lists continue, as lists × lists."""
    by_length = np.argsort(rankings.listed, kind="stable")
    by_length = by_length[rankings.listed[by_length] > 0]
    shares = _shares(rankings, min(int(rankings.listed.max()), _horizon(persistence)))
    given = _Lists(rankings.listed, rankings.ranked, rankings.first, rankings.last, shares)
    lists = given.take(by_length)
    matrices = np.full((len(MEASURES), len(rankings.lists), len(rankings.lists)), np.nan)
    for count, longest in enumerate(by_length, 1):
        values = _with_the_last(lists.take(slice(count)), persistence)
        matrices[:, longest, by_length[:count]] = matrices[:, by_length[:count], longest] = values
    return dict(zip(MEASURES, matrices, strict=True))


def _horizon(p: float) -> int:
    return math.ceil(math.log(_NEGLIGIBLE) / math.log(p))


def _shares(rankings: Rankings, depth: int) -> Floats:
    """1 where no tie straddles the depth."""
    shares = np.ones((depth, len(rankings.lists)))
    is_near_tie = rankings.tied & (rankings.first <= depth)
    for j in np.flatnonzero(is_near_tie.any(axis=0)):
        first, last = (
            np.sort(ends[is_near_tie[:, j], j]) for ends in (rankings.first, rankings.last)
        )
        d = first + np.arange(len(first)) - np.searchsorted(first, first)
        shares[d[d <= depth] - 1, j] = ((d - first + 1) / (last - first + 1))[d <= depth]
    return shares


def _with_the_last(lists: _Lists, p: float) -> tuple[Floats, Floats, Floats]:
    """The measures of each list with the last one, which is the longest."""
    short, long, horizon = lists.listed, int(lists.listed[-1]), _horizon(p)
    d = np.arange(1, min(long, horizon) + 1)
    named = np.flatnonzero(lists.ranked[:, -1])
    common = lists.ranked[named].sum(axis=0)
    near = named[lists.first[named, -1] <= len(d)]
    top = _Lists(
        short, lists.ranked[near], lists.first[near], lists.last[near], lists.shares[: len(d)]
    )
    overlap, seen = _overlap(top), np.minimum(short, len(d))
    at_short = overlap[np.arange(len(short)), seen - 1] / seen
    likely = most = overlap
    if seen[0] < len(d):
        unseen = np.maximum(d - short[:, None], 0)  # items of the short list that are not shown
        at_most, typical = _unmatched(top, unseen)
        likely, most = overlap + unseen * at_short[:, None] * typical, overlap + at_most
    weights = np.append((1 - p) * p ** (d - 1.0), p ** len(d))  # the last is for all deeper
    beyond = (common + (long - short) * at_short) / long
    extrapolated = np.average(np.column_stack([likely / d, beyond]), axis=1, weights=weights)
    # Past the long list, at worst nothing more is shared; at best each step adds two matches.
    least_tail = common * max(0, -math.log1p(-p) - (p**d / d).sum()) * (1 - p) / p
    least = (overlap / d) @ weights[:-1] + (least_tail if long < horizon else 0)
    most_tail = _most_tail(long, long + short - common, p)
    return extrapolated, least, np.minimum(1, (most / d) @ weights[:-1] + most_tail)


def _overlap(top: _Lists) -> Floats:
    """Lists × depths: the items shared with the last list, averaged over the orders of the ties."""
    shares = top.shares.T
    sides = [(top.first, shares), (top.last, 1 - shares)]
    overlap = np.zeros(shares.shape)
    for own, own_share in sides:
        for other, other_share in sides:
            if own_share.any() and other_share[-1].any():
                in_both = _within(np.maximum(own, other[:, -1:]), top.ranked, len(top.shares))
                overlap += own_share * other_share[-1] * in_both
    return overlap


def _unmatched(top: _Lists, unseen: Indices) -> tuple[Floats, Floats]:
    """What the items that only the long list names may add to the overlap at each depth.

    First the most, if the short list's `unseen` next items all match; then the mean for one match.
    """
    share = top.shares[:, -1]
    begun, whole = (
        _within(ends[:, -1:], ~top.ranked, len(share)) for ends in (top.first, top.last)
    )
    most = np.minimum(unseen, whole) + share * (unseen - whole).clip(0, begun - whole)
    return most, (whole + share * (begun - whole)) / np.maximum(begun, 1)


def _within(positions: Positions, counted: Mask, depth: int) -> Indices:
    """Lists × depths: how many of the `counted` cells have their position within the depth."""
    lists, width = counted.shape[1], depth + 1
    bins = np.where(counted & (positions <= depth), positions, 0) + width * np.arange(lists)
    counts = np.bincount(bins.ravel(), minlength=lists * width).reshape(lists, width)
    return counts[:, 1:].cumsum(axis=1)


def _most_tail(long: int, union: Indices, p: float) -> Floats:
    """The weighted agreement past the long list: (2d − union)/d until that is 1."""
    d = np.arange(long + 1, min(int(union.max()), _horizon(p)) + 1)
    weights, steps = (1 - p) * p ** (d - 1.0), np.minimum(union - long, len(d))
    plain, over_depth = (np.append(0, terms.cumsum())[steps] for terms in (weights, weights / d))
    tail: Floats = 2 * plain - union * over_depth + p**union
    return tail
