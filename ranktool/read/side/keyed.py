"""What the tables beside the lists share: their options, and a row for each name."""

from collections.abc import Mapping, Sequence

from ranktool.errors import InputError
from ranktool.messages.wording import quoted
from ranktool.options.declaration import names_in
from ranktool.options.reading import LimitOptions, TableOptions
from ranktool.read.cells.table import Column, Table
from ranktool.read.parts import Data, paths_of


def side_options(options: TableOptions) -> TableOptions:
    """The options that describe the main files' shape do not describe another file's."""
    limits = {name: getattr(options, name) for name in names_in(LimitOptions)}
    return TableOptions(encoding=options.encoding, decimal=options.decimal, **limits)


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
