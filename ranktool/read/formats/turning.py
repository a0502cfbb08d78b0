"""A table whose lists are rows: with its first row as the header, or turned on its side."""

from dataclasses import replace

import numpy as np

from ranktool.messages.wording import examples
from ranktool.read.cells.headings import HEADER_WORDS, header_key
from ranktool.read.cells.numbers import is_missing, is_number, mostly_numbers
from ranktool.read.cells.table import Table, table_of
from ranktool.read.file import File
from ranktool.read.formats.header import first_row_is_header
from ranktool.read.formats.tidying import tidied
from ranktool.tabular import arrow


def with_header(table: Table) -> Table:
    """The table with its first row as the names of the columns."""
    body = table.take(np.arange(1, len(table)))
    names = [column.head(1)[0] for column in table.columns]
    file = replace(body.file, form=replace(table.form, header=True))
    return tidied(table_of(file, names, [column.cells for column in body.columns]))


def turned(table: Table) -> Table:
    """The table with its rows as columns."""
    file, is_typed = table.file, table.form.is_typed
    rows = [[one.name * one.named] * is_typed + one.text.to_pylist() for one in table.columns]
    kept = _rows_kept(file, rows)
    rows = [rows[j] for j in kept]
    if is_typed and not file.form.indexed and mostly_numbers(rows[0][1:20]):
        rows, kept = [["", *map(str, range(len(table)))], *rows], [0, *kept]
    has_header = is_typed or file.options.header
    if has_header is None:
        has_header = first_row_is_header(file, rows[0], rows[1:], is_whole=True)
    cells = [arrow.from_text(column) for column in zip(*rows[has_header:], strict=True)]

    def locate(row: int, position: int) -> str:
        cell = table.columns[kept[row + has_header]].position + 1
        return f"{file.locate(max(position - is_typed, 0), 0)}, cell {cell:,}"

    header = rows[0] if has_header and cells else [""] * len(cells)
    form = replace(file.form, header=has_header, indexed=is_typed, transposed=True)
    return table_of(replace(file, form=form, locate=locate), header, cells)


def _rows_kept(file: File, rows: list[list[str]]) -> list[int]:
    """Among rows of numbers, one row of text can be the header, and any other is left out."""
    every, headings = list(range(len(rows))), [row[0] for row in rows]
    if not any(mostly_numbers(row[1:20]) for row in rows):
        return every
    wordy = (j for j in every if not any(map(is_number, rows[j][1:])))
    texts = [j for j in wordy if not all(map(is_missing, rows[j][1:]))]
    named = [j for j in every if header_key(headings[j]) in HEADER_WORDS and (j in texts or j == 0)]
    top = [*named, *texts][:1]
    if left_out := [headings[j] for j in texts if j not in top]:
        file.warn(f"left out {examples(left_out)}, which hold text.")
    return top + [j for j in every if j not in texts and j not in top]
