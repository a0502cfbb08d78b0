"""Compiled loops over pairs of lists. A pair costs what its lists name, whatever lies below them.

Two lists are compared over the items that both assessed, ranked anew among themselves.
"""

import math
from typing import NamedTuple

import numpy as np

from ranktool.engine.compiled import compiled, in_kernels
from ranktool.rankings import Floats, Indices, Positions

# The tied and the discordant are counts of pairs of items.
SUMS = (
    "named_by_a",
    "named_by_b",
    "shared",
    "tied_in_a",
    "tied_in_b",
    "tied_in_both",
    "discordant",
    "footrule",
    "spearman",
    "pearson",
    "euclidean",
)


class Lists(NamedTuple):
    first: Positions  # lists × items
    scores: Floats  # the same, turned to have one end on top; with no item if there are none
    named: Indices  # the items above the cuts, list after list, each from its top down
    starts: Indices  # of each list in `named`; then the length of that
    in_common: Floats  # lists × lists: how many items both assessed


def pair_sums(lists: Lists, pairs: Indices, unlisted_next: bool) -> dict[str, Floats]:
    """Each of `SUMS`, for each row (a, b) of `pairs`."""
    sums, size = np.empty((len(pairs), len(SUMS))), lists.first.shape[1] + 2
    room = tuple(np.empty((3, size), np.intp)), tuple(np.empty((5, size)))
    _write_sums(lists, pairs, unlisted_next, room, sums)
    return dict(zip(SUMS, sums.T, strict=True))


@compiled
def _write_sums(
    lists: Lists,
    pairs: Indices,
    unlisted_next: bool,
    room: tuple[tuple[Indices, ...], tuple[Floats, ...]],
    sums: Floats,
) -> None:
    """The `room` is made in Python, as allocating in a kernel is slow to compile.

    Each item that either list names gets an entry, in the order of a, and the last entry stands
    for all the rest. `copies` says how many items an entry stands for.
    """
    first, named, starts = lists.first, lists.named, lists.starts
    (x, y, rows), (copies, u, v, tally, tree) = room
    for pair in range(len(pairs)):
        a, b = pairs[pair, 0], pairs[pair, 1]
        cut_a, cut_b = starts[a + 1] - starts[a] + 1, starts[b + 1] - starts[b] + 1
        n = shared = 0
        for place in range(starts[a], starts[a + 1]):
            row = named[place]
            if first[b, row] > 0:
                rows[n], n, shared = row, n + 1, shared + (first[b, row] < cut_b)
        by_a = n
        for place in range(starts[b], starts[b + 1]):
            if first[a, named[place]] >= cut_a:
                rows[n], n = named[place], n + 1
        by_b, items = shared + n - by_a, lists.in_common[a, b]
        for k in range(n):
            x[k], y[k], copies[k] = first[a, rows[k]], first[b, rows[k]], 1.0
        x[n], y[n], copies[n] = cut_a, cut_b, items - n
        entries = n + (items > n)

        tied_in_a = _mid_ranks(x, copies, entries, cut_a, tally, u)
        tied_in_b = _mid_ranks(y, copies, entries, cut_b, tally, v)
        tied_in_both, discordant = _tied_and_discordant(x, y, n, cut_b, tally, tree)
        tied_in_both += copies[n] * (copies[n] - 1) / 2
        footrule = 0.0
        for k in range(n if unlisted_next else entries):  # TopKLists leaves out the rest
            rank_a = by_a + 1.0 if unlisted_next and x[k] == cut_a else u[k]
            rank_b = by_b + 1.0 if unlisted_next and y[k] == cut_b else v[k]
            footrule += copies[k] * abs(rank_a - rank_b)
        spearman, euclidean = _correlation_and_distance(u, v, copies, entries)
        pearson, has_scores = spearman, lists.scores.shape[1] > 0 and shared == items
        for k in range(n if has_scores else 0):
            u[k], v[k] = lists.scores[a, rows[k]], lists.scores[b, rows[k]]
            has_scores = has_scores and math.isfinite(u[k]) and math.isfinite(v[k])
        if has_scores:
            pearson, euclidean = _correlation_and_distance(u, v, copies, entries)

        sums[pair, 0], sums[pair, 1], sums[pair, 2] = by_a, by_b, shared
        sums[pair, 3], sums[pair, 4], sums[pair, 5] = tied_in_a, tied_in_b, tied_in_both
        sums[pair, 6], sums[pair, 7], sums[pair, 8] = discordant, footrule, spearman
        sums[pair, 9], sums[pair, 10] = pearson, euclidean


@in_kernels
def _mid_ranks(
    keys: Indices, copies: Floats, n: int, top: int, tally: Floats, ranks: Floats
) -> float:
    """Write the mid-ranks of the first n keys, which are at most `top`. Returns the tied pairs."""
    for key in range(top + 1):
        tally[key] = 0.0
    for k in range(n):
        tally[keys[k]] += copies[k]
    tied = above = 0.0
    for key in range(top + 1):
        size = tally[key]
        tally[key] = above + (size + 1) / 2
        tied, above = tied + size * (size - 1) / 2, above + size
    for k in range(n):
        ranks[k] = tally[keys[k]]
    return tied


@in_kernels
def _tied_and_discordant(
    x: Indices, y: Indices, n: int, top: int, tally: Floats, tree: Floats
) -> tuple[float, float]:
    """The pairs that are tied in both, and those in opposite order. x ascends, and y ≤ `top`.

    `tree` is Fenwick's, and counts the y of the entries that x puts strictly earlier.
    """
    for key in range(top + 1):
        tally[key] = tree[key] = 0.0
    tied, discordant, start = 0.0, 0.0, 0
    for k in range(n):
        while x[start] < x[k]:
            key = y[start]
            tally[key], start = 0.0, start + 1
            while key > 0:
                tree[key] += 1
                key -= key & -key
        tied += tally[y[k]]
        tally[y[k]] += 1
        key = y[k] + 1
        while key <= top:
            discordant += tree[key]
            key += key & -key
    return tied, discordant


@in_kernels
def _correlation_and_distance(u: Floats, v: Floats, copies: Floats, n: int) -> tuple[float, float]:
    """Pearson's and Euclid's, over the first n entries. A constant has no correlation."""
    items = sum_u = sum_v = span_u = span_v = squares = 0.0
    for k in range(n):
        items, sum_u, sum_v = items + copies[k], sum_u + copies[k] * u[k], sum_v + copies[k] * v[k]
        squares += copies[k] * (u[k] - v[k]) * (u[k] - v[k])
        span_u = abs(u[k] - u[0]) if abs(u[k] - u[0]) > span_u else span_u
        span_v = abs(v[k] - v[0]) if abs(v[k] - v[0]) > span_v else span_v
    if span_u == 0 or span_v == 0:
        return math.nan, math.sqrt(squares)
    # Scaled so that tiny p-values can be squared, and by powers of 2, which round nothing.
    unit_u, unit_v = math.ldexp(0.5, math.frexp(span_u)[1]), math.ldexp(0.5, math.frexp(span_v)[1])
    mean_u, mean_v, uu, uv, vv = sum_u / items, sum_v / items, 0.0, 0.0, 0.0
    for k in range(n):
        du, dv = (u[k] - mean_u) / unit_u, (v[k] - mean_v) / unit_v
        uu, uv, vv = uu + copies[k] * du * du, uv + copies[k] * du * dv, vv + copies[k] * dv * dv
    return uv / math.sqrt(uu * vv), math.sqrt(squares)
