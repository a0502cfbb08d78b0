"""Which column names the items, and which only number the rows."""

import re

import numpy as np

from ranktool.options.reading import InputOptions
from ranktool.read.headings import ITEM_HEADERS, ITEM_KEYS, NO_HEADING
from ranktool.read.numbers import are_ranks, is_missing
from ranktool.read.remarks import Remarks
from ranktool.read.table import Column, Table
from ranktool.read.tools import Tool
from ranktool.wording import quoted


def without_row_numbers(
    table: Table, tool: Tool | None, options: InputOptions, remarks: Remarks, *, alone: bool
) -> list[Column]:
    """R and pandas save row numbers as a first column without a heading, just as they save ids."""
    columns = table.columns
    while table.how["header"] and len(columns) > 1:
        first, *others = columns
        is_unnamed = not first.named or NO_HEADING.fullmatch(first.name)
        if not is_unnamed or options.item_column == first.name or not _are_whole_numbers(first):
            break
        following, named = others[0], table.find(*ITEM_HEADERS)
        is_spare: object = options.item_column or options.list_column or options.layout == "lists"
        if _are_row_numbers(table, first):
            # Numbered rows match up within one table. Across files they would fake agreement.
            is_spare = (
                is_spare
                or tool
                or not alone
                or named
                or following.has_words
                or _could_be_ids(table, following)
            )
        elif not is_spare and (named or (following.has_words and not _repeats(following))):
            is_spare = True  # the row numbers of a filtered table, or ids beside their symbols
            if tool or not named:
                remarks.warn(
                    f"{table.label}: the numbers in the first column ({first.sample[0]}…) were taken "
                    f"for row numbers. If they name the items, pass --item-column {quoted(first.name)}."
                )
        if not is_spare:
            break
        columns = others
    return columns


def item_column(
    table: Table, columns: list[Column], tool: Tool | None, options: InputOptions, remarks: Remarks
) -> Column | None:
    """None where the rows are only numbered."""
    if options.item_column:
        return table.chosen(options.item_column, "--item-column")
    if tool and (known := _filled(table, tool.items)):
        return known
    first = columns[0]
    is_row_names = table.how["header"] and not first.named
    is_index = table.how.get("indexed") and first is table.columns[0]
    if table.suffix == ".rnk" or is_row_names or is_index:
        return first
    texts = [each for each in columns if each.has_words]
    labels = [each for each in texts if not _repeats(each)]  # not a column of "Up" and "Down"
    if first.key in ITEM_KEYS or (first in labels and not first.is_numeric):
        return first
    if named := next((each for each in map(table.find, ITEM_HEADERS) if each in columns), None):
        return named
    if labels or (texts and not tool):
        return (labels if tool else texts)[0]
    if tool:
        raise table.error(
            f"this {tool.name} table has no item column. Save it again with its row names, or "
            "pass --item-column NAME."
        )
    return _item_among_numbers(table, columns, options, remarks)


def counts_rows(table: Table, column: Column) -> bool:
    return _are_row_numbers(table, column) and bool(
        (np.diff(table.numbers(column).values) > 0).all()
    )


def _are_whole_numbers(column: Column) -> bool:
    return all(map(str.isdecimal, column.sample)) and bool(column.matches(r"^\d{1,15}$").all())


def _are_row_numbers(table: Table, column: Column) -> bool:
    """0, 1, 2… or 1, 2, 3…, in any order."""
    if not _are_whole_numbers(column):
        return False
    values = np.sort(table.numbers(column).values)
    return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())


def _could_be_ids(table: Table, column: Column) -> bool:
    return _are_whole_numbers(column) and not are_ranks(table.numbers(column).values)


def _filled(table: Table, names: tuple[str, ...]) -> Column | None:
    found = filter(None, map(table.find, names))
    return next((each for each in found if not all(map(is_missing, each.sample))), None)


def _repeats(column: Column) -> bool:
    return 2 * len(set(column.sample)) <= len(column.sample)


def _item_among_numbers(
    table: Table, columns: list[Column], options: InputOptions, remarks: Remarks
) -> Column | None:
    first = columns[0]
    codes = {cell for cell in first.sample if re.fullmatch(r"0\d+", cell)}
    are_own = codes and not any(codes & set(each.sample) for each in columns[1:])
    if are_own or (len(columns) == 1 and _are_whole_numbers(first)):
        return first
    if options.layout != "wide":
        raise table.error(
            "there are only numbers, and no column names the items. Pass --layout wide if each row "
            "is an item, --layout lists if the numbers are item ids in ranked order, or "
            f"--item-column {quoted(first.name)} if that column holds the ids."
        )
    if options.columns is None and (counts_rows(table, first) or _could_be_ids(table, first)):
        remarks.warn(
            f"{table.label}: column {quoted(first.name)} could number the items, but was read as "
            "a list. If it does, name it with --item-column."
        )
    return None
