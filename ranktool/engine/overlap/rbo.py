"""Rank-biased overlap (Webber and others 2010), with ties as in Corsi and Urbano's variant a."""

import math

import numpy as np

from ranktool.engine.overlap.shared import expected_shared
from ranktool.engine.pairs import pair_matrices
from ranktool.rankings import Floats, Indices, Positions, Rankings

MEASURES = ("rbo_extrapolated", "rbo_min", "rbo_max")

_NEGLIGIBLE = 1e-18  # a depth's weight below this cannot change a double


def rbo_matrices(rankings: Rankings, persistence: float) -> dict[str, Floats]:
    """Each measure as lists × lists."""
    matrices = pair_matrices(rankings, lambda a, b: rbo(rankings, a, b, persistence))
    return dict(zip(MEASURES, matrices, strict=True))


def rbo(rankings: Rankings, a: int, b: int, p: float) -> tuple[float, float, float]:
    """The extrapolated overlap at persistence p, and its bounds however the lists continue."""
    pair = sorted((a, b), key=lambda j: rankings.listed[j])
    short, long = map(int, rankings.listed[pair])
    if not short:
        return math.nan, math.nan, math.nan
    first, last = rankings.first[:, pair], rankings.last[:, pair]
    ranked = (first > 0) & (first <= [short, long])
    in_both = ranked[:, 0] & ranked[:, 1]
    common = int(in_both.sum())
    horizon = math.ceil(math.log(_NEGLIGIBLE) / math.log(p))
    d = np.arange(1, min(long, horizon) + 1)
    near = in_both & (first.max(axis=1) <= len(d))
    overlap = expected_shared(first[near], last[near], 2, len(d))
    at_short = overlap[min(short, len(d)) - 1] / min(short, len(d))
    unseen = np.maximum(d - short, 0)  # items of the short list that are not shown
    only_long = ranked[:, 1] & ~in_both
    most, typical = _unmatched(first[only_long, 1], last[only_long, 1], d, unseen)
    weights = np.append((1 - p) * p ** (d - 1.0), p ** len(d))  # the last is for all deeper
    beyond = (common + (long - short) * at_short) / long
    extrapolated = np.average(
        np.append((overlap + unseen * at_short * typical) / d, beyond), weights=weights
    )
    # Past the long list, at worst nothing more is shared; at best each step adds two matches.
    least_tail = common * max(0, -math.log1p(-p) - (p**d / d).sum()) * (1 - p) / p
    union = long + short - common
    deeper = np.arange(long + 1, min(union, horizon) + 1)
    most_tail = ((2 * deeper - union) / deeper * (1 - p) * p ** (deeper - 1.0)).sum() + p**union
    least = weights[:-1] @ (overlap / d) + (least_tail if long < horizon else 0)
    return float(extrapolated), least, min(1, weights[:-1] @ ((overlap + most) / d) + most_tail)


def _unmatched(
    first: Positions, last: Positions, d: Indices, unseen: Indices
) -> tuple[Floats, Floats]:
    """What the items that only the long list names may add to the overlap at each depth d.

    First the most, if the short list's `unseen` next items all match; then the mean for one match.
    """
    if not len(first):
        return np.zeros(len(d)), np.zeros(len(d))
    first, last = np.sort(first), np.sort(last)
    whole, begun = np.searchsorted(last, d, "right"), np.searchsorted(first, d, "right")
    share = ((d - first[begun - 1] + 1) / (last[begun - 1] - first[begun - 1] + 1)).clip(0, 1)
    most = np.minimum(unseen, whole) + share * (unseen - whole).clip(0, begun - whole)
    return most, (whole + share * (begun - whole)) / np.maximum(begun, 1)
