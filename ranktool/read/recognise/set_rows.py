"""The rows of each set of `by`. A reading is chosen on one set's rows, and applied to all."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ranktool.rankings import Indices, Positions
from ranktool.read.cells.table import Column, Table, joined_column
from ranktool.read.recognise.reading import Reading
from ranktool.read.recognise.setting import Setting
from ranktool.read.recognise.tools import TREC


def largest_set(setting: Setting) -> Setting:
    codes = setting.attributes["by"].coded.codes
    rows = np.flatnonzero(codes == np.bincount(codes).argmax())
    return replace(setting, table=setting.table.take(rows))


def rows_by_code(codes: Positions, rows: Indices) -> list[Indices]:
    ordered = rows[np.argsort(codes[rows], kind="stable")]
    starts = (np.diff(codes[ordered]).nonzero()[0] + 1).tolist()
    return [ordered[start:end] for start, end in pairwise([0, *starts, len(ordered)])]


def in_each_set(reading: Reading, whole: Setting) -> Iterator[tuple[str | None, Reading]]:
    """Each set's label, and the same reading of its rows.

    A long table is read whole, which is quicker, unless each set's effects may be of another kind.
    """
    if reading.group and whole.effect is None and whole.tool in (None, TREC):
        yield None, _moved(reading, whole)
        return
    codes, labels = whole.attributes["by"].coded
    members = rows_by_code(codes, np.arange(len(codes)))
    if not reading.layout.has_one_score and whole.options.columns is None:
        reading = replace(reading, values=_with_empty_columns(reading, whole))
    for label, rows in zip(labels, members, strict=True):
        moved = _moved(reading, replace(whole, table=whole.table.take(rows)))
        if not reading.layout.has_one_score:  # a list may have nothing in this set
            moved = replace(moved, values=tuple(one for one in moved.values if not one.is_empty))
        if moved.values or reading.layout.has_one_score:
            yield label, moved


def _with_empty_columns(reading: Reading, whole: Setting) -> tuple[Column, ...]:
    """The lists of the chosen set, and those that only other sets have."""
    pairs = zip(reading.table.columns, whole.table.columns, strict=True)
    return tuple(
        own
        for own, full in pairs
        if own in reading.values or (own.is_empty and full.has_words == reading.values[0].has_words)
    )


def _moved(reading: Reading, setting: Setting) -> Reading:
    twins = dict(zip(reading.table.columns, setting.table.columns, strict=True))

    def twin(column: Column) -> Column:
        return twins.get(column) or _derived(column.name, setting.table)

    roles = {
        role: twin(column)
        for role in ("item", "group", "position")
        if (column := getattr(reading, role))
    }
    return replace(reading, setting=setting, values=tuple(map(twin, reading.values)), **roles)  # type: ignore[arg-type]


def _derived(name: str, table: Table) -> Column:
    """A column that is made of others, as `A,B` and `A/B` are."""
    return joined_column(table.all_chosen(name, "by"))
