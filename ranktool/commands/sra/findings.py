"""The agreement curve, in words."""

import math
from collections.abc import Mapping
from typing import Any

from ranktool.rankings import Rankings
from ranktool.spelling import as_typed
from ranktool.wording import counted, figure


def depth_notes(rankings: Rankings, asked: int | None) -> list[str]:
    if asked is None or asked <= rankings.total:
        return []
    return [
        f"{as_typed(depth=asked)} is past the last item, so it was clipped to {rankings.total:,}."
    ]


def fill_notes(fills: int) -> list[str]:
    note = f"Where the order is open, the curve averages {counted(fills, 'random fill')}."
    return [note] if fills else []


def finding(summary: Mapping[str, Any], entered: float) -> str:
    top, last, chance = summary["top_depth"], summary["last_depth"], summary["sra_of_random_lists"]
    if math.isnan(summary["sra_at_last"]):
        return (
            f"No item is in enough lists by depth {top:,}. Lower {as_typed('epsilon')}, or raise "
            f"{as_typed('depth')}."
        )
    spread = (
        f"By depth {top:,}, {counted(entered, 'item')} entered, and an item's rank "
        f"varies between the lists by {figure(summary['sra_at_top'])} positions"
    )
    if top < last:
        spread += f"; by depth {last:,}, it varies by {figure(summary['sra_at_last'])}"
    if chance is None:
        return f"{spread}. 0 is perfect agreement."
    return f"{spread}. 0 is perfect; unrelated lists give {figure(chance)} at full depth."
