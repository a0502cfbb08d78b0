"""The page's table of items: what is known of each, and its place in every list."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ranktool.commands.report.columns import Column, name_cell, shown_columns
from ranktool.commands.report.markup import script_data
from ranktool.commands.report.source import Source
from ranktool.messages.wording import counted
from ranktool.rankings import NOT_ASSESSED, Rankings
from ranktool.result import Table

# With the pictures, this keeps the page under the 8 MB that any mail server takes.
MOST_BYTES = 3_500_000
_FEWEST_BYTES_A_CELL = 2
_MOST_LISTS = 20_000  # so that many lists still leave room for some items


@dataclass(frozen=True, kw_only=True)
class ItemTable:
    headings: list[str]  # of the columns before the lists'
    lists: list[str]
    rows: list[str]  # each a line of cells, with tabs between them
    # For a column whose text is rounded or is no number, the order of its values in each row.
    sort_keys: dict[int, list[int | None]]
    selections: list[int]  # the columns that say "yes" or "no"
    positions: list[int]  # each row's place in the table before any cut
    legend: str
    cut: str | None  # what had no room


def item_table(items: Table, source: Source | None) -> ItemTable:
    """`source` is None for pairs."""
    columns, count = shown_columns(items), len(items["item"])
    rankings = source.rankings if source else None
    lists = _list_headings(source) if source else []
    selections = [one for one in columns if items[one.keys[0]].dtype == bool]
    inexact = [one for one in columns if items[one.keys[0]].dtype.kind in "fO"]
    is_selected = np.any([np.zeros(count, bool), *(items[one.keys[0]] for one in selections)], 0)
    depths = np.arange(count)
    if source and len(source.directions) == 2:
        depths = np.minimum(depths, depths[::-1])
    most_rows = MOST_BYTES // (_FEWEST_BYTES_A_CELL * (len(columns) + len(lists)) + 1)
    rows = np.lexsort([depths, ~is_selected])[:most_rows]

    cells = [map(name_cell, items["item"][rows]), *(one.each_cell(items, rows) for one in columns)]
    lines, room = {}, MOST_BYTES - len(script_data(lists).encode())
    for row, own in zip(rows.tolist(), zip(*cells, strict=True), strict=True):
        line = "\t".join([*own, *(_in_the_lists(source, items["row"][row]) if source else ())])
        numbers = (len(inexact) + 1) * len(f"{count},")
        if (room := room - len(script_data(line).encode()) - numbers - 1) < 0:
            break
        lines[row] = line
    kept = sorted(lines)
    return ItemTable(
        headings=["Item", *(column.heading for column in columns)],
        lists=lists,
        rows=[lines[row] for row in kept],
        sort_keys={columns.index(one) + 1: _sort_keys(one, items, kept) for one in inexact},
        selections=[columns.index(one) + 1 for one in selections if items[one.keys[0]].any()],
        positions=[row + 1 for row in kept],
        legend=_legend(columns, rankings),
        cut=_cut(len(kept), count, len(rankings.lists) if rankings else 0),
    )


def _list_headings(source: Source) -> list[str]:
    groups = source.rankings.groups or [None] * len(source.rankings.lists)
    pairs = zip(source.rankings.lists[:_MOST_LISTS], groups, strict=False)
    names = [name_cell(f"{name} ({group})" if group else name) for name, group in pairs]
    kinds = ("effect", "p") if source.effects else ()
    return [*names, *(f"{kind}: {name}" for kind in kinds for name in names)]


def _sort_keys(column: Column, items: Table, rows: list[int]) -> list[int | None]:
    values = items[column.keys[0]][rows].tolist()
    present = {value for value in values if value is not None and not np.not_equal(value, value)}
    places = {value: place for place, value in enumerate(sorted(present))}
    return [*map(places.get, values)]


def _in_the_lists(source: Source, row: int) -> list[str]:
    """An item's places, and then any effects and p-values."""
    rankings, effects = source.rankings, source.effects
    cells = rankings.first[row], rankings.last[row], rankings.listed
    places = map(_place, *(values[:_MOST_LISTS].tolist() for values in cells))
    estimates = [effects.values[row], effects.p_values[row]] if effects else []
    numbers = (value for values in estimates for value in values[:_MOST_LISTS].tolist())
    return [*places, *("" if math.isnan(value) else f"{value:.2g}" for value in numbers)]


def _place(first: int, last: int, listed: int) -> str:
    if first == NOT_ASSESSED:
        return ""
    if first == last:
        return str(first)
    return f"{first}+" if first > listed else f"{first}–{last}"


def _legend(columns: Sequence[Column], rankings: Rankings | None) -> str:
    sentences = [column.legend for column in columns if column.legend]
    if rankings:
        on_places = {
            "The columns named after a list give the item's place in it.": True,
            "A span such as 5–7 is a tie.": rankings.tied.any(),
            "A place such as 21+ is somewhere below the end of that list.": rankings.below_cut.any(),
            "An empty place was not assessed.": not rankings.assessed.all(),
        }
        sentences += [sentence for sentence, applies in on_places.items() if applies]
    return " ".join(sentences)


def _cut(kept: int, items: int, lists: int) -> str | None:
    sentences = []
    if kept < items:
        sentences.append(
            f"To keep the page small, the table is cut to {kept:,} of the {counted(items, 'item')}: "
            "those with a 'yes', and then the outermost. The tables beside the page have them all."
        )
    if lists > _MOST_LISTS:
        sentences.append(f"It is cut to the first {_MOST_LISTS:,} of the {lists:,} lists.")
    return " ".join(sentences) or None
