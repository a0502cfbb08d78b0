"""Rows that are no data: further headings, units, a header that comes again, and totals."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ranktool.messages.wording import counted, examples, quoted
from ranktool.read.cells.headings import names_summary
from ranktool.read.cells.numbers import is_missing, is_number, mostly_numbers
from ranktool.read.cells.table import Column, Table, cell_text
from ranktool.read.formats.header import spans_columns
from ranktool.tabular import arrow
from ranktool.tabular.dialect import distinct

_UNIT = re.compile(r"[(\[].*[)\]]|%|(?i:units?)")
_ROUNDING = 0.01  # by which a printed total may be off


def tidied(table: Table) -> Table:
    """The table without such rows. Each is reported."""
    if table.form.header:
        for step in _without_repeated_header, _with_captions, _without_units:
            table = step(table) if len(table) > 1 else table
    return _without_totals(table)


def _row(table: Table, row: int) -> list[str]:
    return [cell_text(column.cells[row].as_py()).strip() for column in table.columns]


def _without_repeated_header(table: Table) -> Table:
    """The table without the repeated headers that joining files with `cat` leaves."""
    named = [column for column in table.columns if column.named]
    is_header = np.ones(len(table), bool)
    for column in named:
        heading = arrow.from_text([column.name.lower()])
        is_header &= arrow.to_mask(pc.is_in(pc.utf8_lower(column.text), heading))
        if not is_header.any():
            return table
    if is_header.all():
        return table
    repeats, first = counted(is_header.sum(), "repeat"), named[0].locate(int(is_header.argmax()))
    table.file.note(f"skipped {repeats} of the header, from {first}.")
    return table.take(np.flatnonzero(~is_header))


def _with_captions(table: Table) -> Table:
    """The table with a survey's extra rows of headings (Qualtrics, SurveyMonkey) as captions."""
    upper, lower = [column.name * column.named for column in table.columns], _row(table, 0)
    if len(table) > 2 and _row(table, 1)[0].startswith('{"ImportId"'):
        captions = [re.sub(r"(?s)(.*) - (.+)", r"\1 [\2]", cell) for cell in lower]
        names, headings = [column.name for column in table.columns], 2
    elif spans_columns(upper, lower):
        captions, question = [], ""
        for above, below in zip(upper, lower, strict=True):
            question = above or question
            captions.append(f"{question} [{below}]" if below else above)
        names, headings = distinct(captions), 1
    else:
        return table
    table.file.note(f"the first {headings + 1} rows were read as the header.")
    columns = [
        replace(column, name=name or column.name, caption=caption, named=bool(name))
        for column, name, caption in zip(table.columns, names, captions, strict=True)
    ]
    return replace(table, columns=columns).take(np.arange(headings, len(table)))


def _without_units(table: Table) -> Table:
    first = _row(table, 0)
    filled = [cell for cell in first if not is_missing(cell)]
    is_marked = not first[0] or _UNIT.fullmatch(first[0]) or all(map(_UNIT.fullmatch, first[1:]))
    if not is_marked or any(map(is_number, filled)):
        return table
    above_numbers = [
        cell
        for cell, column in zip(first, table.columns, strict=True)
        if cell and not column.holds_places and mostly_numbers(column.head(20)[1:])
    ]
    is_dashes = not first[0] and set(first) == {"", "-"}  # for columns that have no unit
    if not above_numbers or 2 * len(above_numbers) < len(filled) or not (filled or is_dashes):
        return table
    table.file.warn(
        f"this looks like a row of units ({examples(above_numbers)}), and was left out.", 0
    )
    return table.take(np.arange(1, len(table)))


def _without_totals(table: Table) -> Table:
    """A first or last row goes if its name says that it is a total, and its numbers agree."""
    for row in (len(table) - 1, len(table) - 2, 0) if len(table) > 2 else ():
        name = next((cell for cell in _row(table, row)[:3] if cell), "")
        if not names_summary(name) or _is_repeated(table, row, name):
            continue
        numeric = [column for column in table.columns if column.is_numeric]
        if 2 * sum(_sums_up(column, row) for column in numeric) > len(numeric):
            table.file.warn(
                f"{quoted(name)} is a row of totals or averages, and was left out.", row
            )
            return _without_totals(table.take(np.delete(np.arange(len(table)), row)))
    return table


def _is_repeated(table: Table, row: int, name: str) -> bool:
    """Whether the row above or below has the name too, as in a long table's list "total"."""
    neighbours = [other for other in (row - 1, row + 1) if 0 <= other < len(table)]
    return any(name in _row(table, other)[:3] for other in neighbours)


def _sums_up(column: Column, row: int) -> bool:
    others = np.delete(column.values, row)
    others = others[np.isfinite(others)]
    if len(others) < 2 or column.holds_ranks:
        return False
    summaries = [others.sum(), others.mean(), np.median(others)]
    return bool(np.isclose(column.values[row], summaries, rtol=_ROUNDING).any())
