"""Which columns could name the items, and which only number the rows."""

import re
from dataclasses import replace

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.read.cells.headings import (
    ITEM_HEADERS,
    ITEM_KEYS,
    NO_HEADING,
    RANK_KEYS,
    names_remarks,
)
from ranktool.read.cells.numbers import are_ranks, is_missing
from ranktool.read.cells.table import Column, Table, joined_column
from ranktool.read.recognise.reading import Reading
from ranktool.read.recognise.setting import Setting
from ranktool.read.remarks import Question
from ranktool.tabular import arrow


def without_row_numbers(setting: Setting) -> tuple[list[Column], tuple[str, ...]]:
    """The other columns, and any warnings. R and pandas save row numbers just as they save ids."""
    warnings = []
    table, options, columns = setting.table, setting.options, setting.free_columns
    while table.form.header and len(columns) > 1:
        first, *others = columns
        is_unnamed = not first.named or NO_HEADING.fullmatch(first.name)
        if not is_unnamed or first.name in options.named_columns() or not are_whole_numbers(first):
            break
        following, named = others[0], table.find(*ITEM_HEADERS)
        is_spare = bool(options.item_column or options.list_column or options.layout == "lists")
        if _are_row_numbers(table, first):
            # Numbered rows match up within one table. Across files they would fake agreement.
            is_named_otherwise = named or following.has_words or could_be_ids(table, following)
            is_spare = bool(is_spare or setting.tool or not setting.alone or is_named_otherwise)
        elif not is_spare and (named or (following.has_words and not _is_category(following))):
            is_spare = True  # the row numbers of a filtered table, or ids beside their symbols
            if setting.tool or not named:
                warnings.append(
                    f"{table.label}: the numbers in the first column ({first.sample[0]}…) were taken "
                    f"for row numbers. If they name the items, pass {as_typed(item_column=first.name)}."
                )
        if not is_spare:
            break
        columns = others
    return columns, tuple(warnings)


def without_empty(reading: Reading, columns: list[Column]) -> Reading:
    """The reading of these columns, but for any that hold nothing while two others do."""
    filled = [column for column in columns if not column.is_empty]
    if len(filled) < 2 or len(filled) == len(columns):
        return replace(reading, values=tuple(columns))
    empty = examples(column.name for column in columns if column not in filled)
    warning = f"{reading.table.label}: left out {empty}, in which every cell is empty."
    return replace(reading, values=tuple(filled), warnings=(*reading.warnings, warning))


def item_columns(setting: Setting, columns: list[Column]) -> list[Column]:
    """The columns that could name the items, likeliest first. None may, among plain numbers."""
    table, tool, first = setting.table, setting.tool, columns[0]
    if name := setting.options.item_column:
        return [joined_column(table.all_chosen(name, "item_column"))]
    texts = [column for column in columns if column.has_words]
    texts = [column for column in texts if not column.holds_times] or texts
    labels = [column for column in texts if not _is_category(column)]
    is_row_names = table.form.header and not first.named
    is_index = table.form.indexed and first is table.columns[0]
    is_first_label = first in labels and not first.is_numeric and not names_remarks(first.name)
    ordered = [
        *([_of_tool(setting)] if tool else []),
        first if table.form.suffix == ".rnk" or is_row_names or is_index else None,
        first if first.key in ITEM_KEYS or is_first_label else None,
        *(column for column in map(table.find, ITEM_HEADERS) if column in columns),
        *sorted(labels, key=lambda column: (names_remarks(column.name), column.is_numeric)),
        *([] if tool else texts),
        first if first.holds_places and not texts and first.key not in RANK_KEYS else None,
    ]
    if found := list(dict.fromkeys(filter(None, ordered))):
        return [column for column in found if column is not setting.score] or found
    if tool:
        cause = (
            f"this {tool.name} table has no item column. Save it again with its row names, or name "
            f"the column with {as_typed('item_column')}."
        )
        raise Question(
            table.error(cause), [{"item_column": first.name}] * could_be_ids(table, first)
        )
    padded_ids = {cell for cell in first.sample if re.fullmatch(r"0\d+", cell)}
    are_own = padded_ids and not any(padded_ids & set(column.sample) for column in columns[1:])
    is_only_ids = len(columns) == 1 and are_whole_numbers(first) and first.key not in RANK_KEYS
    return [first] if are_own or is_only_ids else []


def counts_rows(table: Table, column: Column) -> bool:
    return _are_row_numbers(table, column) and bool((np.diff(table.values(column)) > 0).all())


def are_whole_numbers(column: Column) -> bool:
    return all(map(str.isdecimal, column.sample)) and bool(column.matches(r"^\d{1,15}$").all())


def could_be_ids(table: Table, column: Column) -> bool:
    return are_whole_numbers(column) and not are_ranks(table.values(column))


def _are_row_numbers(table: Table, column: Column) -> bool:
    """0, 1, 2… or 1, 2, 3…, in any order."""
    if not are_whole_numbers(column):
        return False
    values = np.sort(table.values(column))
    return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())


def _is_category(column: Column) -> bool:
    """Whether a column holds only a few labels, such as "Up" and "Down"."""
    return 2 * len(set(column.sample)) <= len(column.sample)


def _of_tool(setting: Setting) -> Column | None:
    """The tool's own column of ids. A variant that has none is named by its position and alleles."""
    table, tool = setting.table, setting.tool
    assert tool is not None
    found = filter(None, map(table.find, tool.items))
    ids = next((column for column in found if not column.is_empty), None)
    locus = [table.find(*names) for names in tool.locus]
    if not locus or not all(locus[:2]) or (ids and not ids.matches(r"^(|\.|-|#?N/?A)$").any()):
        return ids
    by_locus = joined_column(list(filter(None, locus)))
    if ids is None:
        return by_locus
    pairs = zip(ids.packed, by_locus.packed, strict=True)
    names = [place if is_missing(name) else name for name, place in pairs]
    return Column(ids.name, arrow.from_text(names), ids.position)
