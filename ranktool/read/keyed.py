"""Small tables that give one value for each name: weights and outcomes."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ranktool.errors import InputError
from ranktool.options.declaration import names_in
from ranktool.options.reading import InputOptions, LimitOptions, TableOptions
from ranktool.options.weights import WeightOptions
from ranktool.rankings import Rankings
from ranktool.read.categories import alone_where_none
from ranktool.read.inputs import Data, Inputs, paths_of
from ranktool.read.table import Column, Table
from ranktool.spelling import as_typed
from ranktool.wording import examples, quoted


def keyed_column(
    data: Data, options: TableOptions, inputs: Inputs, remedy: str, name: str | None = None
) -> tuple[Table, Column, dict[str, int]]:
    """The table, its column of values, and the row of each name in its first column."""
    if paths_of(data) is None and not hasattr(data, "columns"):
        import pandas as pd

        if not isinstance(data, Mapping | pd.Series):
            raise InputError(
                "Outcomes and weights are matched by name. Pass a Series, a mapping or a path."
            )
        data = pd.Series(data).rename_axis("name").rename("value")
    # The options that describe the main file's shape do not describe this one's.
    own = {name: getattr(options, name) for name in names_in(LimitOptions)}
    table = inputs.table(
        data, TableOptions(encoding=options.encoding, decimal=options.decimal, **own)
    )
    keys, *values = table.columns
    if not keys.named and len(values) > 1 and not keys.has_words:  # R's row numbers
        keys, *values = values
    if not values or (len(values) > 1 and name is None):
        found = examples((each.name for each in table.columns), 8)
        raise table.error(
            f"two columns are needed, names and values, but there are {found}. {remedy}"
        )
    rows: dict[str, int] = {}
    for row, key in enumerate(keys.names()):
        if rows.setdefault(key, row) != row:
            earlier = table.locate(rows[key], keys.position)
            raise table.error(
                f"{quoted(key)} is already on {earlier}. Keep one of them.", row, keys
            )
    return table, table.chosen(name, "--outcome-column") if name else values[0], rows


def weighted_rankings(data: Data, options: WeightOptions, inputs: Inputs) -> Rankings:
    """The lists, with the weights of --weight-column or --weights."""
    rankings = inputs.rankings(data, options, absent="unknown")
    if options.weights is None:
        return rankings
    table, column, rows = keyed_column(options.weights, options, inputs, "Keep only those two.")
    if lacking := [name for name in rankings.lists if name not in rows]:
        raise table.error(f"there is no weight for {examples(lacking)}. Add a row for each list.")
    used = np.array([rows[name] for name in rankings.lists])
    weights = table.numbers(column).values[used].astype(float)
    table.check_weights(column, weights, used)
    inputs.note(f"Read {table.label}: a weight for each list, from {quoted(column.name)}.")
    return replace(rankings, weights=np.broadcast_to(weights, rankings.first.shape))


def read_categories(
    lists: tuple[str, ...], options: InputOptions, inputs: Inputs
) -> tuple[str, ...]:
    """Each list's category, from the table that `categories` names."""
    remedy = f"Name the categories' with {as_typed('category_column')}."
    table, column, rows = keyed_column(
        options.categories, options, inputs, remedy, options.category_column
    )
    labels = column.names()
    if table.how["header"] and table.columns[0].name in lists:  # it had no header after all
        rows, labels = (
            {table.columns[0].name: len(labels), **rows},
            [*labels, column.name.removesuffix("#2")],
        )
    found = [labels[rows[name]] if name in rows else None for name in lists]
    if not any(found):
        raise table.error(f"it names none of the lists ({examples(lists)}). Spell the names alike.")
    if lacking := [name for name in lists if name not in rows]:
        inputs.warn(
            f"{table.label}: there is no category for {examples(lacking)}, so each stands alone."
        )
    return alone_where_none(lists, found)
