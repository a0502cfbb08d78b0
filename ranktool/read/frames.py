"""Python's own tables: DataFrames, Series, arrays, and mappings of ordered lists."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ranktool import arrow
from ranktool.errors import InputError
from ranktool.rankings import numbered
from ranktool.read.table import Table, cell_text, named_columns


def frame_table(data: Any, *, transpose: bool) -> Table:
    """The data as a table, with the index as its first column unless that only counts rows."""
    frame = _as_frame(data)
    if transpose:
        if _counts_rows(frame.index) and not pd.api.types.is_numeric_dtype(frame.iloc[:, 0]):
            frame = frame.set_index(frame.columns[0])
        frame = frame.T.infer_objects()
    if frame.empty:
        raise InputError("The DataFrame is empty. Check the step that made it.")
    header = [cell_text(name) for name in frame.columns]
    cells = [_cells(frame.iloc[:, j]) for j in range(frame.shape[1])]
    if not _counts_rows(frame.index):
        levels = frame.index.to_frame(index=False)
        header = [cell_text(name) for name in frame.index.names] + header
        cells = [_text(levels.iloc[:, j]) for j in range(levels.shape[1])] + cells
    return Table(
        "the DataFrame",
        named_columns(header, cells),
        lambda row, _: f"row {row + 1:,}",
        {"header": True, "indexed": not _counts_rows(frame.index)},
    )


def _as_frame(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        return data.to_frame(data.name or "value")
    if isinstance(data, Mapping):
        return pd.DataFrame({name: pd.Series(each) for name, each in data.items()})
    if isinstance(data, np.ndarray) and data.ndim == 2:
        rows, columns = data.shape
        return pd.DataFrame(data, index=numbered("item", rows), columns=numbered("list", columns))
    raise InputError(
        f"A {type(data).__name__} cannot be read. Pass Rankings, a DataFrame, a mapping of names "
        "to ordered lists, a two-dimensional array, or the paths of files."
    )


def _counts_rows(index: "pd.Index[Any]") -> bool:
    return isinstance(index, pd.RangeIndex) and index.name is None


def _cells(values: "pd.Series[Any]") -> arrow.Arrow:
    is_exact = pd.api.types.is_integer_dtype(values) and not (values.abs() > 2**53).any()
    if is_exact or pd.api.types.is_float_dtype(values):
        return pa.array(values.to_numpy(float, na_value=np.nan))
    return _text(values)


def _text(values: "pd.Series[Any]") -> arrow.Arrow:
    cells = values.astype(object).where(values.notna(), None)
    return arrow.from_text([cell_text(value) for value in cells])
