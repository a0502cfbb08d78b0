"""A cell for each list, such as "fig;kiwi;lime" or "fig > kiwi = lime"."""

from dataclasses import replace
from itertools import combinations

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.headings import mentions_rank
from ranktool.read.cells.table import NEXT, TIED, Column
from ranktool.read.recognise.list_rows import in_rows
from ranktool.read.recognise.reading import PACKED, Reading, Setting
from ranktool.read.remarks import unclear_header

_SEPARATORS = (";", ">", "→", "|", "\n", ",")
_CELLS_TRIED, _COLUMNS_TRIED = 200, 200


def groups_in(cell: str, separator: str) -> list[list[str]]:
    """The names in a packed cell, best first, with those of a tie together."""
    tie = "=" if separator == ">" else TIED
    if cell.startswith("[") and cell.endswith("]") and separator == ",":  # as Python prints a list
        return [[name] for part in cell[1:-1].split(",") if (name := part.strip(" '\""))]
    groups = (map(str.strip, part.split(tie)) for part in cell.split(separator))
    return [names for group in groups if (names := list(filter(None, group)))]


def recognise(setting: Setting, columns: list[Column]) -> Reading | None:
    table, options = setting.table, setting.options
    is_told = options.layout == "packed"
    if options.item_column:
        columns = table.all_chosen(options.item_column, "item_column")[:1]
    found = {
        column: separator
        for column in columns[:_COLUMNS_TRIED]
        if column is not setting.group and (separator := _separator(column, is_told))
    }
    orders = {column: _orders(column, separator) for column, separator in found.items()}
    fitting = [column for column in found if _holds_rankings(setting, column, found[column])]
    if not fitting and (is_told or (options.layout == "sets" and setting.alone)):
        fitting = [one for one in found if options.item_column or _share_names(orders[one])]
    if not fitting and is_told:
        raise table.error(
            "no column holds lists with ; , | or > between their names. If the separator of the "
            f"cells split them, pass {as_typed(sep='none')}."
        )
    if len(fitting) > 1:
        raise setting.unclear(f"each of {examples(one.name for one in fitting)} holds lists")
    if not fitting:
        for column in found if setting.alone and len(columns) <= 2 and len(found) == 1 else ():
            if found[column] != "," and _share_names(orders[column]):
                raise setting.unclear(f"{quoted(column.name)} may hold lists, or ticked boxes")
        return None
    (column,) = fitting
    _check_header(setting, column, found[column], orders[column])
    return replace(in_rows(PACKED, setting, [column]), separator=found[column])


def _separator(column: Column, is_told: bool) -> str | None:
    """The first mark that half of the cells hold, or any of them if the cells are known to be packed."""
    if column.holds_arrays:
        return NEXT
    cells = [*filter(None, column.head(_CELLS_TRIED))] if column.has_words or is_told else []
    needed = 1 if is_told else max(len(cells) / 2, 2)
    return next((one for one in _SEPARATORS if sum(one in cell for cell in cells) >= needed), None)


def _orders(column: Column, separator: str) -> list[list[str]]:
    cells = filter(None, column.head(_CELLS_TRIED))
    return [[name for tie in groups_in(cell, separator) for name in tie] for cell in cells]


def _share_names(orders: list[list[str]]) -> bool:
    names = [name for order in orders for name in set(order)]
    return len(set(names)) < len(names)


def _holds_rankings(setting: Setting, column: Column, separator: str) -> bool:
    """Whether the cells have the same names in different orders, unlike ticked boxes."""
    if column.holds_arrays and (mentions_rank(column.name) or len(setting.table.columns) <= 2):
        return True
    orders = _orders(column, separator)
    pairs = {pair for order in orders for pair in combinations(order[:20], 2)}
    is_reordered = any(pair[::-1] in pairs for pair in pairs)
    if not is_reordered or any(len(set(order)) < len(order) for order in orders):
        return False
    has_same_names = len(set(map(frozenset, orders))) == 1
    return (has_same_names or separator in ">→") and (setting.alone or len(orders[0]) > 2)


def _check_header(
    setting: Setting, column: Column, separator: str, orders: list[list[str]]
) -> None:
    """Text gives no other sign of whether its first line is a list."""
    form = setting.table.form
    if setting.options.header is not None or form.is_typed or len(orders) < 2:
        return
    if form.header:
        first = [name for tie in groups_in(column.name, separator) for name in tie]
        is_misjudged = len(first) > 1 and any({*first} & {*order} for order in orders)
    else:
        first = orders[0]
        is_misjudged = len(first) == 1 and not any(first[0] in order for order in orders[1:])
    if is_misjudged:
        raise unclear_header(setting.table.file.label, separator.join(first))
