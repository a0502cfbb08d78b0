"""Python's own tables: DataFrames, Series, arrays, and mappings of lists."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.rankings import numbered
from ranktool.read.cells.numbers import is_missing, is_number
from ranktool.read.cells.table import Table, cell_text, table_of
from ranktool.read.file import File
from ranktool.read.formats.columnar import arrow_table, typed
from ranktool.tabular import arrow


def frame_table(file: File, data: Any) -> Table:
    """The data as a table, with the index as its first column unless that only counts rows."""
    is_pandas = isinstance(data, pd.DataFrame | pd.Series)
    is_arrow = hasattr(data, "__arrow_c_stream__") and not is_pandas
    if is_arrow and (hasattr(data, "schema") or not hasattr(data, "__len__")):  # no single column
        return arrow_table(file, pa.table(data))
    frame = _as_frame(data, getattr(file.options, "layout", None))
    if frame.empty:  # or an index with no columns would pass for a list in order
        raise InputError("The DataFrame is empty. Check the step that made it.")
    header = [cell_text(name) for name in frame.columns]
    cells = [_cells(frame.iloc[:, j]) for j in range(frame.shape[1])]
    if indexed := not _counts_rows(frame.index):
        levels = frame.index.to_frame(index=False)
        header = [cell_text(name) for name in frame.index.names] + header
        cells = [_text(levels.iloc[:, j]) for j in range(levels.shape[1])] + cells
    file = typed(file, indexed=indexed, is_mapping=isinstance(data, Mapping))
    return table_of(file, header, cells)


def _as_frame(data: Any, layout: str | None) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        return data.to_frame(data.name or "value")
    if isinstance(data, Mapping):
        return _side_by_side({name: _series(name, values, layout) for name, values in data.items()})
    if isinstance(data, np.ndarray) and data.ndim == 2:
        rows, columns = data.shape
        return pd.DataFrame(data, index=numbered("item", rows), columns=numbered("list", columns))
    raise InputError(
        f"A {type(data).__name__} cannot be read. Pass Rankings, a DataFrame, a mapping of names "
        "to ordered lists, a two-dimensional array, or the paths of files."
    )


def _side_by_side(lists: dict[Any, "pd.Series[Any]"]) -> pd.DataFrame:
    filled = [name for name in lists if len(lists[name])]
    in_order = [name for name in filled if pd.api.types.is_integer_dtype(lists[name].index)]
    by_name = [name for name in filled if name not in in_order]
    if by_name and in_order:
        raise InputError(
            f"List {quoted(by_name[0])} gives scores by name, but {quoted(in_order[0])} does not. "
            "Pass every list as scores by name, or every list as names in order."
        )
    return pd.DataFrame(lists)


def _series(name: object, values: Any, layout: str | None) -> "pd.Series[Any]":
    """A table of the Series. Scores are matched by index, and names are taken in order."""
    if isinstance(values, set | frozenset) and layout == "sets":
        values = sorted(values, key=str)
    elif hasattr(values, "to_pylist"):
        values = values.to_pylist()
    if not isinstance(values, Mapping) and np.ndim(values) != 1:
        hint = f" For lists in no order, pass {as_typed(layout='sets')}." * isinstance(values, set)
        raise InputError(
            f"List {quoted(name)} is a {type(values).__name__}. Pass a sequence of names, best "
            f"first, or a Series of scores by name.{hint}"
        )
    series: pd.Series[Any] = pd.Series(values)
    is_keyed = isinstance(values, Mapping) and not pd.api.types.is_integer_dtype(series.index)
    if layout == "lists" or not (is_keyed or _holds_scores(series)):
        return series.reset_index(drop=True)
    if not series.index.is_unique:
        repeated = quoted(series.index[series.index.duplicated()][0])
        raise InputError(f"List {quoted(name)} repeats {repeated}. Keep one score for each item.")
    return series


def _holds_scores(series: "pd.Series[Any]") -> bool:
    """Whether a Series holds scores, even if a `pd.NA`, `Decimal` or "n/a" changed its dtype."""
    if pd.api.types.is_numeric_dtype(series):
        return True
    present = series.dropna()
    if pd.api.types.is_integer_dtype(series.index):  # then text such as "7157" is a name
        return not any(isinstance(value, str) for value in present)
    return all(is_number(cell) or is_missing(cell) for cell in map(cell_text, present))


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
