"""The table of the first screen: the items that the first answer is about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ranktool.commands.report.answers import Answers
from ranktool.commands.report.columns import COLUMNS, name_cell
from ranktool.commands.report.items import leading_rows
from ranktool.commands.report.source import Source
from ranktool.rankings import Floats, Names
from ranktool.result import Table

SHOWN = 8
_SHOWN_WHOLE = 10  # items; so few are not worth cutting
_LONGEST_LINEAR_SCALE = 30  # ranks
_RIVALS_NAMED = 3
_ENDS = "_lower", "", "_upper"


@dataclass(frozen=True)
class Leaders:
    caption: str
    columns: Mapping[str, Sequence[str]]  # by heading; one is "Item"
    # After the interval: each row's start, estimate and end, in per cent of the width.
    bars: Sequence[Sequence[float]] = ()


def leading_items(items: Table, answers: Answers) -> Leaders | None:
    if "rank_lower" not in items:
        return None
    rows = slice(SHOWN if len(items["item"]) > _SHOWN_WHOLE else None)
    names, is_rated = items["item"][rows], "rating" in items
    scale, order = ("rating", "leaderboard") if is_rated else ("rank", "consensus")
    caption = f"The top of the {order}" if len(names) < len(items["item"]) else f"The {order}"
    keys = [
        f"{scale}_lower",
        *(key for key in ("rating", "rating_change", "is_specific") if key in items),
    ]
    keys += ["selected"] if items.get("selected", np.ones(1)).min() < 1 else []
    by_pairs = answers.is_about_pairs_of_items and not is_rated
    if not by_pairs and (listed := items.get("is_shortlisted", np.empty(0))[rows]).any():
        if listed.all():
            caption += ", all on the shortlist"
        else:
            keys.append("is_shortlisted")
    columns = {
        "Rank": COLUMNS["rank"].cells(items, rows),
        "Item": [*map(name_cell, names)],
        **{COLUMNS[key].heading: COLUMNS[key].cells(items, rows) for key in keys},
    }
    if by_pairs and answers.differences:
        level = answers.differences.level
        columns["Not told apart from"] = [_rivals(name, items["item"], level) for name in names]
    ends = np.array([items[f"{scale}{end}"][rows] for end in _ENDS], float)
    is_long = not is_rated and ends.max() > _LONGEST_LINEAR_SCALE
    return Leaders(caption, columns, _bars(np.log(ends) if is_long else ends))


def rises_and_falls(items: Table, source: Source) -> list[Leaders]:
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
        columns = {
            "Item": [*map(name_cell, items["item"][rows])],
            **{COLUMNS[key].heading: COLUMNS[key].cells(items, rows) for key in keys},
        }
        tables.append(
            Leaders(f"{title}, {share} on the shortlist", columns, bars[number * len(rows) :])
        )
    return tables


def dividing_items(tests: Table) -> Leaders:
    """From the items of `groups` with known groups."""
    columns = {
        "Item": [*map(name_cell, tests["item"][:SHOWN])],
        "Higher in": [*map(name_cell, tests["higher_in"][:SHOWN])],
        "Lower in": [*map(name_cell, tests["lower_in"][:SHOWN])],
        "q between the groups": COLUMNS["q_value"].cells(tests, slice(SHOWN)),
    }
    return Leaders("The items on which the groups differ most", columns)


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
