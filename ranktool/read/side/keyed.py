"""Small tables that give a value for each name, such as an outcome."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.declaration import names_in
from ranktool.options.reading import LimitOptions, TableOptions
from ranktool.read.cells.table import Column, Table
from ranktool.read.opening import Opener
from ranktool.read.parts import Data, paths_of
from ranktool.tabular import arrow


@dataclass(frozen=True)
class Keyed:
    table: Table
    column: Column  # of the values
    rows: dict[str, int]  # of each name


def side_options(options: TableOptions) -> TableOptions:
    """The options that describe the main files' shape do not describe another file's."""
    limits = {name: getattr(options, name) for name in names_in(LimitOptions)}
    return TableOptions(encoding=options.encoding, decimal=options.decimal, **limits)


def keyed_in(
    table: Table, options: TableOptions, opener: Opener, known: Container[str], option: str
) -> Keyed:
    """`known` are the names that it should hold, and `option` may name the column of values."""
    name = getattr(options, option)
    chosen = table.chosen(name, option) if name else None
    keys, *values = table.columns
    if table.form.format == "frame" and not table.form.indexed and (keys is chosen or not values):
        keys, values = (
            Column("", arrow.from_text([str(row) for row in range(len(table))]), 0),
            table.columns,
        )
    elif not keys.named and not keys.has_words and len(values) > 1 and values[0] is not chosen:
        has_known = any(label in known for label in values[0].sample)
        if has_known or not any(label in known for label in keys.sample):  # R's row numbers
            keys, *values = values
    if not values or (len(values) > 1 and chosen is None):
        found = examples((column.name for column in table.columns), 8)
        raise table.error(
            f"two columns are needed, names and values, but there are {found}. Name the "
            f"values' with {as_typed(option)}."
        )
    rows = rows_by_name(table, keys, keys.names())
    column = chosen or values[0]
    # A table of names and labels shows by no number whether it has a header; its names do.
    if (
        table.form.header
        and not table.form.is_typed
        and keys.name in known
        and keys.name not in rows
    ):
        label = keys.name if column.name == f"{keys.name}#2" else column.name
        column = Column(
            "value", arrow.from_text([*column.text.to_pylist(), label]), column.position
        )
        rows[keys.name] = len(table)
        opener.record(table.label, {"header": False})
    return Keyed(table, column, rows)


def rows_by_name(table: Table, keys: Column, names: Sequence[str]) -> dict[str, int]:
    """`names` are those in the column of `keys`. None may repeat."""
    rows: dict[str, int] = {}
    for row, key in enumerate(names):
        if rows.setdefault(key, row) != row:
            earlier = table.locate(rows[key], keys.position)
            raise table.error(
                f"{quoted(key)} is already on {earlier}. Keep one of them.", row, keys
            )
    return rows


def as_table(data: Data) -> Data:
    if paths_of(data) or hasattr(data, "columns") or hasattr(data, "schema"):
        return data
    import pandas as pd

    if not isinstance(data, Mapping | pd.Series):
        raise InputError(
            "Outcomes and attributes are matched by name. Pass a Series, a mapping or a path."
        )
    return pd.Series(data).rename_axis("name").rename("value")
