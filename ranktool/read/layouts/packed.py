"""A cell for each list, such as "fig;kiwi;lime" or "fig > kiwi = lime"."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from ranktool.read.cells.headings import mentions_rank
from ranktool.read.cells.table import NEXT, TIED, Column
from ranktool.read.extract.from_names import FOR_SCORES, NameLists
from ranktool.read.extract.listing import Listing, Named
from ranktool.read.extract.row_lists import RowLists
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.formats.document import places_of
from ranktool.read.recognise.list_rows import with_roles
from ranktool.read.recognise.reading import Layout, Reading, Support
from ranktool.read.recognise.setting import Setting
from ranktool.read.remarks import Remarks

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


def _propose(blank: Reading) -> Iterator[Reading]:
    setting, table, options = blank.setting, blank.table, blank.setting.options
    is_named = options.layout == "packed"
    if not is_named and (setting.tool or setting.score or options.item_column):
        return
    columns = [column for column in blank.values if column.name != options.list_column]
    if options.item_column:
        columns = table.all_chosen(options.item_column, "item_column")[:1]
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
        answer = {"item_column": column.name} if header is None else {"header": header}
        is_ticked = (
            support == Support.GUESS and separator not in ">→" and not _are_reordered(orders)
        )
        reading = replace(blank, support=support, values=(column,), separator=separator)
        yield replace(
            with_roles(reading),
            answer={"layout": "packed", **answer},
            doubt="the names come in one order, as ticked boxes do"
            if is_ticked and len(columns) > 2 and not is_named
            else None,
        )


def _are_reordered(orders: list[list[str]]) -> bool:
    pairs = {pair for order in orders for pair in combinations(order[:20], 2)}
    return any(pair[::-1] in pairs for pair in pairs)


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


def _lists(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, separator, rows = reading.table, reading.separator, RowLists(reading, remarks)
    maker = NameLists(table.label, reading.setting.options, vocabulary, remarks)
    groups = {cell: groups_in(cell, separator) for cell in reading.values[0].coded.labels}
    codes, labels = reading.values[0].coded
    cells = [labels[code] if groups[labels[code]] else "" for code in codes.tolist()]

    def make(row: int) -> Listing:
        ties = groups[cells[row]]
        names = [name for tie in ties for name in tie]
        return maker.listing(
            rows.names[row], names, places_of(ties), lambda _: table.locate(row, 0)
        )

    return rows.named(cells, make)


LAYOUT = Layout(
    name="packed",
    option="packed",
    words="a list in each cell of {values}",
    propose=_propose,
    lists=_lists,
    list_a_row=True,
    ignores=FOR_SCORES,
)
