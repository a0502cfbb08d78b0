"""Parquet files, and any table with the Arrow interface, such as those of polars and pyarrow."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ranktool.errors import InputError
from ranktool.messages.wording import examples
from ranktool.read.cells.table import NEXT, Table, cell_text, table_of
from ranktool.read.file import File
from ranktool.read.source.document import Document
from ranktool.read.source.limits import check_bytes, check_cells
from ranktool.tabular import arrow

MOST_CELLS = 50_000_000  # a few bytes of Parquet can stand for any number of equal cells

_EXACT = 2**53  # whole numbers up to this are doubles


def is_parquet(document: Document) -> bool:
    content = document.content
    is_binary = content.endswith(b"PAR1") or b"\x00" in content[:1000]
    return content.startswith(b"PAR1") and (is_binary or document.suffix == ".parquet")


def read_parquet(document: Document) -> list[Table]:
    import pyarrow.parquet as pq

    content = pa.BufferReader(document.content)
    try:
        file = pq.ParquetFile(content)
        leaves = [file.schema.column(j).path for j in range(file.metadata.num_columns)]
        usable = _usable_paths(file.schema_arrow, document)
        prefixes = tuple(f"{path}." for path in usable)
        read = [j for j, leaf in enumerate(leaves) if f"{leaf}.".startswith(prefixes)]
        _check_size(file.metadata, read, document)
        # As dictionaries, a long text that fills many rows can be measured before it is spelt out.
        stored = pq.ParquetFile(content, read_dictionary=leaves).read(usable, use_threads=False)
        stored.validate(full=True)
        check_bytes(document.label, sum(map(_text_bytes, stored.columns)), document.options)
        return [arrow_table(document.as_file("parquet"), stored)]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError, OverflowError):
        raise document.error("this Parquet file is damaged or cut short. Copy it again.") from None


def _usable_paths(schema: Any, document: Document) -> list[str]:
    """The columns of values, or of lists of names. Those that nest further are left unread."""
    is_usable = {
        path: not pa.types.is_nested(kind.value_type if _is_list(kind) else kind)
        for path, kind in _flattened(schema)
    }
    if nested := [path for path in is_usable if not is_usable[path]]:
        named = [path for path in nested if path in document.options.named_columns()]
        if named or len(nested) == len(is_usable):
            raise document.error(
                f"{examples(named or nested)} nests lists or records within a cell. Write one value, "
                "or one list of names, in each."
            )
        document.note(f"left out the nested {examples(nested)}.")
    return [path for path in is_usable if is_usable[path]]


def _flattened(fields: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for field in fields:
        if pa.types.is_struct(field.type):
            yield from _flattened(field.type, f"{prefix}{field.name}.")
        else:
            yield prefix + field.name, field.type


def _check_size(facts: Any, columns: list[int], document: Document) -> None:
    groups = [facts.row_group(number) for number in range(facts.num_row_groups)]
    chunks = [group.column(j) for group in groups for j in columns]
    cells = max(facts.num_rows * len(columns), sum(chunk.num_values for chunk in chunks))
    check_cells(document.label, cells, document.options)
    document.check_limit(cells, MOST_CELLS, "cells of Parquet")
    size = sum(chunk.total_uncompressed_size for chunk in chunks)
    check_bytes(document.label, size, document.options)


def _text_bytes(column: arrow.Arrow) -> int:
    if pa.types.is_struct(column.type):
        return sum(map(_text_bytes, column.flatten()))
    if _is_list(column.type):
        return _text_bytes(pc.list_flatten(column))
    if not pa.types.is_dictionary(column.type):
        return 0
    sizes = (pc.binary_length(chunk.dictionary).take(chunk.indices) for chunk in column.chunks)
    return sum(pc.sum(size).as_py() or 0 for size in sizes)


def arrow_table(file: File, stored: Any) -> Table:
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
    arrays = [place for place, j in enumerate(order) if _is_list(stored.column(j).type)]
    cells = [_cells(stored.column(j)) for j in order]
    return table_of(typed(file, indexed=bool(index)), header, cells, arrays)


def typed(file: File, **facts: Any) -> File:
    """A file whose columns have names and types of their own, and whose rows are counted."""
    form = replace(file.form, is_typed=True, **facts)
    return replace(file, form=form, locate=lambda row, _: f"row {row + 1:,}")


def _is_list(kind: Any) -> bool:
    return type(kind) in (pa.ListType, pa.LargeListType, pa.FixedSizeListType)


def _cells(column: arrow.Arrow) -> arrow.Arrow:
    """Doubles with NaN for none, or else text."""
    kind = column.type
    if _is_list(kind):
        arrays = (map(cell_text, cell or []) for cell in column.to_pylist())
        return arrow.from_text([*map(NEXT.join, arrays)])
    if pa.types.is_floating(kind) or pa.types.is_integer(kind):
        values = arrow.to_floats(column.cast(pa.float64(), safe=False).fill_null(np.nan))
        if pa.types.is_floating(kind) or not (np.abs(values) >= _EXACT).any():
            return pa.array(values)
    try:
        return column.cast(pa.large_string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return arrow.from_text([cell_text(cell) for cell in column.to_pylist()])
