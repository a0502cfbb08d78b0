"""Compiled loops for shuffled lists: one pass over the cells for each set of lists.

`tallies` and `pair_counts` give what `below_cuts.tally` and `shared_pairs.count_pairs`
give for one set. Those stay in NumPy, as loading numba would double the time of a small `sra`.
Each kernel's arrays are made by the function before it, as allocating in a kernel is slow to compile.
"""

from typing import TypeVar

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ranktool.engine.agreement.below_cuts import Terms
from ranktool.engine.agreement.cells import Cells
from ranktool.engine.agreement.shared_pairs import Breakpoints, SharedPairs
from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats, Indices

Items = NDArray[np.uint32]  # unsigned, which spares numba a test at each look-up
Value = TypeVar("Value", bound=np.integer)

_SUM, _SQUARES, _SQUARES_BELOW, _HELD = range(4)  # the columns of an item's running sums
_ORIGIN, _ENTRY = 2, 3  # the last two, for patchy lists


def deals(listed: Indices, total: int, uniforms: Floats) -> Items:
    """Sets × cells: the item in each cell, where each list draws from `total` without replacement.

    By Fisher and Yates's shuffle. Items are numbered as they are first drawn: the others are all
    alike, so they need no memory.
    """
    items = np.empty(uniforms.shape, np.uint32)
    _deal(listed, total, uniforms, np.empty(min(total, listed.sum()), np.uint32), items)
    return items


@compiled
def _deal(listed: Indices, total: int, uniforms: Floats, pool: Items, items: Items) -> None:
    sets, cells = uniforms.shape
    for row in range(sets):
        for item in range(len(pool)):
            pool[item] = item
        drawn, start = 0, cells
        for j in range(len(listed) - 1, -1, -1):  # the longest first, whose draws are all new
            start -= listed[j]
            for place in range(listed[j]):
                pick = min(place + int(uniforms[row, start + place] * (total - place)), drawn)
                drawn += pick == drawn
                item, pool[np.uintp(pick)] = pool[np.uintp(pick)], pool[np.uintp(place)]
                items[row, np.uintp(start + place)] = pool[np.uintp(place)] = item


def tie_fills(cells: Cells, rng: Generator, sets: int, fills: int) -> Indices:
    """Sets × fills × tied cells: their positions, in random order within each tie."""
    uniforms = rng.random((sets * fills, len(cells.tie_groups)))
    shuffled = shuffled_within(cells.tied_in_order, cells.tie_groups, uniforms)
    return shuffled.reshape(sets, fills, -1)


def shuffled_within(values: NDArray[Value], groups: Indices, uniforms: Floats) -> NDArray[Value]:
    """For each row of `uniforms`, the values in random order within each run of `groups`."""
    shuffled = np.empty(uniforms.shape, values.dtype)
    _shuffle_within(values, groups, uniforms, shuffled)
    return shuffled


@compiled
def _shuffle_within(
    values: NDArray[Value], groups: Indices, uniforms: Floats, shuffled: NDArray[Value]
) -> None:
    for row in range(len(uniforms)):
        start = 0
        for cell in range(len(values)):
            start = start if groups[cell] == groups[start] else cell
            pick = np.uintp(start + int(uniforms[row, cell] * (cell - start + 1)))
            shuffled[row, cell] = shuffled[row, pick]
            shuffled[row, pick] = values[cell]


def rank_counts(uniforms: Floats) -> Indices:
    """How many shuffled full lists give each item each rank, as sets × items × ranks.

    `uniforms` is sets × lists × items.
    """
    sets, _, items = uniforms.shape
    counts = np.zeros((sets, items, items), np.intp)
    _count_ranks(uniforms, np.arange(items, dtype=np.uint32), counts)
    return counts


@compiled
def _count_ranks(uniforms: Floats, pool: Items, counts: Indices) -> None:
    sets, lists, items = uniforms.shape
    for row in range(sets):
        for j in range(lists):
            for rank in range(items):
                pick = np.uintp(rank + int(uniforms[row, j, rank] * (items - rank)))
                item, pool[pick] = pool[pick], pool[rank]
                pool[rank] = item
                counts[row, item, rank] += 1


def entries_and_variances(
    items: Items, places: Floats, depths: Floats, assessors: Indices
) -> tuple[Indices, Floats]:
    """Sets × items, as `patchy_entries` and `patchy_spreads` give them for the SD at ε = 0."""
    shape = len(items), len(assessors)
    entries, variances = np.full(shape, np.iinfo(np.intp).max), np.zeros(shape)
    _sum_places(items, places, depths, assessors, np.empty((shape[1], 4)), entries, variances)
    return entries, variances


@compiled
def _sum_places(
    items: Items,
    places: Floats,
    depths: Floats,
    assessors: Indices,
    sums: Floats,
    entries: Indices,
    variances: Floats,
) -> None:
    for row in range(len(items)):
        for item in range(len(sums)):
            sums[item, _SUM] = sums[item, _SQUARES] = sums[item, _ORIGIN] = 0
            sums[item, _ENTRY] = np.inf
        for cell in range(len(places)):
            item = items[row, cell]
            origin = sums[item, _ORIGIN]  # its first place
            origin += (origin == 0) * places[cell]
            offset = places[cell] - origin  # so that equal places give exactly 0
            sums[item, _SUM] += offset
            sums[item, _SQUARES] += offset * offset
            sums[item, _ORIGIN] = origin
            sums[item, _ENTRY] = min(sums[item, _ENTRY], depths[cell])
        for item in range(len(sums)):
            lists = assessors[item]
            if lists >= 2:
                spread = lists * sums[item, _SQUARES] - sums[item, _SUM] ** 2
                variances[row, item] = spread / (lists * (lists - 1))
                entries[row, item] = int(sums[item, _ENTRY])


def tallies(terms: Terms, items: Items, positions: Indices) -> Floats:
    """The tally of `below_cuts.py` for each shuffled set, as moments × fills × sets × bins."""
    (sets, fills, tied), named = positions.shape, min(terms.total, items.shape[1])
    means, certain = np.zeros((sets, named, 4)), np.full((sets, named), terms.bins - 1)
    expected = np.zeros((3, sets, terms.bins))
    _tally_expected(terms, items, means, certain, expected)
    found = np.repeat(expected[:, None], fills, axis=1)
    if tied:
        room = np.empty((named, 2)), np.empty(named, np.intp), np.empty(tied, np.uint32)
        _tally_early(terms, items, positions, means, certain, room, found)
    return found


@compiled
def _tally_expected(
    terms: Terms, items: Items, means: Floats, certain: Indices, found: Floats
) -> None:
    """Each item with its expected ranks, in the bin where it is `certain` to have entered."""
    (sets, named), lists, last_bin = certain.shape, terms.lists, terms.bins - 1
    divisor = lists * (lists - 1)
    for row in range(sets):
        for cell in range(items.shape[1]):
            item = items[row, cell]
            means[row, item, _SUM] += terms.rank_changes[cell]
            means[row, item, _SQUARES] += terms.squares[cell]
            means[row, item, _SQUARES_BELOW] += terms.squares_below[cell]
            means[row, item, _HELD] += 1
            certain[row, item] = min(certain[row, item], terms.last_bins[cell])
        for item in range(named):
            means[row, item, _SUM] += terms.unlisted_sum
            if means[row, item, _HELD] < lists:
                below = terms.unlisted_squares - means[row, item, _SQUARES_BELOW]
                means[row, item, _SQUARES] += below
            ranks, at = means[row, item, _SUM], certain[row, item]
            found[0, row, at] += (lists * means[row, item, _SQUARES] - ranks * ranks) / divisor
            found[1, row, at] += ranks
            found[2, row, at] += 1
        ranks, unnamed = terms.unlisted_sum, terms.total - named
        spread = (lists * terms.unlisted_squares - ranks * ranks) / divisor
        found[0, row, last_bin] += unnamed * spread
        found[1, row, last_bin] += unnamed * ranks
        found[2, row, last_bin] += unnamed


@compiled
def _tally_early(
    terms: Terms,
    items: Items,
    positions: Indices,
    means: Floats,
    certain: Indices,
    room: tuple[Floats, Indices, Items],
    found: Floats,
) -> None:
    """Each item that a fill lets in before it is certain, with that fill's ranks until then."""
    (sets, fills, tied), lists, (filled, begins, holders) = positions.shape, terms.lists, room
    divisor = lists * (lists - 1)
    for row in range(sets):
        for item in range(len(begins)):
            begins[item] = -1
        count = 0  # of the items that hold a tied cell
        for k in range(tied):
            holders[count] = item = items[row, terms.tied[k]]
            count, begins[item] = count + (begins[item] < 0), 0
        for fill in range(fills):
            for place in range(count):
                item = holders[place]
                filled[item, _SUM] = means[row, item, _SUM]
                filled[item, _SQUARES] = means[row, item, _SQUARES]
                begins[item] = certain[row, item]
            for k in range(tied):
                cell, position = terms.tied[k], positions[row, fill, k]
                item = items[row, cell]
                filled[item, _SUM] += position - terms.tied_middles[k]
                filled[item, _SQUARES] += position * position - terms.squares[cell]
                begins[item] = min(begins[item], terms.bin_of[position])
            for place in range(count):
                item = holders[place]
                if begins[item] < certain[row, item]:
                    ranks = filled[item, _SUM]
                    spread = (lists * filled[item, _SQUARES] - ranks * ranks) / divisor
                    for at, sign in (begins[item], 1.0), (certain[row, item], -1.0):
                        found[0, fill, row, at] += sign * spread
                        found[1, fill, row, at] += sign * ranks
                        found[2, fill, row, at] += sign


def pair_counts(pairs: SharedPairs, items: Items) -> Floats:
    """The shared pairs, as sets × depths."""
    found = np.zeros((3, len(items), len(pairs.depths)))
    _add_pairs(pairs.breakpoints, items, np.empty((int(items.max(initial=0)) + 1, 2)), found)
    return pairs.counts_from(found)


@compiled
def _add_pairs(breakpoints: Breakpoints, items: Items, lines: Floats, found: Floats) -> None:
    for row in range(len(items)):
        for item in range(len(lines)):
            lines[item, 0] = lines[item, 1] = 0
        for k in range(len(breakpoints.cells)):
            item, at = items[row, breakpoints.cells[k]], breakpoints.bins[k]
            intercept = lines[item, 0] - breakpoints.old_intercepts[k]
            slope = lines[item, 1] - breakpoints.old_slopes[k]
            d_intercept, d_slope = breakpoints.intercept_changes[k], breakpoints.slope_changes[k]
            found[0, row, at] += d_intercept * intercept
            found[1, row, at] += d_intercept * slope + d_slope * intercept
            found[2, row, at] += d_slope * slope
            lines[item, 0] += d_intercept
            lines[item, 1] += d_slope
