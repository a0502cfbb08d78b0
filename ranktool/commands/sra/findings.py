"""The agreement curve, in words."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, figure, lines
from ranktool.rankings import Rankings

_SHORT = 0.5  # if the median list names less than this share of its items, the total sets the scale


def depth_notes(asked: int | None, used: int, *, both_ends: bool = False) -> list[str]:
    notes = ["A depth is counted from the top and from the bottom alike."] * both_ends
    if asked is not None and asked > used:
        end = "middle" if both_ends else "last item"
        notes.append(f"{as_typed(depth=asked)} is past the {end}, so it was clipped to {used:,}.")
    return notes


def patchy_notes(rankings: Rankings) -> list[str]:
    if rankings.is_complete:
        return []
    note = f"Each list's ranks are stretched to the scale of all {rankings.total:,} items."
    if lone := int((rankings.assessed.sum(axis=1) == 1).sum()):
        note += f" The curve leaves out {counted(lone, 'item')} that only one list assessed."
    return [note]


def fill_notes(fills: int) -> list[str]:
    note = f"Some ranks are tied or below a cut, so the curve averages {counted(fills, 'random fill')}."
    return [note] if fills else []


def finding(summary: Mapping[str, Any], entered: float, rankings: Rankings) -> str:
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
