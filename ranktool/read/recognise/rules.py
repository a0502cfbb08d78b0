"""A table's reading is that of the first rule that holds.

A rule returns None if the table does not have its layout, and raises `unclear` if it is in doubt.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ranktool.read.cells.table import Column
from ranktool.read.formats.turning import turned
from ranktool.read.recognise import item_rows, long, name_columns, name_rows, packed, score_rows
from ranktool.read.recognise import reading as layouts
from ranktool.read.recognise.items import without_row_numbers
from ranktool.read.recognise.list_rows import with_lists_in_rows
from ranktool.read.recognise.narrowing import narrowed
from ranktool.read.recognise.reading import Layout, Reading
from ranktool.read.recognise.recipes import unclear
from ranktool.read.recognise.set_rows import in_each_set, largest_set
from ranktool.read.recognise.setting import MANY_REPEATS, Setting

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
    reading = _reading(largest_set(setting))
    if reading.layout.list_a_row:
        return {None: _reading(setting)}
    return dict(in_each_set(reading, setting))


def _reading(setting: Setting) -> Reading:
    if reading := _first(_RULES, setting):
        return reading
    raise unclear(setting, "the columns do not fit the layout that the options name")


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
