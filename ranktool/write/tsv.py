"""The one dialect in which tables are written, and the names of their files."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ranktool.rankings import Floats
from ranktool.result import Result, Table
from ranktool.tabular import arrow
from ranktool.tabular.dialect import escaped

DIGITS = 10  # short of a double's last digits, which differ between processors

_CELLS_A_CHUNK = 1 << 17
_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
_NEEDS_QUOTES = re.compile(r'^#|["\t\r\n]')
_NEEDS_CARE = re.compile(r"""[\t\r"]|\n['=+\-@#]""")


def tsv_chunks(table: Table, *, verbatim: bool = False) -> Iterator[bytes]:
    """The table as UTF-8. `verbatim` keeps every digit."""
    yield ("\t".join(map(_cell, table)) + "\n").encode(errors="backslashreplace")
    columns = list(table.values())
    step = max(1, _CELLS_A_CHUNK // len(columns))
    for start in range(0, len(columns[0]), step):
        yield _lines([column[start : start + step] for column in columns], verbatim)


def _lines(columns: list[NDArray[Any]], verbatim: bool) -> bytes:
    cells = [_cells(column, verbatim).cast(pa.large_string()) for column in columns]
    tab, nothing, newline = (_repeated(mark, len(cells[0])) for mark in (b"\t", b"", b"\n"))
    rows = pc.binary_join_element_wise(*cells, tab, null_handling="replace")
    lines = pc.binary_join_element_wise(rows, nothing, newline)
    _, offsets, data = lines.buffers()
    return bytes(data[: np.frombuffer(offsets, np.int64)[len(lines)]])


def _cell(name: str | None) -> str:
    text = escaped(name or "")
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _cells(values: NDArray[Any], verbatim: bool) -> arrow.Arrow:
    if values.dtype.kind in "OU":
        names = [name or "" for name in values.tolist()]
        joined = "\n".join(["", *names])
        is_plain = joined.count("\n") == len(names) and not _NEEDS_CARE.search(joined)
        return arrow.from_text(names if is_plain else [_cell(name) for name in names])
    if values.dtype.kind == "f" and not _are_counts(values):
        numbers = values.astype(float) + 0.0  # no negative zero
        return arrow.from_numbers(numbers if verbatim else _rounded(numbers))
    return arrow.from_numbers(values.astype(np.int64, copy=False))


def _are_counts(values: Floats) -> bool:
    return bool(((np.rint(values) == values) & (np.abs(values) < 10**DIGITS)).all())


def _rounded(values: Floats) -> Floats:
    """To `DIGITS` significant digits, but never within the whole part."""
    sizes = np.abs(values)
    usual = (sizes >= 1e-12) & (sizes < 10**DIGITS)  # where the power of ten is an exact double
    exponents = np.floor(np.log10(np.where(usual, sizes, 10 ** (DIGITS - 1)))).astype(np.intp)
    scale = _POWERS_OF_TEN[np.maximum(DIGITS - 1 - exponents, 0)]
    rounded = np.where(usual, np.rint(values * scale) / scale, values)
    tiny = (sizes > 0) & (sizes < 1e-12)
    rounded[tiny] = [float(f"{value:.{DIGITS}g}") for value in values[tiny].tolist()]
    return rounded


def _repeated(text: bytes, count: int) -> arrow.Arrow:
    buffers = [None, pa.py_buffer(np.arange(count + 1) * len(text)), pa.py_buffer(text * count)]
    return pa.Array.from_buffers(pa.large_string(), count, buffers)


class TableFile(NamedTuple):
    columns: Table
    verbatim: bool

    def chunks(self) -> Iterator[bytes]:
        return tsv_chunks(self.columns, verbatim=self.verbatim)


def table_files(command: str, result: Result) -> dict[str, TableFile]:
    """The main table and the others, by file name."""
    tables = {"": result.columns, **result.checked_side_tables()}
    return {
        file_name(command, name, "tsv"): TableFile(table, name in result.verbatim)
        for name, table in tables.items()
    }


def file_name(command: str, part: str, extension: str) -> str:
    return f"{command}_{part}.{extension}" if part else f"{command}.{extension}"
