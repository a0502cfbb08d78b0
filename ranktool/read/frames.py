"""Python's own tables: DataFrames, Series, arrays, and mappings of ordered lists."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ranktool import arrow
from ranktool.errors import InputError
from ranktool.options.reading import TableOptions
from ranktool.rankings import numbered
from ranktool.read.table import Table, cell_text, named_columns
from ranktool.wording import quoted


def frame_table(data: Any, options: TableOptions) -> Table:
    """The data as a table, with the index as its first column unless that only counts rows."""
    frame = _as_frame(data, are_ordered=getattr(options, "layout", None) == "lists")
    if options.transpose and not frame.empty:
        is_numbered = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index)
        if is_numbered and not pd.api.types.is_numeric_dtype(frame.iloc[:, 0]):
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


def _as_frame(data: Any, *, are_ordered: bool) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        return data.to_frame(data.name or "value")
    if isinstance(data, Mapping):
        return pd.DataFrame({name: _series(name, each, are_ordered) for name, each in data.items()})
    if isinstance(data, np.ndarray) and data.ndim == 2:
        rows, columns = data.shape
        return pd.DataFrame(data, index=numbered("item", rows), columns=numbered("list", columns))
    raise InputError(
        f"A {type(data).__name__} cannot be read. Pass Rankings, a DataFrame, a mapping of names "
        "to ordered lists, a two-dimensional array, or the paths of files."
    )


def _series(name: object, values: Any, is_ordered: bool) -> "pd.Series[Any]":
    """Scores line up by their index. Names do not: their order is the ranking."""
    if not isinstance(values, Mapping) and np.ndim(values) != 1:
        raise InputError(
            f"List {quoted(name)} is a {type(values).__name__}. Pass a sequence of names, best "
            "first, or a Series of scores by name."
        )
    series: pd.Series[Any] = pd.Series(values)
    if is_ordered or not pd.api.types.is_numeric_dtype(series):
        return series.reset_index(drop=True)
    if not series.index.is_unique:
        repeated = quoted(series.index[series.index.duplicated()][0])
        raise InputError(f"List {quoted(name)} repeats {repeated}. Keep one score for each item.")
    return series


def _counts_rows(index: "pd.Index[Any]") -> bool:
    """Whether the labels are 0, 1, 2… A sliced RangeIndex holds labels like any other index."""
    is_range = isinstance(index, pd.RangeIndex) and index.name is None
    return is_range and index.equals(pd.RangeIndex(len(index)))


def _cells(values: "pd.Series[Any]") -> arrow.Arrow:
    is_exact = pd.api.types.is_integer_dtype(values) and not (values.abs() > 2**53).any()
    if is_exact or pd.api.types.is_float_dtype(values):
        return pa.array(values.to_numpy(float, na_value=np.nan))
    return _text(values)


def _text(values: "pd.Series[Any]") -> arrow.Arrow:
    cells = values.astype(object).where(values.notna(), None)
    return arrow.from_text([cell_text(value) for value in cells])
