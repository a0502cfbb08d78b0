"""Compiled loops for shuffled lists: one pass over the cells for each set of lists.

`tallies` and `pair_polynomials` give what `below_cuts.tally` and `shared_pairs.pair_polynomial`
give for one set. Those stay in NumPy, as loading numba would double the time of a small `sra`.
"""

import numpy as np

from ranktool.engine.agreement.below_cuts import Terms
from ranktool.engine.agreement.shared_pairs import Breakpoints
from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats, Indices

_SUM, _SQUARES, _SQUARES_BELOW, _HELD = range(4)  # the columns of an item's running sums


@compiled
def deals(listed: Indices, total: int, uniforms: Floats) -> Indices:
    """Sets × cells: the item in each cell, where each list draws from `total` without replacement.

    By Fisher and Yates's shuffle. Items are numbered as they are first drawn: the others are all
    alike, so they need no memory.
    """
    sets, cells = uniforms.shape
    items, pool = np.empty((sets, cells), np.intp), np.empty(min(total, cells), np.intp)
    for row in range(sets):
        for item in range(len(pool)):
            pool[item] = item
        drawn, start = 0, cells
        for j in range(len(listed) - 1, -1, -1):  # the longest first, whose draws are all new
            start -= listed[j]
            for place in range(listed[j]):
                pick = min(place + int(uniforms[row, start + place] * (total - place)), drawn)
                drawn += pick == drawn
                pool[place], pool[pick] = pool[pick], pool[place]
                items[row, start + place] = pool[place]
    return items


@compiled
def tie_fills(first: Indices, groups: Indices, uniforms: Floats) -> Indices:
    """Sets × fills × tied cells: their positions, in random order within each tie."""
    sets, fills, cells = uniforms.shape
    positions = np.empty((sets, fills, cells), np.intp)
    for row in range(sets):
        for fill in range(fills):
            start = 0
            for cell in range(cells):
                if groups[cell] != groups[start]:
                    start = cell
                pick = start + int(uniforms[row, fill, cell] * (cell - start + 1))
                positions[row, fill, cell] = positions[row, fill, pick]
                positions[row, fill, pick] = first[cell] + cell - start
    return positions


@compiled
def tallies(terms: Terms, items: Indices, positions: Indices) -> Floats:
    """The tally of `below_cuts.py` for each shuffled set, as moments × fills × sets × bins."""
    (sets, fills, tied), cells, lists = positions.shape, items.shape[1], terms.lists
    named, last_bin, divisor = min(terms.total, cells), terms.bins - 1, lists * (lists - 1)
    found = np.zeros((3, fills, sets, terms.bins))
    means, certain = np.empty((named, 4)), np.empty(named, np.intp)
    filled, begins = np.empty((named, 2)), np.empty(named, np.intp)
    for row in range(sets):
        for item in range(named):
            certain[item] = last_bin
            for column in range(4):
                means[item, column] = 0
        for cell in range(cells):
            item = items[row, cell]
            means[item, _SUM] += terms.rank_changes[cell]
            means[item, _SQUARES] += terms.squares[cell]
            means[item, _SQUARES_BELOW] += terms.squares_below[cell]
            means[item, _HELD] += 1
            certain[item] = min(certain[item], terms.last_bins[cell])
        for item in range(named):
            means[item, _SUM] += terms.unlisted_sum
            if means[item, _HELD] < lists:
                means[item, _SQUARES] += terms.unlisted_squares - means[item, _SQUARES_BELOW]
            ranks, at = means[item, _SUM], certain[item]
            found[0, 0, row, at] += (lists * means[item, _SQUARES] - ranks * ranks) / divisor
            found[1, 0, row, at] += ranks
            found[2, 0, row, at] += 1
        ranks, unnamed = terms.unlisted_sum, terms.total - named
        spread = (lists * terms.unlisted_squares - ranks * ranks) / divisor
        found[0, 0, row, last_bin] += unnamed * spread
        found[1, 0, row, last_bin] += unnamed * ranks
        found[2, 0, row, last_bin] += unnamed
        for moment in range(3):
            for fill in range(1, fills):
                for at in range(terms.bins):
                    found[moment, fill, row, at] = found[moment, 0, row, at]

        for fill in range(fills):
            for k in range(tied):
                item = items[row, terms.tied[k]]
                filled[item, _SUM] = means[item, _SUM]
                filled[item, _SQUARES] = means[item, _SQUARES]
                begins[item] = certain[item]
            for k in range(tied):
                cell, position = terms.tied[k], positions[row, fill, k]
                item = items[row, cell]
                filled[item, _SUM] += position - terms.tied_middles[k]
                filled[item, _SQUARES] += position * position - terms.squares[cell]
                begins[item] = min(begins[item], terms.bin_of[position])
            for k in range(tied):
                item = items[row, terms.tied[k]]
                if begins[item] < certain[item]:
                    ranks = filled[item, _SUM]
                    spread = (lists * filled[item, _SQUARES] - ranks * ranks) / divisor
                    for at, sign in (begins[item], 1.0), (certain[item], -1.0):
                        found[0, fill, row, at] += sign * spread
                        found[1, fill, row, at] += sign * ranks
                        found[2, fill, row, at] += sign
                    begins[item] = certain[item]  # so that its other tied cells add nothing
    return found


@compiled
def pair_polynomials(breakpoints: Breakpoints, items: Indices, bins: int) -> Floats:
    """The changes in the coefficients of 1, d and d², as 3 × sets × bins."""
    sets, cells = items.shape
    found, lines = np.zeros((3, sets, bins)), np.empty((cells, 2))
    for row in range(sets):
        for item in range(cells):
            lines[item, 0] = lines[item, 1] = 0
        for k in range(len(breakpoints.cells)):
            item, at = items[row, breakpoints.cells[k]], breakpoints.bins[k]
            intercept, slope = (
                lines[item, 0] - breakpoints.old_intercepts[k],
                lines[item, 1] - breakpoints.old_slopes[k],
            )
            d_intercept, d_slope = breakpoints.intercept_changes[k], breakpoints.slope_changes[k]
            found[0, row, at] += d_intercept * intercept
            found[1, row, at] += d_intercept * slope + d_slope * intercept
            found[2, row, at] += d_slope * slope
            lines[item, 0] += d_intercept
            lines[item, 1] += d_slope
    return found
