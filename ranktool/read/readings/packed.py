"""Readings in which one cell holds a whole list, such as "fig;kiwi;lime" or "fig > kiwi = lime"."""

from collections.abc import Iterator

from ranktool.read.cells.headings import HEADER_WORDS, mentions_rank
from ranktool.read.cells.table import NEXT, TIED, Column
from ranktool.read.readings.reading import Reading, Support
from ranktool.read.readings.setting import Setting, repeated_share

_SEPARATORS = (";", ">", "→", "|", "\n", ",")
_CELLS_TRIED, _COLUMNS_TRIED = 200, 200


def groups_in(cell: str, separator: str) -> list[list[str]]:
    """The names in a packed cell, best first, with those of a tie together."""
    tie = {NEXT: TIED, ">": "="}.get(separator, TIED)
    if cell.startswith("[") and cell.endswith("]") and separator == ",":  # as Python prints a list
        return [[name] for part in cell[1:-1].split(",") if (name := part.strip(" '\""))]
    groups = (
        [name.strip() for name in part.split(tie) if name.strip()] for part in cell.split(separator)
    )
    return list(filter(None, groups))


def propose(setting: Setting) -> Iterator[Reading]:
    table, options = setting.table, setting.options
    is_named = options.layout == "packed"
    if not is_named and (setting.tool or setting.score or options.item_column):
        return
    columns = [column for column in setting.free_columns if column.name != options.list_column]
    if options.item_column:
        columns = [table.chosen(options.item_column, "item_column")]
    for column in columns[:_COLUMNS_TRIED]:
        if not (column.has_words or column.holds_arrays or is_named):
            continue
        cells = [cell for cell in column.head(_CELLS_TRIED) if cell]
        separator = NEXT if column.holds_arrays else _separator(cells, is_named)
        if not separator:
            continue
        orders = [
            [name for group in groups_in(cell, separator) for name in group] for cell in cells
        ]
        header = _header_is_wrong(setting, column, separator, orders)
        support = _support(setting, column, orders) if header is None else Support.GUESS
        if support == Support.GUESS and not _share_names(orders) and not options.item_column:
            continue
        yield Reading(
            layout="packed",
            table=table,
            support=support,
            answer={"layout": "packed", "item_column": column.name}
            if header is None
            else {"layout": "packed", "header": header},
            values=(column,),
            group=_label_column(setting, column),
            separator=separator,
        )


def _separator(cells: list[str], is_named: bool) -> str | None:
    """The first mark that half of the cells hold, or any of them if the cells are known to be packed."""
    needed = 1 if is_named else max(len(cells) / 2, 2)
    return next(
        (mark for mark in _SEPARATORS if sum(mark in cell for cell in cells) >= needed), None
    )


def _share_names(orders: list[list[str]]) -> bool:
    names = [name for order in orders for name in set(order)]
    return len(set(names)) < len(names)


def _support(setting: Setting, column: Column, orders: list[list[str]]) -> Support:
    """The support for a ranking: the same names in different orders, unlike ticked boxes."""
    is_reordered = len(set(map(frozenset, orders))) == 1 and len(set(map(tuple, orders))) > 1
    is_ranking = is_reordered and all(len(set(order)) == len(order) for order in orders)
    layout = setting.options.layout
    is_asked = (layout == "packed" or (layout == "sets" and setting.alone)) and _share_names(orders)
    is_all = column.holds_arrays and (mentions_rank(column.name) or len(setting.table.columns) <= 2)
    if is_all or (is_ranking and (setting.alone or len(orders[0]) > 2 or is_asked)):
        return Support.NAMED if is_asked else Support.SHOWN
    return Support.SHOWN if is_asked else Support.GUESS


def _header_is_wrong(
    setting: Setting, column: Column, separator: str, orders: list[list[str]]
) -> bool | None:
    """What `header` should be, if the first line was misjudged: text gives no other sign of it."""
    form = setting.table.form
    if setting.options.header is not None or form.is_typed or len(orders) < 2:
        return None
    if form.header:
        heading = {name for group in groups_in(column.name, separator) for name in group}
        return (
            False
            if len(heading) > 1 and heading & {name for order in orders for name in order}
            else None
        )
    is_heading = len(orders[0]) == 1 and not any(orders[0][0] in order for order in orders[1:])
    return True if is_heading else None


def _label_column(setting: Setting, packed: Column) -> Column | None:
    if name := setting.options.list_column:
        return setting.table.chosen(name, "list_column")
    spare = [
        column
        for column in setting.free_columns
        if column is not packed and not column.holds_arrays
    ]
    labels = [
        column
        for column in spare[:20]
        if (column.has_words or column.key in HEADER_WORDS) and not repeated_share(column)
    ]
    return min(labels, key=lambda column: column.key not in HEADER_WORDS, default=None)
