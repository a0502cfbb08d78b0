"""One-sided tests of a curve against null curves: pointwise, and over all depths at once."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Floats, Indices, run_starts

# The last 20 bits of a value are rounding error, and are overwritten with the index of its curve.
# One sort then ranks the values, and ties those that differ by less than 2e-10 of their size.
_INDEX_BITS = 20
_CELLS_A_BLOCK = 1 << 16
# In the joint test, the pointwise ranks of the shared pairs (0 is the most extreme) are multiplied
# by this. That curve varies more from depth to depth, and would otherwise use up most of the level.
# The power table of benchmarks/validation/null.py compares it with a factor of 1.
SHARED_RANK_FACTOR = 4


@dataclass(frozen=True, kw_only=True)
class Band:
    """A curve beside its null curves. Arrays are by depth, and infinite where no item has entered."""

    observed: Floats
    lower: Floats  # the pointwise band
    median: Floats
    upper: Floats
    p_value: Floats  # pointwise
    envelope: Floats  # a curve that passes it at any depth is significant over all the depths
    p_global: float  # of the global rank envelope test
    p_largest_deviation: float  # of the largest standardised distance below the null curves' mean


def joint_bands(low: Floats, high: Floats, level: float) -> tuple[Band, Band, float]:
    """The bands of curves that are extreme when low and when high, and one p-value for both.

    That p-value is the same test on the two curves laid end to end (Mrkvička, Myllymäki and
    Hahn 2017), so it keeps its level however they are related.
    """
    ceiling = high.max(axis=0)
    low_band, low_ranks = band_and_ranks(low, level)
    flipped, high_ranks = band_and_ranks(ceiling - high, level)
    high_band = replace(
        flipped,
        observed=high[0].copy(),
        lower=ceiling - flipped.upper,
        median=ceiling - flipped.median,
        upper=ceiling - flipped.lower,
        envelope=ceiling - flipped.envelope,
    )
    extremeness = _extreme_rank_lengths(np.vstack([low_ranks, SHARED_RANK_FACTOR * high_ranks]), 0)
    return low_band, high_band, float((extremeness <= extremeness[0]).mean())


def band_and_ranks(curves: Floats, level: float) -> tuple[Band, NDArray[np.int32]]:
    """`curves` is curves × depths, the observed one first. Low values are the extreme ones."""
    count, depths = curves.shape
    tail = max(1, math.floor(count * (1 - level) / 2 + 1e-9))
    wanted = np.array([tail, count // 2, count - tail]) - 1  # among the null curves alone
    ranks = np.empty((depths, count), np.int32)
    quantiles, p_value = np.empty((depths, 3)), np.empty(depths)
    deviations = np.full(count, -np.inf)
    step = max(1, _CELLS_A_BLOCK // count)
    for start in range(0, depths, step):
        block = slice(start, start + step)
        values = np.ascontiguousarray(curves[:, block].T)
        order, doubled, at_or_below = _ranked(values)
        ranks[block], p_value[block] = doubled, at_or_below / count
        places = wanted + (wanted >= np.argmin(order, axis=1)[:, None])
        quantiles[block] = np.take_along_axis(values, np.take_along_axis(order, places, 1), 1)
        deviations = np.maximum(deviations, _deviations(values).max(axis=0))
    allowed = count - math.floor(level * count + 1e-9)  # curves that may leave the envelope
    extremeness = _extreme_rank_lengths(ranks, allowed)
    critical = np.sort(extremeness)[allowed]
    band = Band(
        observed=curves[0].copy(),
        lower=quantiles[:, 0],
        median=quantiles[:, 1],
        upper=quantiles[:, 2],
        p_value=p_value,
        envelope=curves.min(axis=0, where=(extremeness >= critical)[:, None], initial=np.inf),
        p_global=float((extremeness <= extremeness[0]).mean()),
        p_largest_deviation=float((deviations >= deviations[0] - 1e-9).mean()),
    )
    return band, ranks


def _ranked(values: Floats) -> tuple[Indices, NDArray[np.int32], Indices]:
    """For each row: its order, twice its mid-ranks, and how many are at or below its first."""
    places = np.arange(values.shape[1])
    keys = (values.view(np.int64) + (1 << _INDEX_BITS - 1)) >> _INDEX_BITS
    at_or_below = np.count_nonzero(keys <= keys[:, :1], axis=1)
    keys = np.sort(keys << _INDEX_BITS | places)
    order, keys = keys & (1 << _INDEX_BITS) - 1, keys >> _INDEX_BITS
    doubled = np.tile(2 * places.astype(np.int32), (len(values), 1))
    if (rows := (keys[:, 1:] == keys[:, :-1]).any(axis=1)).any():
        tied = keys[rows]
        doubled[rows] = run_starts(tied) + places[-1] - run_starts(tied[:, ::-1])[:, ::-1]
    ranks = np.empty_like(doubled)
    ranks.reshape(-1)[order + len(places) * np.arange(len(values))[:, None]] = doubled
    return order, ranks, at_or_below


def _extreme_rank_lengths(ranks: NDArray[np.int32], allowed: int) -> Indices:
    """The curves' order by their sorted pointwise ranks (Myllymäki and others); 0 is extreme.

    Curves less extreme than both the observed and the critical one all share the last place.
    """
    lowest = ranks.min(axis=0)
    rivals = np.flatnonzero(lowest <= max(lowest[0], np.sort(lowest)[allowed]))
    vectors = np.sort(np.ascontiguousarray(ranks[:, rivals].T), axis=1)
    words = vectors.astype(">u4").view(f"S{4 * len(ranks)}").ravel()  # bytes compare in order
    order = np.argsort(words)
    differs = (vectors[order[1:]] != vectors[order[:-1]]).any(axis=1)
    places = np.full(len(lowest), len(lowest))
    places[rivals[order]] = np.append(0, np.cumsum(differs))
    return places


def _deviations(values: Floats) -> Floats:
    """How many SDs each value lies below its depth's mean. An empty set counts as the worst."""
    if values.max() == np.inf:
        worst = values.max(axis=1, where=values < np.inf, initial=0, keepdims=True)
        values = np.minimum(values, 2 * worst + 1)
    below = values.mean(axis=1, keepdims=True) - values
    spread = np.sqrt(np.einsum("dc,dc->d", below, below) / values.shape[1])
    scaled: Floats = below / np.maximum(spread, 1e-6)[:, None]
    return scaled
