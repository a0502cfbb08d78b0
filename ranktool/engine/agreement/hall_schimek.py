"""Hall and Schimek's estimate of the top-k length, with the conventions of TopKLists."""

import math
from dataclasses import dataclass
from itertools import permutations

import numpy as np
from numpy.random import Generator

from ranktool.engine.canonical import canonical_order
from ranktool.rankings import Floats, Indices, Mask, Rankings

_CONSTANT, _STRIDE = 0.251, 1.2  # C and r, as in TopKLists
_MOST_STAGES = 1000  # scans that settle do so within a dozen
_USUAL_WINDOW = 10  # as in TopKLists' own example
_TOP, _FARTHEST = 100, 50  # the positions, and the distances, from which a distance is chosen


@dataclass(frozen=True, kw_only=True)
class HallSchimek:
    distance: int
    window: int
    lengths: Floats  # k for each reference list and other list; NaN where there is no estimate
    disagreements: Floats  # the share of zeros near the top of the streams, by distance
    top: int

    def longest(self, lists: Indices | slice = slice(None)) -> float:
        return float(np.fmax.reduce(self.lengths[lists][:, lists], axis=None))


def default_window(shortest: int) -> int:
    return max(2, min(_USUAL_WINDOW, shortest // 2))


def hall_schimek(
    rankings: Rankings, distance: int | None, window: int | None, rng: Generator
) -> HallSchimek:
    """The length k of the agreeing top for each ordered pair of lists, all longer than `window`."""
    lists, shortest = len(rankings.lists), int(rankings.listed.min())
    window = window or default_window(shortest)
    places = _untied(rankings, rng)
    orders = [np.argsort(places[j])[: rankings.listed[j]] for j in range(lists)]

    def gaps(a: int, b: int, depth: int | None = None) -> Floats:
        rows = orders[a][:depth]
        apart: Floats = np.abs(places[b, rows] - places[a, rows])
        return apart

    pairs = list(permutations(range(lists), 2))
    top = min(_TOP, shortest)
    near_top = np.sort([gaps(a, b, top) for a, b in pairs], axis=None)
    distances = np.arange(max(distance or 0, min(_FARTHEST, max(2, rankings.total // 5))) + 1)
    disagreements = 1 - np.searchsorted(near_top, distances, "right") / len(near_top)
    distance = _bend(disagreements) if distance is None else distance
    lengths = np.full((lists, lists), np.nan)
    for a, b in pairs:
        lengths[a, b] = top_length(gaps(a, b) <= distance, window)
    return HallSchimek(
        distance=distance, window=window, lengths=lengths, disagreements=disagreements, top=top
    )


def top_length(stream: Mask, window: int) -> float:
    """Where a stream of agreements turns to noise; NaN if the scans never settle."""
    length = len(stream)
    if stream.all():
        return length
    high = 0.5 + math.sqrt(_CONSTANT * math.log10(window) / window)
    sums = np.concatenate([[0], stream.cumsum()])
    stops: list[int] = []
    windows: list[int] = []
    j = 1
    while len(stops) < _MOST_STAGES:
        while j + window - 1 < length and (sums[j + window - 1] - sums[j - 1]) / window > high:
            j += 1
        stops.append(j)
        windows.append(window)
        if len(stops) >= 5 and stops[-2:] == stops[-4:-2]:
            return min(math.ceil(stops[-3] + windows[-2] / 2), length)
        stride = math.floor(_STRIDE * window)
        j += stride - 1
        while (
            j >= window and (sums[min(j, length)] - sums[min(j - window, length)]) / window <= high
        ):
            j -= 1
        stops.append(j)
        if j <= stride:
            while window and j - _STRIDE * window <= 1:
                window -= 1
        if window <= 1:
            break
        j -= math.floor(_STRIDE * window) - 1
    return math.nan


def _untied(rankings: Rankings, rng: Generator) -> Floats:
    """Positions, lists × items, with ties in a seeded order and infinity where not listed."""
    keys = np.where(rankings.ranked, rankings.first, np.inf)
    if rankings.tied.any():
        keys[np.ix_(*canonical_order(rankings))] += rng.random(keys.shape) / 2
    return np.where(rankings.ranked, keys.argsort(axis=0).argsort(axis=0) + 1, np.inf).T


def _bend(disagreements: Floats) -> int:
    """The distance at which the curve lies farthest below its chord."""
    chord = np.linspace(disagreements[0], disagreements[-1], len(disagreements))
    return int(np.argmax(chord - disagreements))
