"""From rows of cells to a table with named columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import pyarrow.compute as pc

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.options.reading import TableOptions
from ranktool.read.cells.numbers import is_number
from ranktool.read.cells.table import Form, Table, named_columns
from ranktool.read.formats import header
from ranktool.read.formats.rows import SPACES, Row, head_of
from ranktool.read.formats.tidying import tidied
from ranktool.read.remarks import Question, Remarks
from ranktool.read.source.limits import check_cells
from ranktool.tabular import arrow

_PERSEUS_TYPES = "#!{Type}"  # starts a row in which E marks the measurements


@dataclass(frozen=True)
class Grid:
    """A re-readable source of rows, with an optional fast reader of whole columns."""

    label: str
    rows: Callable[[], Iterator[Row]]
    form: Form
    quickly: Callable[[list[Row]], list[arrow.Arrow] | None] = lambda _: None
    unit: str = "line"  # what a row's number counts
    is_headed: bool = False  # the format itself marks the first row as the header


def tabulate(grid: Grid, options: TableOptions, remarks: Remarks) -> Table:
    """The table. With `transpose` its first row stays among the cells, to be judged later."""
    head = head_of(grid.rows())
    if all(row.is_comment for row in head):
        raise InputError(f"{grid.label}: the file is empty. Check the step that wrote it.")
    start = 0 if grid.is_headed else header.first_row(head)
    if titles := [row for row in head[:start] if not row.is_comment]:
        remarks.note(
            f"{grid.label}: skipped {counted(len(titles), 'title line')} above the table, "
            f"from {quoted(titles[0].cells[0])}."
        )
    first, later = head[start], [row for row in head[start + 1 :] if not row.is_comment]
    names = _header_cells(
        first, later, in_rows=options.transpose and not any(map(is_number, first.cells))
    )
    if options.transpose:
        table = _table(
            grid, [], later, first._replace(cells=names, is_comment=False), options, remarks
        )
    elif _has_header(grid, head, start, names, options):
        table = _table(grid, names, later, None, options, remarks)
    else:
        table = _table(
            grid, [], later if first.is_comment else [first, *later], None, options, remarks
        )
    if not table.columns or not len(table):
        raise InputError(
            f"{grid.label}: there is a header but no rows. Check the step that wrote it."
        )
    for types in (row.cells for row in head if row.cells[0].startswith(_PERSEUS_TYPES)):
        for column in table.columns:
            kinds = types[column.position : column.position + 1]
            column.is_measurement = kinds in (["E"], [f"{_PERSEUS_TYPES}E"])
    return tidied(table, remarks)


def _table(
    grid: Grid,
    names: list[str],
    data: list[Row],
    top: Row | None,
    options: TableOptions,
    remarks: Remarks,
) -> Table:
    """`data` are the first rows below the header, and `top` a row to put before them."""

    def every_row() -> Iterator[Row]:
        yield from [top] if top else []
        yield from (row for row in grid.rows() if data and row.line >= data[0].line)

    lines, unseen = list[int](), (row.line for row in every_row() if not row.is_comment)

    def locate(row: int, _: int) -> str:
        lines.extend(islice(unseen, max(row + 1 - len(lines), 0)))
        return f"{grid.unit} {lines[row]:,}"

    cells = grid.quickly(data) if data else None
    above = top.cells if top else names
    if cells and not _has_blank_rows(cells) and len(cells) == len(above or cells):
        check_cells(grid.label, len(cells) * len(cells[0]), options)
        if top:
            cells = [
                arrow.stacked(arrow.from_text([one]), rest)
                for one, rest in zip(top.cells, cells, strict=True)
            ]
    else:
        rows = _rectangle(grid, every_row(), names, options, remarks)
        cells = [arrow.from_text(column) for column in zip(*rows, strict=True)]
    return Table(
        grid.label,
        named_columns(_padded(names, len(cells)), cells),
        locate,
        replace(grid.form, header=bool(names)),
        options.decimal,
    )


def _has_header(
    grid: Grid, head: list[Row], start: int, names: list[str], options: TableOptions
) -> bool:
    if options.header is not None:
        return options.header
    if grid.is_headed or head[start].is_comment or len(names) > len(head[start].cells):
        return True
    later = [_padded(row.cells, len(names)) for row in head[start + 1 :] if not row.is_comment]
    is_whole = next(islice(grid.rows(), len(head), None), None) is None
    return header.first_row_is_header(grid.label, names, later, is_whole, options)


def _header_cells(first: Row, later: Sequence[Row], *, in_rows: bool) -> list[str]:
    """The first row's cells, lined up with the columns below."""
    cells = first.cells
    widths = {len(row.cells) for row in later}
    if first.is_comment:
        if cells[0] == "#" and widths == {len(cells)}:  # the heading of a column of places
            return cells
        cells = [cells[0].lstrip("# "), *cells[1:]]
        return cells[1:] if widths == {len(cells) - 1} and not cells[0] else cells
    ends_filled = any(row.width > first.width for row in later)
    is_short = widths == {len(cells) + 1} and ends_filled and header.names_only(first)
    return (
        ["", *cells]
        if is_short and not (in_rows and header.is_among_lists(first, later))
        else cells
    )


def _rectangle(
    grid: Grid, rows: Iterable[Row], names: list[str], options: TableOptions, remarks: Remarks
) -> list[list[str]]:
    """The rows without comments, padded to one width. None may be wider than the header."""
    kept, comments = list[Row](), list[Row]()
    for row in rows:
        (comments if row.is_comment else kept).append(row)
        if names and not row.is_comment and row.width > len(names):
            raise Question(
                f"{grid.label}, {grid.unit} {row.line:,}: {counted(row.width, 'cell')} stand under "
                f"a header of {len(names)}. Put quotes around a cell that holds the separator, or "
                f"pass {as_typed('sep')} ({as_typed(sep='none')} for one name a line). "
                f"If each row is a list, pass {as_typed(transpose=True)}."
            )
    width = len(names) or max((row.width for row in kept), default=0)
    check_cells(grid.label, width * len(kept), options)
    lost = [
        row
        for row in comments
        if row.width == width
        and row.cells[0][1:2].strip("#! ")
        and row.cells[1:] != (names[1:] or None)
    ]
    if lost:
        remarks.warn(
            f"{grid.label}, {grid.unit} {lost[0].line:,}: {quoted(lost[0].cells[0])} starts with '#', "
            f"so the line was skipped as a comment ({len(lost):,} in all). Quote the name to keep it."
        )
    if grid.form.sep == SPACES and (short := [row for row in kept if row.width < width]):
        raise Question(
            f"{grid.label}, line {short[0].line:,}: with spaces as the separator, it is unclear "
            f"which cells are empty. Write NA in them, or pass {as_typed(sep='none')} if each line "
            "is one name."
        )
    return [_padded(row.cells, width) for row in kept]


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]


def _has_blank_rows(columns: list[arrow.Arrow]) -> bool:
    is_blank = np.ones(len(columns[0]), bool)
    for column in columns:
        is_blank &= arrow.to_numpy(pc.binary_length(pc.utf8_trim_whitespace(column))) == 0
        if not is_blank.any():
            return False
    return True
