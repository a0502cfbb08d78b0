"""The curve of sequential rank agreement, with its finding."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ranktool.commands.sra.options import SraOptions
from ranktool.engine.agreement.curve import CELLS_A_BATCH, Curve, curve_of, fill_totals
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.fills import Filler
from ranktool.engine.agreement.items import item_table
from ranktool.engine.canonical import canonical
from ranktool.engine.depth import chosen_depth
from ranktool.rankings import Floats, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table
from ranktool.wording import counted, figure

_FEWEST_FILLS, _MOST_FILLS, _FILLED_CELLS = 20, 1000, 40_000_000
_TOP = 10


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SraResult(Result):
    may_be_empty = ("sra", "items.entry_depth", "summary.sra_at_top", "summary.sra_at_last")

    rankings: Rankings
    definition: Definition
    seed: int

    def side_tables(self) -> Mapping[str, Table]:
        return {"items": item_table(self.rankings, self.definition, self.seed)}


def sra(rankings: Rankings, options: SraOptions, replicator: Replicator) -> SraResult:
    depth, notes = chosen_depth(rankings, options.depth)
    definition = Definition(options.measure, options.epsilon, depth)
    curve, fills = observed_curve(rankings, definition, options.fills, replicator)
    if fills:
        notes.append(
            f"Where the order is open, the curve averages {counted(fills, 'random fill')}."
        )
    entered = np.flatnonzero(~np.isnan(curve.sra))
    top = max(min(_TOP, max(1, depth // 3)), int(entered[0]) + 1) if len(entered) else depth
    chance = math.sqrt((rankings.total**2 - 1) / 12) if options.measure == "sd" else None
    summary = {
        "lists": len(rankings.lists),
        "items": rankings.total,
        "fills": fills,
        "top_depth": top,
        "sra_at_top": curve.sra[top - 1],
        "last_depth": depth,
        "sra_at_last": curve.sra[-1],
        "sra_of_random_lists": chance,
    }
    return SraResult(
        columns={"depth": np.arange(1, depth + 1), "sra": curve.sra, "items": curve.items},
        summary=summary,
        finding=_finding(curve, top, chance),
        notes=tuple(notes),
        resolved={"depth": depth, "fills": fills or None},
        rankings=rankings,
        definition=definition,
        seed=options.seed,
    )


def observed_curve(
    rankings: Rankings, definition: Definition, fills: int | None, replicator: Replicator
) -> tuple[Curve, int]:
    """The curve, and the fills that it took."""
    used = 0

    def fill() -> Iterable[Floats]:
        nonlocal used
        filler = Filler(canonical(rankings), definition.depth)
        cells = filler.items * len(rankings.lists)
        used = fills or min(max(_FILLED_CELLS // cells, _FEWEST_FILLS), _MOST_FILLS)
        return replicator.run(
            fill_totals,
            (filler, definition),
            stream="fills",
            count=used,
            batch=CELLS_A_BATCH // cells,
        )

    curve = curve_of(rankings, definition, fill)
    return curve, used


def _finding(curve: Curve, top: int, chance: float | None) -> str:
    if math.isnan(curve.sra[-1]):
        return f"No item is in enough lists by depth {top:,}. Lower --epsilon, or raise --depth."
    finding = (
        f"By depth {top:,}, {counted(curve.items[top - 1], 'item')} entered, and an item's rank "
        f"varies between the lists by {figure(curve.sra[top - 1])} positions"
    )
    if top < len(curve.sra):
        finding += f"; by depth {len(curve.sra):,}, it varies by {figure(curve.sra[-1])}"
    if chance is None:
        return f"{finding}. 0 is perfect agreement."
    return f"{finding}. 0 is perfect; unrelated lists give {figure(chance)} at full depth."
