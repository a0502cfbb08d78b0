"""The table of the first screen: the items that the first answer is about."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ranktool.commands.report.answers import Answers
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.item_table import COLUMNS, name_cell
from ranktool.commands.report.items import leading_rows
from ranktool.commands.report.source import Source
from ranktool.rankings import Floats, Names
from ranktool.result import Table

SHOWN = 8
_SHOWN_WHOLE = 10  # items; so few are not worth cutting
_LONGEST_LINEAR_SCALE = 30  # ranks
_RIVALS_NAMED = 3
_ENDS = "_lower", "", "_upper"


class Leaders(NamedTuple):
    caption: str
    columns: Mapping[str, Sequence[str]]  # by heading; one is "Item"
    # After the interval: each row's start, estimate and end, in per cent of the width.
    bars: Sequence[Sequence[float]] = ()


def first_tables(draft: Draft) -> list[Leaders]:
    if draft.answers.known:
        tests = draft.parts.results["groups"].others["items"]
        keys = ["item", "higher_in", "lower_in", "q_groups"]
        columns = _columns({**tests, "q_groups": tests["q_value"]}, keys, slice(SHOWN))
        return [Leaders("The items on which the groups differ most", columns)]
    if draft.source and draft.source.directions and len(draft.items["item"]):
        return _rises_and_falls(draft.items, draft.source)
    return [_leading_items(draft.items, draft.answers)] if "rank_lower" in draft.items else []


def _columns(table: Table, keys: list[str], rows: Any) -> dict[str, list[str]]:
    return {COLUMNS[key].heading: [*COLUMNS[key].cells(table, rows)] for key in keys}


def _leading_items(items: Table, answers: Answers) -> Leaders:
    rows = slice(SHOWN if len(items["item"]) > _SHOWN_WHOLE else None)
    names, is_rated = items["item"][rows], "rating" in items
    scale, order = ("rating", "leaderboard") if is_rated else ("rank", "consensus")
    caption = f"The top of the {order}" if len(names) < len(items["item"]) else f"The {order}"
    keys = ["rank", "item", f"{scale}_lower"]
    keys += [key for key in ("rating", "rating_change", "is_specific") if key in items]
    keys += ["selected"] if items.get("selected", np.ones(1)).min() < 1 else []
    by_pairs = answers.is_about_pairs_of_items and not is_rated
    if not by_pairs and (listed := items.get("is_shortlisted", np.empty(0))[rows]).any():
        if listed.all():
            caption += ", all on the shortlist"
        else:
            keys.append("is_shortlisted")
    columns = _columns(items, keys, rows)
    if by_pairs and answers.differences:
        level = answers.differences.level
        columns["Not told apart from"] = [_rivals(name, items["item"], level) for name in names]
    ends = np.array([items[f"{scale}{end}"][rows] for end in _ENDS], float)
    is_long = not is_rated and ends.max() > _LONGEST_LINEAR_SCALE
    return Leaders(caption, columns, _bars(np.log(ends) if is_long else ends))


def _rises_and_falls(items: Table, source: Source) -> list[Leaders]:
    """A table for each end of a signed consensus. Their bars are on one scale."""
    ends = leading_rows(items, source, SHOWN)
    shown = np.concatenate([*ends.values()])
    is_pooled = "effect" in items and bool(np.isfinite(items["effect"][shown]).all())
    keys = ["effect", "effect_lower", "i_squared"] if is_pooled else ["lists_up", "lists_down"]
    bars = _bars(np.array([items[f"effect{end}"][shown] for end in _ENDS])) if is_pooled else []
    tables = []
    for number, (title, rows) in enumerate(ends.items()):
        listed = items["is_shortlisted"][rows].sum() if "is_shortlisted" in items else 0
        share = "all" if listed == len(rows) else f"the first {listed}" if listed else "none"
        columns, own_bars = _columns(items, ["item", *keys], rows), bars[number * len(rows) :]
        tables.append(Leaders(f"{title}, {share} on the shortlist", columns, own_bars))
    return tables


def _rivals(name: str, order: Names, level: Sequence[tuple[str, str]]) -> str:
    rivals = [one for one in order if (name, one) in level or (one, name) in level]
    others = [one for one in order if one != name and one not in rivals]
    if len(rivals) <= _RIVALS_NAMED:
        return ", ".join(map(name_cell, rivals))
    if len(others) <= _RIVALS_NAMED:
        return f"any but {', '.join(map(name_cell, others))}" if others else "any"
    return f"{len(rivals)} items"


def _bars(places: Floats) -> list[list[float]]:
    bars: list[list[float]] = (100 * (places - places.min()) / (np.ptp(places) or 1)).T.tolist()
    return bars
