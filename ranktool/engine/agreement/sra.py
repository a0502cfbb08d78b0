"""The curve of sequential rank agreement (Ekstrøm, Gerds and Jensen 2019, section 2)."""

from collections.abc import Iterable

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.below_cuts import CutCurves
from ranktool.engine.agreement.cells import cells_of
from ranktool.engine.agreement.curve import CELLS_A_BATCH, Curve, curve_of, fill_totals
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.fills import Filler
from ranktool.engine.canonical import canonical
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Rankings

# By default, fills × cells is at most this: under a second of work.
_FEWEST_FILLS, _MOST_FILLS, _FILLED_CELLS, _FILLED_TIES = 20, 1000, 40_000_000, 4_000_000
_FEWEST_PATCHY_FILLS = 4  # with no cuts, the fills of long lists differ little
# Tables of up to this many cells are filled in full, as in the paper, which costs next to nothing.
# On them the ratio of exact means (`below_cuts.py`) can differ from that by a few per cent.
_SMALL_FILL = 5000


def sra(
    rankings: Rankings, definition: Definition, fills: int | None, replicates: Replicates
) -> tuple[Curve, int]:
    """The curve, and the number of random fills that it took. Given `fills`, no shortcut is used."""
    lists, depth, used = len(rankings.lists), definition.depth, 0

    def fill_everything() -> Iterable[Floats]:
        nonlocal used
        filler = Filler(canonical(rankings), depth)
        cells = filler.items * lists
        if rankings.is_complete or (rankings.listed < rankings.extent).any():
            used = fills or _bounded(_FILLED_CELLS // cells)
        else:
            used = fills or _bounded(_FILLED_TIES // cells, _FEWEST_PATCHY_FILLS)
        shared, batch = (filler, definition), CELLS_A_BATCH // cells
        return replicates.run(fill_totals, shared, stream="fills", count=used, batch=batch)

    def fill_ties() -> Iterable[Floats]:
        nonlocal used
        cells = cells_of(canonical(rankings))
        filled = int(np.isin(cells.items, cells.items[cells.tied]).sum())
        used = _bounded(_FILLED_TIES // (filled + depth)) if filled else 0
        cut = CutCurves(cells, np.arange(1, depth + 1))
        batch = max(CELLS_A_BATCH, len(cells.first)) // (filled + depth)
        return replicates.run(_tie_totals, cut, stream="fills", count=used or 1, batch=batch)

    is_small = lists * min(rankings.total, lists * depth) <= _SMALL_FILL
    fills_everything = fills or is_small or not definition.has_exact_cuts(rankings)
    curve = curve_of(rankings, definition, fill_everything if fills_everything else fill_ties)
    return curve, used


def _bounded(fills: int, fewest: int = _FEWEST_FILLS) -> int:
    return min(max(fills, fewest), _MOST_FILLS)


def _tie_totals(cut: CutCurves, rng: Generator, fills: range) -> Floats:
    """As `fill_totals`, with exact means below the cuts."""
    spreads, sizes = cut.curves(rng, len(fills))
    count = np.full_like(sizes, len(fills))
    return np.array([count * spreads, count, count * sizes, count])
