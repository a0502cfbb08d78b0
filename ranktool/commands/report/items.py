"""One table of all that the report knows of each item, in the order of the consensus."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.commands.report.answers import Answers
from ranktool.commands.report.parts import Parts
from ranktool.rankings import Mask, Names
from ranktool.result import Table

_SHORTLIST_COLUMNS = ("item", "rank", "rank_lower", "rank_upper", "q_value")


def items_table(parts: Parts, answers: Answers) -> Table:
    """Beside the columns of `bootstrap`, those whose names start with "is_" mark selections."""
    consensus = parts.results.get("bootstrap") or parts.results.get("signal")
    table: dict[str, NDArray[Any]]
    table = dict(consensus.columns) if consensus else {"item": np.empty(0, object)}
    names = table["item"]
    if shortlist := answers.shortlist:
        table |= _joined(names, shortlist.items, {"q_value": shortlist.q_values})
        table["is_shortlisted"] = _are_among(names, shortlist.items[shortlist.rows])
    if answers.specific:
        tests = parts.results["aggregate"].columns
        wanted = "background_rank", "p_background", "q_background"
        table |= _joined(names, tests["item"], {name: tests[name] for name in wanted})
        table["is_specific"] = _are_among(names, answers.specific.items)
    if answers.known:
        tests = parts.results["groups"].items
        columns = {"q_groups": tests["q_value"], "higher_in": tests["higher_in"]}
        table |= _joined(names, tests["item"], columns)
        table["is_dividing"] = _are_among(names, answers.known.differing)
    return table


def shortlist_table(items: Table) -> Table:
    """A column is empty if its analysis failed."""
    rows = np.flatnonzero(items.get("is_shortlisted", []))
    blank = np.full(len(items["item"]), np.nan)
    return {name: items.get(name, blank)[rows] for name in _SHORTLIST_COLUMNS}


def _are_among(names: Names, chosen: Iterable[str]) -> Mask:
    known = {*chosen}
    return np.array([name in known for name in names], bool)


def _joined(names: Names, keys: Iterable[str], columns: Table) -> dict[str, NDArray[Any]]:
    """The columns, whose rows are `keys`, with a row for each of the names."""
    row_of = {key: row for row, key in enumerate(keys)}
    rows = np.array([row_of.get(name, -1) for name in names], np.intp)
    return {
        name: np.append(column, np.array([None], column.dtype))[rows]
        for name, column in columns.items()
    }
