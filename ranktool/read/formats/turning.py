"""A table whose lists are rows: with its first row as the header, or turned on its side."""

from dataclasses import replace

import numpy as np

from ranktool.messages.wording import examples
from ranktool.options.reading import TableOptions
from ranktool.read.cells.headings import HEADER_WORDS, header_key
from ranktool.read.cells.numbers import is_missing, is_number, mostly_numbers
from ranktool.read.cells.table import Table, named_columns
from ranktool.read.formats.header import first_row_is_header
from ranktool.read.formats.tidying import tidied
from ranktool.read.remarks import Remarks
from ranktool.tabular import arrow


def with_header(table: Table, remarks: Remarks) -> Table:
    """The table with its first row as the names of the columns."""
    body = table.take(np.arange(1, len(table)))
    names = [column.head(1)[0] for column in table.columns]
    columns = named_columns(names, [column.cells for column in body.columns])
    return tidied(replace(body, columns=columns, form=replace(table.form, header=True)), remarks)


def turned(table: Table, options: TableOptions, remarks: Remarks) -> Table:
    """The table with its rows as columns."""
    is_typed = table.form.is_typed
    rows = [
        [column.name * column.named] * is_typed + column.text.to_pylist()
        for column in table.columns
    ]
    kept = _rows_kept(rows, table.label, remarks)
    rows = [rows[j] for j in kept]
    if is_typed and not table.form.indexed and mostly_numbers(rows[0][1:20]):
        rows, kept = [["", *map(str, range(len(table)))], *rows], [0, *kept]
    has_header = is_typed or options.header
    if has_header is None:
        has_header = first_row_is_header(table.label, rows[0], rows[1:], True, options)
    if len(rows) <= has_header:
        raise table.error("there is a header but no rows. Check the step that wrote it.")
    cells = [arrow.from_text(column) for column in zip(*rows[has_header:], strict=True)]

    def locate(row: int, position: int) -> str:
        cell = table.columns[kept[row + has_header]].position + 1
        return f"{table.locate(max(position - is_typed, 0), 0)}, cell {cell:,}"

    columns = named_columns(rows[0] if has_header else [""] * len(cells), cells)
    form = replace(table.form, header=has_header, indexed=is_typed, transposed=True)
    return replace(table, columns=columns, locate=locate, form=form)


def _rows_kept(rows: list[list[str]], label: str, remarks: Remarks) -> list[int]:
    """Among rows of numbers, one row of text can be the header, and any other is left out."""
    every, headings = list(range(len(rows))), [row[0] for row in rows]
    if not any(mostly_numbers(row[1:20]) for row in rows):
        return every
    texts = [
        j
        for j in every
        if not any(map(is_number, rows[j][1:])) and not all(map(is_missing, rows[j][1:]))
    ]
    named = [j for j in every if header_key(headings[j]) in HEADER_WORDS and (j in texts or j == 0)]
    top = [*named, *texts][:1]
    if left_out := [headings[j] for j in texts if j not in top]:
        remarks.warn(f"{label}: left out {examples(left_out)}, which hold text.")
    return top + [j for j in every if j not in texts and j not in top]
