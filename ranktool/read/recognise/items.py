"""Which columns could name the items, and which only number the rows."""

import re

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.read.cells import headings
from ranktool.read.cells.headings import ITEM_HEADERS, ITEM_KEYS, RANK_KEYS, names_remarks
from ranktool.read.cells.numbers import count_up, is_missing
from ranktool.read.cells.table import Column, Table, joined_column
from ranktool.read.recognise.reading import MANY_REPEATS, Setting
from ranktool.read.recognise.tools import Tool
from ranktool.tabular import arrow

_NO_ID = ("", ".", "-", "NA", "N/A", "#NA", "#N/A")
_NO_ITEM = re.compile(r"https?://.*|\d{1,4}([-/.])\d\d?\1\d{2,4}([ T].*)?|(?i:chr[\dxym]+)")


def without_row_numbers(setting: Setting) -> list[Column]:
    """The other columns. R and pandas save row numbers just as they save ids."""
    table, options, columns = setting.table, setting.options, setting.free_columns
    while table.form.header and len(columns) > 1:
        first, following = columns[:2]
        is_unnamed = not first.named or headings.NO_HEADING.fullmatch(first.name)
        if not is_unnamed or first.name in options.named_columns() or not first.holds_whole_numbers:
            break
        if count_up(np.sort(first.values)):
            # Numbered rows match up within one table. Across files they would fake agreement.
            has_ids = following.holds_whole_numbers and not following.holds_ranks
            is_spare = following.has_words or has_ids or bool(setting.tool) or not setting.alone
        else:  # the row numbers of a filtered table, or ids beside their symbols
            is_spare = following.has_words and not _is_category(following)
        is_told = options.item_column or options.list_column or options.layout == "lists"
        if not (is_spare or is_told or table.find(*ITEM_HEADERS)):
            break
        columns = columns[1:]
    return columns


def without_empty(columns: list[Column]) -> list[Column]:
    """The columns that hold anything, if there are two."""
    filled = [column for column in columns if not column.is_empty]
    return filled if len(filled) > 1 else columns


def beside(setting: Setting, columns: list[Column], used: Column) -> list[Column]:
    """The columns without this one, or without those that it was joined from."""
    table, options = setting.table, setting.options
    option = "list_column" if used is setting.group else "item_column"
    parts = table.all_chosen(getattr(options, option) or (), option)
    return [one for one in columns if one.position != used.position and one not in parts]


def check_repeats(setting: Setting, item: Column, others: list[Column]) -> None:
    """Names that repeat are a matter for `duplicates` only if they are plainly the items."""
    if setting.options.duplicates != "error" or not item.repeated_share:
        return
    reason = f"the names in {quoted(item.name)} repeat"
    labels = [one for one in others[:20] if one.has_words or headings.list_heading(one.name)]
    for label in (one for one in labels if not names_remarks(one.name)):
        is_label = label.repeated_share >= MANY_REPEATS or item.key not in ITEM_KEYS
        if is_label and not joined_column([item, label]).repeated_share:
            raise setting.unclear(f"{reason}, and {quoted(label.name)} tells them apart")
    if item.key.startswith("chr") or all(map(_NO_ITEM.fullmatch, item.sample)):
        raise setting.unclear(reason)
    if item.repeated_share >= MANY_REPEATS:
        raise setting.unclear(f"{reason}. Within one list, {as_typed('duplicates')} merges them")


def item_columns(setting: Setting, columns: list[Column]) -> list[Column]:
    """The columns that could name the items, likeliest first. None may, among plain numbers."""
    table, tool, first = setting.table, setting.tool, columns[0]
    if name := setting.options.item_column:
        return [joined_column(table.all_chosen(name, "item_column"))]
    if tool and (own := _of_tool(table, tool)) and own is not setting.score:
        return [own]
    texts = [column for column in columns if column.has_words]
    texts = [column for column in texts if not column.holds_times] or texts
    plain = [column for column in texts if not names_remarks(column.name)]
    texts = texts if tool else plain or texts
    labels = [column for column in texts if not _is_category(column)]
    is_row_names = table.form.header and not first.named
    is_index = table.form.indexed and first is table.columns[0]
    is_first_label = first in labels and not first.is_numeric
    ordered = [
        first if table.form.suffix == ".rnk" or is_row_names or is_index else None,
        first if first.key in ITEM_KEYS or is_first_label else None,
        *(column for column in map(table.find, ITEM_HEADERS) if column in columns),
        *sorted(labels, key=lambda column: column.is_numeric),
        *([] if tool else texts),
        first if first.holds_places and not texts and first.key not in RANK_KEYS else None,
    ]
    if found := list(dict.fromkeys(filter(None, ordered))):
        return [column for column in found if column is not setting.score] or found
    if tool:
        raise table.error(
            f"this {tool.name} table has no item column. Save it again with its row names, or name "
            f"the column with {as_typed('item_column')}."
        )
    padded_ids = {cell for cell in first.sample if re.fullmatch(r"0\d+", cell)}
    are_own = padded_ids and not any(padded_ids & set(column.sample) for column in columns[1:])
    is_only_ids = len(columns) == 1 and first.holds_whole_numbers and first.key not in RANK_KEYS
    return [first] if are_own or is_only_ids else []


def _is_category(column: Column) -> bool:
    """Whether a column holds only a few labels, such as "Up" and "Down"."""
    return 2 * len(set(column.sample)) <= len(column.sample)


def _of_tool(table: Table, tool: Tool) -> Column | None:
    """The tool's own column of ids. A variant that has none is named by its position and alleles."""
    found = filter(None, map(table.find, tool.items))
    ids = next((column for column in found if not column.is_empty), None)
    locus = [table.find(*names) for names in tool.locus]
    if not locus or not all(locus[:2]) or (ids and not ids.is_in(_NO_ID).any()):
        return ids
    by_locus = joined_column(list(filter(None, locus)))
    if ids is None:
        return by_locus
    pairs = zip(ids.packed, by_locus.packed, strict=True)
    names = [place if is_missing(name) else name for name, place in pairs]
    return ids.with_cells(arrow.from_text(names), ids.name)
