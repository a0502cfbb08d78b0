"""How the page shows the columns of the table of items."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ranktool.messages.wording import estimate
from ranktool.result import Table
from ranktool.write.text import printable

_LONGEST_NAME = 200


def name_cell(name: str | None) -> str:
    text, half = name or "", _LONGEST_NAME // 2
    return printable(text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[-half:]}")


def _number(form: str) -> Callable[[float], str]:
    return lambda value: "" if math.isnan(value) else format(value, form)


def _span(lower: float, upper: float) -> str:
    return f"{lower:,.0f}" if lower == upper else f"{lower:,.0f} to {upper:,.0f}"


def _range(lower: float, upper: float) -> str:
    return "" if math.isnan(lower) else f"{estimate(lower)} to {estimate(upper)}"


def _move(points: float, places: float) -> str:
    way = f", {'up' if places > 0 else 'down'} {abs(places):,.0f}" if places else ""
    return f"{points:+z,.0f}{way}".replace(" ", "\N{NO-BREAK SPACE}")


def _mark(is_chosen: bool) -> str:
    return "yes" if is_chosen else "no"


@dataclass(frozen=True)
class Column:
    heading: str
    keys: tuple[str, ...]  # in the table of items; the first is what it sorts by
    cell: Callable[..., str]
    legend: str = ""

    def cells(self, table: Table, rows: Any = slice(None)) -> list[str]:
        return [*self.each_cell(table, rows)]

    def each_cell(self, table: Table, rows: Any) -> Iterator[str]:
        return map(self.cell, *(table[key][rows].tolist() for key in self.keys))


_COLUMNS = [
    Column("Rank", ("rank",), _number(",.0f")),
    Column("95% interval of the rank", ("rank_lower", "rank_upper"), _span),
    Column(
        "Signal",
        ("signal",),
        _number(".3g"),
        "The signal is the item's hidden score in the consensus; higher is better.",
    ),
    Column(
        "Rating",
        ("rating",),
        _number(",.0f"),
        "A rating is on the Elo scale: the mean is 1,000, and a lead of 100 takes 64% of the points.",
    ),
    Column("95% interval of the rating", ("rating_lower", "rating_upper"), _span),
    Column(
        "Moved by the covariates",
        ("rating_change", "places_gained"),
        _move,
        "A move is in rating points and places, from a fit without the covariates.",
    ),
    *(Column(key.title(), (key,), _number(",.10g")) for key in ("games", "wins", "ties", "losses")),
    Column("On the shortlist", ("is_shortlisted",), _mark),
    Column(
        "q",
        ("q_value",),
        _number(".2g"),
        "q is the lowest false discovery rate at which the item would be on the shortlist.",
    ),
    Column("Selected", ("selected",), _number(".0%")),
    Column("Lists", ("lists",), _number(",.0f")),
    Column("Rises in", ("lists_up",), _number(",.0f")),
    Column("Falls in", ("lists_down",), _number(",.0f")),
    Column(
        "Pooled effect", ("effect",), lambda value: "" if math.isnan(value) else estimate(value)
    ),
    Column("95% interval of the effect", ("effect_lower", "effect_upper"), _range),
    Column("I²", ("i_squared",), _number(".0%")),
    Column("Higher than usual", ("is_specific",), _mark),
    Column(
        "Usual rank",
        ("background_rank",),
        _number(",.0f"),
        "The usual rank is that in the background.",
    ),
    Column("q against the background", ("q_background",), _number(".2g")),
    Column("Differs between the groups", ("is_dividing",), _mark),
    Column("Higher in", ("higher_in",), name_cell),
    Column("q between the groups", ("q_groups",), _number(".2g")),
]
COLUMNS = {column.keys[0]: column for column in _COLUMNS}


def shown_columns(table: Table) -> list[Column]:
    """A rating stands for the signal."""
    hidden = "signal" if "rating" in table else None
    return [column for key, column in COLUMNS.items() if key in table and key != hidden]
