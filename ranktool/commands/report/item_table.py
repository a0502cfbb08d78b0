"""The page's table of items: how its columns are shown, and each item's place in every list."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ranktool.commands.report.markup import script_data
from ranktool.commands.report.source import Source
from ranktool.messages.wording import counted, estimate, printable
from ranktool.rankings import NOT_ASSESSED, Rankings
from ranktool.result import Table

_LONGEST_NAME = 200
# With the pictures, this keeps the page under the 8 MB that any mail server takes.
MOST_BYTES = 3_500_000
_FEWEST_BYTES_A_CELL = 2
_MOST_LISTS = 20_000  # so that many lists still leave room for some items


def name_cell(name: str | None) -> str:
    text, half = name or "", _LONGEST_NAME // 2
    return printable(text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[-half:]}")


def _span(lower: float, upper: float) -> str:
    return f"{lower:,.0f}" if lower == upper else f"{lower:,.0f} to {upper:,.0f}"


def _range(lower: float, upper: float) -> str:
    return f"{estimate(lower)} to {estimate(upper)}"


def _move(points: float, places: float) -> str:
    way = f", {'up' if places > 0 else 'down'} {abs(places):,.0f}" if places else ""
    return f"{points:+z,.0f}{way}".replace(" ", "\N{NO-BREAK SPACE}")


def _mark(is_chosen: bool) -> str:
    return "yes" if is_chosen else "no"


class Column(NamedTuple):
    heading: str
    keys: tuple[str, ...]  # in the table of items; the first is what it sorts by
    cell: Callable[..., str]

    def cells(self, table: Table, rows: Any) -> Iterator[str]:
        for values in zip(*(table[key][rows].tolist() for key in self.keys), strict=True):
            yield (
                "" if isinstance(values[0], float) and math.isnan(values[0]) else self.cell(*values)
            )


_COLUMNS = [
    Column("Item", ("item",), name_cell),
    Column("Rank", ("rank",), "{:,.0f}".format),
    Column("95% interval of the rank", ("rank_lower", "rank_upper"), _span),
    Column("Signal", ("signal",), "{:.3g}".format),
    Column("Rating", ("rating",), "{:,.0f}".format),
    Column("95% interval of the rating", ("rating_lower", "rating_upper"), _span),
    Column("Moved by the covariates", ("rating_change", "places_gained"), _move),
    *(
        Column(key.title(), (key,), "{:,.10g}".format)
        for key in ("games", "wins", "ties", "losses")
    ),
    Column("On the shortlist", ("is_shortlisted",), _mark),
    Column("q", ("q_value",), "{:.2g}".format),
    Column("Selected", ("selected",), "{:.0%}".format),
    Column("Lists", ("lists",), "{:,.0f}".format),
    Column("Rises in", ("lists_up",), "{:,.0f}".format),
    Column("Falls in", ("lists_down",), "{:,.0f}".format),
    Column("Pooled effect", ("effect",), estimate),
    Column("95% interval of the effect", ("effect_lower", "effect_upper"), _range),
    Column("I²", ("i_squared",), "{:.0%}".format),
    Column("Higher than usual", ("is_specific",), _mark),
    Column("Usual rank", ("background_rank",), "{:,.0f}".format),
    Column("q against the background", ("q_background",), "{:.2g}".format),
    Column("Differs between the groups", ("is_dividing",), _mark),
    Column("Higher in", ("higher_in",), name_cell),
    Column("Lower in", ("lower_in",), name_cell),
    Column("q between the groups", ("q_groups",), "{:.2g}".format),
]
COLUMNS = {column.keys[0]: column for column in _COLUMNS}
LEGENDS = {
    "signal": "The signal is the item's hidden score in the consensus; higher is better.",
    "rating": "A rating is on the Elo scale: the mean is 1,000, and a lead of 100 "
    "takes 64% of the points.",
    "rating_change": "A move is in rating points and places, from a fit without the covariates.",
    "q_value": "q is the lowest false discovery rate at which the item would be on the shortlist.",
    "background_rank": "The usual rank is that in the background.",
}


class ItemTable:
    """What the page's template needs. `source` is None for pairs."""

    def __init__(self, items: Table, source: Source | None) -> None:
        hidden = "signal" if "rating" in items else None  # a rating stands for the signal
        columns = [column for key, column in COLUMNS.items() if key in items and key != hidden]
        rankings, count = source.rankings if source else None, len(items["item"])
        self.headings = [column.heading for column in columns]  # those before the lists'
        self.lists = _list_headings(source) if source else []
        selections = [one for one in columns if items[one.keys[0]].dtype == bool]
        inexact = [one for one in columns[1:] if items[one.keys[0]].dtype.kind in "fO"]
        marks = [items[one.keys[0]] for one in selections]
        is_selected = np.any([np.zeros(count, bool), *marks], axis=0)
        depths = np.arange(count)
        if source and len(source.directions) == 2:
            depths = np.minimum(depths, depths[::-1])
        most_rows = MOST_BYTES // (_FEWEST_BYTES_A_CELL * (len(columns) - 1 + len(self.lists)) + 1)
        rows = np.lexsort([depths, ~is_selected])[:most_rows]
        cells = [one.cells(items, rows) for one in columns]
        lines, room = {}, MOST_BYTES - len(script_data(self.lists).encode())
        for row, own in zip(rows.tolist(), zip(*cells, strict=True), strict=True):
            line = "\t".join([*own, *(_in_the_lists(source, items["row"][row]) if source else ())])
            numbers = (len(inexact) + 1) * len(f"{count},")
            if (room := room - len(script_data(line).encode()) - numbers - 1) < 0:
                break
            lines[row] = line
        kept = sorted(lines)
        self.rows = [lines[row] for row in kept]
        # For a column whose text is rounded or is no number, the order of its values in each row.
        self.sort_keys = {columns.index(one): _sort_keys(one, items, kept) for one in inexact}
        # The columns that say "yes" or "no".
        self.selections = [columns.index(one) for one in selections if items[one.keys[0]].any()]
        self.positions = [row + 1 for row in kept]  # each row's place in the table before any cut
        self.legend = _legend(columns, rankings)
        self.cut = " ".join(_cuts(len(kept), count, len(rankings.lists) if rankings else 0))


def _list_headings(source: Source) -> list[str]:
    groups = source.rankings.groups or [None] * len(source.rankings.lists)
    pairs = zip(source.rankings.lists[:_MOST_LISTS], groups, strict=False)
    names = [name_cell(f"{name} ({group})" if group else name) for name, group in pairs]
    kinds = ("effect", "p") if source.effects else ()
    return [*names, *(f"{kind}: {name}" for kind in kinds for name in names)]


def _sort_keys(column: Column, items: Table, rows: list[int]) -> list[int | None]:
    values = items[column.keys[0]][rows].tolist()
    present = {value for value in values if value is not None and value == value}  # not NaN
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
    sentences = [LEGENDS[one.keys[0]] for one in columns if one.keys[0] in LEGENDS]
    if rankings:
        on_places = {
            "The columns named after a list give the item's place in it.": True,
            "A span such as 5–7 is a tie.": rankings.tied.any(),
            "A place such as 21+ is somewhere below the end of that list.": rankings.below_cut.any(),
            "An empty place was not assessed.": not rankings.assessed.all(),
        }
        sentences += [sentence for sentence, applies in on_places.items() if applies]
    return " ".join(sentences)


def _cuts(kept: int, items: int, lists: int) -> Iterator[str]:
    """What had no room."""
    if kept < items:
        yield (
            f"To keep the page small, the table is cut to {kept:,} of the {counted(items, 'item')}: "
            "those with a 'yes', and then the outermost. The tables beside the page have them all."
        )
    if lists > _MOST_LISTS:
        yield f"It is cut to the first {_MOST_LISTS:,} of the {lists:,} lists."
