"""Parquet files, and any table with the Arrow interface, such as those of polars and pyarrow."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ranktool.errors import InputError
from ranktool.read.cells.table import NEXT, Form, Table, cell_text, named_columns
from ranktool.read.formats.document import Document
from ranktool.read.source.limits import check_bytes, check_cells, check_format_limit
from ranktool.tabular import arrow

MOST_LEVELS = 1  # a cell may be a list of names, but no list of lists
MOST_CELLS = 50_000_000  # a few bytes of Parquet can stand for any number of equal cells

_EXACT = 2**53  # whole numbers up to this are doubles


def is_parquet(document: Document) -> bool:
    content = document.source.content
    return content.startswith(b"PAR1") and (
        content.endswith(b"PAR1")
        or b"\x00" in content[:1000]
        or document.source.suffix == ".parquet"
    )


def read_parquet(document: Document) -> list[Table]:
    import pyarrow.parquet as pq

    content = pa.BufferReader(document.source.content)
    try:
        facts = pq.ParquetFile(content).metadata
        _check_size(facts, document)
        paths = [facts.schema.column(j).path for j in range(facts.num_columns)]
        # As dictionaries, a long text that fills many rows can be measured before it is spelt out.
        stored = pq.ParquetFile(content, read_dictionary=paths).read(use_threads=False)
        stored.validate(full=True)
        check_bytes(document.label, sum(map(_text_bytes, stored.columns)), document.options)
        return [arrow_table(stored, document.label, Form(format="parquet"))]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError, OverflowError):
        raise document.error("this Parquet file is damaged or cut short. Copy it again.") from None


def _check_size(facts: Any, document: Document) -> None:
    levels = max(
        (facts.schema.column(j).max_repetition_level for j in range(facts.num_columns)), default=0
    )
    check_format_limit(document.label, levels, MOST_LEVELS, "level of lists within a cell")
    groups = [facts.row_group(number) for number in range(facts.num_row_groups)]
    chunks = [group.column(j) for group in groups for j in range(group.num_columns)]
    cells = max(facts.num_rows * facts.num_columns, sum(chunk.num_values for chunk in chunks))
    check_cells(document.label, cells, document.options)
    check_format_limit(document.label, cells, MOST_CELLS, "cells of Parquet")
    check_bytes(
        document.label, sum(chunk.total_uncompressed_size for chunk in chunks), document.options
    )


def _text_bytes(column: arrow.Arrow) -> int:
    if pa.types.is_struct(column.type):
        return sum(map(_text_bytes, column.flatten()))
    if _is_list(column.type):
        return _text_bytes(pc.list_flatten(column))
    if not pa.types.is_dictionary(column.type):
        return 0
    sizes = (pc.binary_length(chunk.dictionary).take(chunk.indices) for chunk in column.chunks)
    return sum(pc.sum(size).as_py() or 0 for size in sizes)


def arrow_table(stored: Any, label: str, form: Form) -> Table:
    """The table, with any index that pandas stored as its first columns."""
    levels = (stored.schema.pandas_metadata or {}).get("index_columns", [])
    index = [name for name in levels if name in stored.column_names]
    for level in filter(lambda one: isinstance(one, dict), levels):  # a RangeIndex has no column
        labels = range(level["start"], level["stop"], level["step"])
        if len(labels) == stored.num_rows and (level["name"] or labels != range(len(labels))):
            index.append(str(level["name"] or "__index_level_0__"))
            stored = stored.append_column(index[-1], arrow.from_text([*map(str, labels)]))
    while any(pa.types.is_struct(field.type) for field in stored.schema):
        stored = stored.flatten()
    order = sorted(range(stored.num_columns), key=lambda j: stored.column_names[j] not in index)
    names = [stored.column_names[j] for j in order]
    header = ["" if name.startswith("__index_level_") else name for name in names]
    columns = named_columns(header, [_cells(stored.column(j)) for j in order])
    if not stored.num_rows or not columns:
        raise InputError(f"{label}: the table is empty. Check the step that made it.")
    for column in columns:
        column.holds_arrays = _is_list(stored.column(order[column.position]).type)
    form = replace(form, is_typed=True, indexed=bool(index))
    return Table(label, columns, lambda row, _: f"row {row + 1:,}", form)


def _is_list(kind: Any) -> bool:
    return bool(
        pa.types.is_list(kind) or pa.types.is_large_list(kind) or pa.types.is_fixed_size_list(kind)
    )


def _cells(column: arrow.Arrow) -> arrow.Arrow:
    """Doubles with NaN for none, or else text."""
    kind = column.type
    if _is_list(kind):
        return arrow.from_text(
            [NEXT.join(map(cell_text, cell or [])) for cell in column.to_pylist()]
        )
    if pa.types.is_floating(kind) or pa.types.is_integer(kind):
        values = arrow.to_floats(column.cast(pa.float64(), safe=False).fill_null(np.nan))
        if pa.types.is_floating(kind) or not (np.abs(values) >= _EXACT).any():
            return pa.array(values)
    try:
        return column.cast(pa.large_string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return arrow.from_text([cell_text(cell) for cell in column.to_pylist()])
