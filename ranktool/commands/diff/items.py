"""The items that a saved result puts forward, and how they moved."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ranktool.commands.aggregate.findings import DISCOVERY_RATE
from ranktool.engine.ranks import ranks_of
from ranktool.rankings import Floats, Names
from ranktool.read.saved import Saved
from ranktool.result import Table, rows_of

# The table that orders a command's items, if it is not the main one.
_TABLES = {
    "sra": "sra_items",
    "changepoint": "changepoint_items",
    "contrast": "contrast_items",
    "groups": "groups_items",
    "report": "report_bootstrap",
}
_ORDERS = ("rank", "entry_depth", "mean_rank")
_LEAST_MOVE = 2  # places; one item that rises pushes all that it passes down by one
_LEAST_FACTOR = 1.5  # by which a rank must change, where the result has no errors; a convention


class Standing(NamedTuple):
    rank: float
    lower: float  # the ranks that its uncertainty allows
    upper: float
    is_watched: bool


class Move(NamedTuple):
    item: str
    change: str
    rank_old: float
    rank_new: float


Standings = Mapping[str, Standing]  # by item


class Watch(NamedTuple):
    """What is watched in both runs, and the standings in each set of each."""

    words: str
    old: Mapping[str, Standings]
    new: Mapping[str, Standings]


def watch(old: Saved, new: Saved, top: int) -> Watch | None:
    """None for a command whose result names no items."""
    command = new.command
    before, after = (run.table(f"{_TABLES.get(command, command)}.tsv") for run in (old, new))
    if before is None or after is None or "item" not in before or command == "diff":
        return None
    tables = _by_set(before), _by_set(after)
    shortlists = [run.table("report_shortlist.tsv") for run in (old, new)]
    q = next((name for name in ("q_background", "q_value") if name in {*before} & {*after}), None)
    if command == "changepoint" or q:
        q = None if command == "changepoint" else q
        words = f"({q} ≤ {DISCOVERY_RATE})" if q else "before the change point"
        found = ({name: _selected(own, q) for name, own in sets.items()} for sets in tables)
        return Watch(f"the selection {words}", *found)
    if command == "groups":
        return None  # camps that were found have no names to match them by
    if all(shortlists) and any(one and one["item"] for one in shortlists):
        return Watch("the shortlist", *map(_shortlisted, tables, shortlists))
    found = ({name: _leading(own, command, top) for name, own in sets.items()} for sets in tables)
    return Watch(f"the top {top:,}", *found)


def moves(old: Standings, new: Standings) -> Iterator[Move]:
    """An item rose or fell if neither run's interval holds its rank in the other run."""
    absent = Standing(np.nan, np.nan, np.nan, is_watched=False)
    for item in {**new, **old}:
        before, after = old.get(item, absent), new.get(item, absent)
        if before.is_watched != after.is_watched:
            yield Move(item, "entered" if after.is_watched else "left", before.rank, after.rank)
        elif not after.is_watched or abs(after.rank - before.rank) < _LEAST_MOVE:
            continue
        elif after.rank < before.lower and before.rank > after.upper:
            yield Move(item, "rose", before.rank, after.rank)
        elif after.rank > before.upper and before.rank < after.lower:
            yield Move(item, "fell", before.rank, after.rank)


def _selected(table: Table, q: str | None) -> Standings:
    """Watches the rows with a low `q`, or every row. Only entering and leaving count."""
    first_rows = {item: row for row, item in reversed(list(enumerate(table["item"])))}
    table = rows_of(table, sorted(first_rows.values()))  # several rules may select an item
    watched = _numbers(table[q]) <= DISCOVERY_RATE if q else np.ones(len(first_rows), bool)
    rows = zip(table["item"], _ranks(table), watched.tolist(), strict=True)
    return {item: Standing(rank, -np.inf, np.inf, is_watched) for item, rank, is_watched in rows}


def _shortlisted(
    sets: Mapping[str, Table], shortlist: Mapping[str, list[str]] | None
) -> dict[str, Standings]:
    chosen = {name: {*own["item"]} for name, own in _by_set(shortlist or {"item": []}).items()}
    return {
        name: _standings(own, _ranks(own), [item in chosen.get(name, ()) for item in own["item"]])
        for name, own in sets.items()
    }


def _leading(table: Table, command: str, top: int) -> Standings:
    if command in ("rank", "simulate"):  # whose tables have a column for each list
        _, *lists = table.values()
        ranks = ranks_of(np.mean([_numbers(cells) for cells in lists], axis=0)).astype(float)
    else:
        ranks = _ranks(table)
    return _standings(table, ranks, (ranks <= top).tolist())


def _standings(table: Table, ranks: Floats, watched: list[bool]) -> Standings:
    standings = map(Standing, ranks, *_allowed_ranks(table, ranks), watched)
    return dict(zip(table["item"], standings, strict=True))


def _ranks(table: Table) -> Floats:
    order = next((name for name in _ORDERS if name in table), None)
    keys = _numbers(table[order]) if order else np.arange(len(table["item"]), dtype=float)
    return ranks_of(keys).astype(float)


def _allowed_ranks(table: Table, ranks: Floats) -> tuple[Floats, Floats]:
    """Each item's best and worst rank: by its interval, by two standard errors, or by convention."""
    if "rank_lower" in table:
        return _numbers(table["rank_lower"]), _numbers(table["rank_upper"])
    if "se" in table and "signal" in table:
        keys, reach = -_numbers(table["signal"]), 2 * _numbers(table["se"])
        ordered = np.sort(keys)
        best = ordered.searchsorted(keys - reach)
        worst = ordered.searchsorted(keys + reach, "right")
        return best.astype(float) + 1, worst.astype(float)
    return ranks / _LEAST_FACTOR, ranks * _LEAST_FACTOR


def _by_set(cells: Mapping[str, list[str]]) -> dict[str, Table]:
    table = {heading: np.array(own, object) for heading, own in cells.items()}
    if [*table][-1] != "set":
        return {"": table}
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(table.pop("set")):
        rows.setdefault(name, []).append(row)
    return {name: rows_of(table, own) for name, own in rows.items()}


def _numbers(cells: Names) -> Floats:
    return np.array([float(cell or "nan") for cell in cells])
