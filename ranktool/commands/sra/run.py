"""The agreement curve, in numbers and in words."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ranktool.commands.shared.bottom_ties import cut_above_bottom_ties
from ranktool.commands.sra.options import SraOptions, depth_notes
from ranktool.engine.agreement.curve import Curve, curve_by_chance, sra
from ranktool.engine.agreement.definition import Definition, stretched_end
from ranktool.engine.agreement.items import entry_depths, means_and_spreads
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, figure, lines, quoted
from ranktool.rankings import Indices, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of

_TOP = 10  # the depth that the finding leads with, in lists of 30 or more
_SHORT = 0.5  # if the median list names less than this share of its items, the total sets the scale


class SraResult(Result):
    may_be_empty = ("sra", "items.*", "summary.sra_at_top", "summary.sra_at_last")

    rankings: Rankings
    definition: Definition
    seed: int

    def side_tables(self) -> Mapping[str, Table]:
        rng = Replicator(self.seed).generator("item spreads")
        means, spreads = means_and_spreads(self.rankings, self.definition, rng)
        entries = entry_depths(self.rankings, self.definition)
        order = best_first(self.rankings.items, entries, means)
        columns = {
            "item": self.rankings.items,
            "entry_depth": entries,
            "mean_rank": means,
            "spread": spreads,
        }
        return {"items": rows_of(columns, order)}


def definition_of(rankings: Rankings, options: SraOptions, depth: int | None) -> Definition:
    """`depth` is the one that was asked for."""
    depth = stretched_end(rankings) if depth is None else min(depth, rankings.total)
    if options.ends == "top":
        return Definition(options.measure, options.epsilon, depth)
    for j in np.flatnonzero(rankings.extent - rankings.listed > 1)[:1]:
        raise InputError(
            f"{as_typed(ends='both')} needs the bottom of each list, but {quoted(rankings.lists[j])} "
            f"ranks only {rankings.listed[j]:,} of {counted(rankings.extent[j], 'item')}. Give the "
            f"whole lists, or pass {as_typed(missing='drop')} or {as_typed(missing='unknown')} to "
            "use the two ends of what they list."
        )
    middle = (rankings.total + 1) // 2  # by which every item has entered
    return Definition(options.measure, options.epsilon, min(depth, middle), bottom=rankings.total)


def run(data: Data, options: SraOptions, inputs: Inputs, replicator: Replicator) -> SraResult:
    rankings = cut_above_bottom_ties(inputs.rankings(data, options), inputs, options.ends)
    definition = definition_of(rankings, options, options.depth)
    depth = definition.depth
    curve, fills = sra(rankings, definition, options.fills, replicator)
    entered = np.flatnonzero(~np.isnan(curve.sra))
    top = max(min(_TOP, max(1, depth // 3)), int(entered[0]) + 1) if len(entered) else depth
    chance = definition.by_chance(rankings.total) if options.measure == "sd" else None
    summary = {
        "lists": len(rankings.lists),
        "items": rankings.total,
        "fills": fills,
        "top_depth": top,
        "sra_at_top": curve.sra[top - 1],
        "last_depth": depth,
        "sra_at_last": curve.sra[-1],
        "sra_of_random_lists": chance,
        "share_of_chance_at_top": _share_of_chance(rankings, definition, curve, top),
        "share_of_chance_at_last": _share_of_chance(rankings, definition, curve, depth),
    }
    return SraResult(
        columns={"depth": np.arange(1, depth + 1), "sra": curve.sra, "items": curve.items},
        summary=summary,
        finding=_finding(summary, curve.items[top - 1], rankings),
        notes=(*depth_notes(options.depth, depth, options.ends), *_notes(rankings, fills)),
        resolved={"depth": depth, "fills": fills or None},
        rankings=rankings,
        definition=definition,
        seed=options.seed,
    )


def _share_of_chance(
    rankings: Rankings, definition: Definition, curve: Curve, depth: int
) -> float | None:
    lists: int | Indices = len(rankings.lists)
    if not rankings.is_complete:
        lists = (assessors := rankings.assessed.sum(axis=1))[assessors >= 2]
    if np.isnan(curve.sra[depth - 1]):
        return None
    chance = curve_by_chance(definition, lists, rankings.total, depth)
    return float(curve.sra[depth - 1] / chance) if chance else None


def _notes(rankings: Rankings, fills: int) -> Iterator[str]:
    if not rankings.is_complete:
        note = f"Each list's ranks are stretched to the scale of all {rankings.total:,} items."
        if lone := int((rankings.assessed.sum(axis=1) == 1).sum()):
            note += f" The curve leaves out {counted(lone, 'item')} that only one list assessed."
        yield note
    if fills:
        yield f"Some ranks are tied or below a cut, so the curve averages {counted(fills, 'random fill')}."


def _finding(summary: Mapping[str, Any], entered: float, rankings: Rankings) -> str:
    top, last, chance = summary["top_depth"], summary["last_depth"], summary["sra_of_random_lists"]
    if math.isnan(summary["sra_at_last"]):
        return (
            f"No item is in enough lists by depth {top:,}. Lower {as_typed('epsilon')}, or raise "
            f"{as_typed('depth')}."
        )
    items = f"the {counted(round(entered), 'item')} that reached depth {top:,}"
    shares = summary["share_of_chance_at_top"], summary["share_of_chance_at_last"]
    is_short = np.median(rankings.listed / np.maximum(rankings.extent, 1)) < _SHORT
    caveat = (
        f"An item that a list leaves out may lie anywhere among the {rankings.total:,}, so this "
        f"scale hides agreement among only some of the lists; {as_called('null')} and "
        f"{as_called('overlap')} show it."
    ) * bool(is_short and summary["sra_at_last"])
    if is_short and None not in shares:
        return lines(
            f"For {items}, a rank varies between the lists {shares[0]:.0%} as much as in unrelated lists.",
            f"By depth {last:,}, that is {shares[1]:.0%}." * (top < last),
            caveat,
        )
    unrelated = "" if chance is None else f"; unrelated lists give {figure(chance)} at full depth"
    spread = figure(summary["sra_at_top"])
    return lines(
        f"For {items}, a rank varies between the lists by {spread} position{'' if spread == '1' else 's'}.",
        f"By depth {last:,}, it varies by {figure(summary['sra_at_last'])}." * (top < last),
        f"0 is perfect agreement{unrelated}.",
        caveat,
    )
