"""A table's reading is that of the first rule that holds.

A rule returns None if the table does not have its layout, and raises `Setting.unclear` in doubt.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ranktool.read.cells.table import Column, joined_column
from ranktool.read.formats.turning import turned
from ranktool.read.recognise import item_rows, long, name_columns, name_rows, packed, score_rows
from ranktool.read.recognise import reading as layouts
from ranktool.read.recognise.items import without_row_numbers
from ranktool.read.recognise.list_rows import with_lists_in_rows
from ranktool.read.recognise.narrowing import narrowed
from ranktool.read.recognise.reading import MANY_REPEATS, Layout, Reading, Setting
from ranktool.read.recognise.tools import TREC

Rule = tuple[Layout, Callable[[Setting, list[Column]], Reading | None]]

_FORMS: list[Rule] = [
    (layouts.PACKED, packed.recognise),
    (layouts.NAME_ROWS, name_rows.by_headings),
    (layouts.SCORE_ROWS, score_rows.recognise),
]
_RULES: list[Rule] = [
    *_FORMS,
    (layouts.LONG, long.recognise),
    (layouts.NAME_ROWS, name_rows.by_cells),
    (layouts.NAME_COLUMNS, name_columns.recognise),
    (layouts.WIDE, item_rows.recognise),
]


def readings_of(setting: Setting) -> dict[str | None, Reading]:
    """The reading of the table; or the same reading of each set's rows, under the set's label."""
    if setting.options.transpose:
        remarks = setting.table.file.remarks
        earlier = remarks.notes[:], remarks.warnings[:]
        in_rows = with_lists_in_rows(setting)
        if in_rows and (reading := _first(_RULES, narrowed(in_rows))):
            return {None: reading}
        remarks.notes, remarks.warnings = earlier  # without those of the attempt
        setting = replace(setting, table=turned(setting.table))
    setting = narrowed(setting)
    if "by" not in setting.attributes:
        return {None: _reading(setting)}
    if reading := _first(_FORMS, setting):
        return {None: reading}
    codes = setting.attributes["by"].coded.codes  # the largest set's rows choose the reading
    largest = setting.table.take(np.flatnonzero(codes == np.bincount(codes).argmax()))
    reading = _reading(replace(setting, table=largest))
    if reading.layout.list_a_row:
        return {None: _reading(setting)}
    return dict(_in_each_set(reading, setting))


def _reading(setting: Setting) -> Reading:
    if reading := _first(_RULES, setting):
        return reading
    raise setting.unclear("the columns do not fit the layout that the options name")


def _first(rules: Sequence[Rule], setting: Setting) -> Reading | None:
    without_numbers = without_row_numbers(setting)
    for layout, rule in rules:
        columns = setting.free_columns if layout.list_a_row else without_numbers
        if _is_allowed(layout, setting) and (reading := rule(setting, columns)):
            return reading
    return None


def _is_allowed(layout: Layout, setting: Setting) -> bool:
    """Whether the options and the tool leave room for a layout."""
    options = setting.options
    asked = None if options.layout == "sets" else options.layout
    if setting.has_lists_in_rows:
        return layout.is_transposed and asked in (None, layout.option)
    if options.list_column and layout is layouts.LONG:
        return asked != "packed"
    if asked:
        return layout.option == asked and not layout.is_transposed
    if layout in (layouts.LONG, layouts.WIDE):
        return True
    if setting.tool or setting.score or options.item_column:
        return False
    if layout.is_transposed and (options.transpose or not setting.table.form.header):
        return False
    return setting.group is None or setting.group.repeated_share < MANY_REPEATS


def _in_each_set(reading: Reading, whole: Setting) -> Iterator[tuple[str | None, Reading]]:
    """Each set's label, and the same reading of its rows.

    A long table is read whole, which is quicker, unless each set's effects may be of another kind.
    """
    if reading.group and whole.effect is None and whole.tool in (None, TREC):
        yield None, _moved(reading, whole)
        return
    by = whole.attributes["by"]
    if not reading.layout.has_one_score and whole.options.columns is None:
        reading = replace(reading, values=_with_empty_columns(reading, whole))
    for label, rows in zip(by.coded.labels, by.parted(np.arange(len(whole.table))), strict=True):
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
        """One that is made of others, as `A,B` and `A/B` are, is made again."""
        return twins.get(column) or joined_column(setting.table.all_chosen(column.name, "by"))

    roles = reading.item, reading.group, reading.position
    item, group, position = (column and twin(column) for column in roles)
    return Reading(reading.layout, setting, tuple(map(twin, reading.values)), item, group, position)
