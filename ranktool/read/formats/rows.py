"""UTF-8 text as rows of cells."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.csv

from ranktool.errors import InputError
from ranktool.tabular.arrow import Arrow

SPACES = " "  # runs of spaces and tabs
NO_SEPARATOR = "\x00"  # which no text holds

_LINE = re.compile(rb"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
# A cell that only starts with a quoted word, as in NCBI's tables.
_QUOTED_WORD = re.compile(r'(^|\t)"[^"\t]+" *[^"\s]')
_ERROR_CELL = re.compile(r"#(DIV/0!|VALUE!|REF!|NUM!|NAME\?|N/A)")  # a spreadsheet's
_HEAD_ROWS, _HEAD_BYTES = 60, 1 << 20
_FENCE = "```"  # around a table that was pasted from Markdown
_SMALL = 1 << 20  # bytes below which threads save nothing


class Row(NamedTuple):
    line: int
    offset: int  # of its first byte
    cells: list[str]
    is_comment: bool = False

    @property
    def width(self) -> int:
        """Its cells, without the empty ones at the end."""
        return next((j for j in range(len(self.cells), 0, -1) if self.cells[j - 1]), 0)


def rows_of(text: bytes, sep: str, label: str) -> Iterator[Row]:
    """Every row that holds anything, with its cells trimmed."""
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text), 2**31 - 1)))
    lines = enumerate(_LINE.finditer(text), 1)
    for number, found in lines:
        line = found[0].decode()
        is_comment = line.startswith("#") and not _ERROR_CELL.match(line)
        if '"' not in line:
            cells = re.split("[ \t]+", line.strip()) if sep == SPACES else line.split(sep)
        elif sep == "\t" and _QUOTED_WORD.search(line):
            cells = [unquoted(cell.strip()) for cell in line.split(sep)]
        elif is_comment:
            cells = line.replace('"', "").split(None if sep == SPACES else sep)
        else:
            try:
                cells = _quoted_cells(line, (more[0].decode() for _, more in lines), sep)
            except csv.Error:
                raise InputError(
                    f"{label}, line {number:,}: a quotation mark is not closed at the end of its "
                    'cell. Close it, or enclose the cell in quotes and double the inner ones ("").'
                ) from None
        cells = [cell.strip() for cell in cells]
        if any(cells) and not line.startswith(_FENCE):
            yield Row(number, found.start(), cells, is_comment)


def unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"').strip() if is_quoted else cell


def head_of(rows: Iterator[Row]) -> list[Row]:
    """Enough rows to recognise a table by."""
    head: list[Row] = []
    size = plain = 0
    for row in rows:
        head.append(row)
        plain += not row.is_comment
        size += sum(map(len, row.cells))
        if plain >= _HEAD_ROWS or (plain >= 5 and size > _HEAD_BYTES):
            break
    return head


def regular_columns(text: bytes, offset: int, sep: str, width: int) -> list[Arrow] | None:
    """The columns from `offset` on, read by Arrow; None where that could differ from `rows_of`."""
    for mark in b"#", b"`":
        if text.find(mark, offset) >= 0 and re.compile(rb"[\r\n]" + mark).search(text, offset):
            return None
    has_quotes = text.find(b'"', offset) >= 0
    body = memoryview(text)[offset:]
    if sep == SPACES and not has_quotes:
        body = memoryview(b"\n".join(b"\t".join(line.split()) for line in bytes(body).splitlines()))
        sep = "\t"
    if sep == SPACES or not sep.isascii() or (has_quotes and not _quotes_are_tidy(body, sep)):
        return None
    names = [str(j) for j in range(width)]
    try:
        table = pa.csv.read_csv(
            pa.BufferReader(body),
            pa.csv.ReadOptions(column_names=names, use_threads=len(body) > _SMALL),
            pa.csv.ParseOptions(delimiter=sep, newlines_in_values=has_quotes),
            pa.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except ValueError:  # such as rows of unequal width
        return None
    return list(table.columns)


def _quoted_cells(line: str, more: Iterator[str], sep: str) -> list[str]:
    def record() -> Iterator[str]:
        if sep == SPACES:
            yield line.lstrip().replace('"\t', '" ').replace('\t"', ' "')
        else:  # padding after a closing quote
            yield re.sub(rf'(?<!")" +(?={re.escape(sep)}|\r?\n|\r|$)', '"', line)
        yield from more

    delimiter = "\x1f" if sep == NO_SEPARATOR else sep
    cells = next(csv.reader(record(), delimiter=delimiter, skipinitialspace=True, strict=True))
    return cells[:-1] if sep == SPACES and not cells[-1] else cells


def _quotes_are_tidy(body: memoryview, sep: str) -> bool:
    """Whether every quote opens or closes a whole cell, or doubles another."""
    codes = np.frombuffer(body, np.uint8)
    quotes = np.flatnonzero(codes == ord('"'))
    beside = np.concatenate([quotes[::2] - 1, quotes[1::2] + 1])
    beside = beside[(beside >= 0) & (beside < len(codes))]
    return len(quotes) % 2 == 0 and bool(np.isin(codes[beside], list(f'{sep}"\r\n'.encode())).all())
