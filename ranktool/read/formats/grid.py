"""From rows of cells to a table with named columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pyarrow.compute as pc

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.read.cells.numbers import is_number
from ranktool.read.cells.table import Table, table_of
from ranktool.read.file import File
from ranktool.read.formats import header
from ranktool.read.formats.rows import NO_SEPARATOR, SPACES, Row, head_of, regular_columns
from ranktool.read.formats.tidying import tidied
from ranktool.read.remarks import Question
from ranktool.read.source.limits import check_cells
from ranktool.tabular import arrow

_PERSEUS_TYPES = "#!{Type}"  # starts a row in which E marks the measurements


def tabulate(file: File, rows: Callable[[], Iterator[Row]], text: bytes = b"") -> Table:
    """The table. With `transpose` its first row stays among the cells, to be judged later.

    `rows` starts anew each time. If they come from a `text`, Arrow may read that in their place.
    """
    head = head_of(rows())
    if all(row.is_comment for row in head):
        raise file.error("the file is empty. Check the step that wrote it.")
    start = 0 if file.form.format == "markdown" else header.first_row(head)
    if titles := [row.cells[0] for row in head[:start] if not row.is_comment]:
        skipped = counted(len(titles), "title line")
        file.note(f"skipped {skipped} above the table, from {quoted(titles[0])}.")
    first, data = head[start], [row for row in head[start + 1 :] if not row.is_comment]
    in_rows = file.options.transpose and not any(map(is_number, first.cells))
    names, top = _header_cells(first, data, in_rows=in_rows), []
    if file.options.transpose:
        names, top = [], [first._replace(cells=names, is_comment=False)]
    elif not _has_header(file, first, names, data, islice(rows(), len(head), None)):
        names, data = [], data if first.is_comment else [first, *data]

    def every_row() -> Iterator[Row]:
        return chain(top, (row for row in rows() if data and row.line >= data[0].line))

    lines, unseen = list[int](), (row.line for row in every_row() if not row.is_comment)

    def locate(row: int, _: int) -> str:
        lines.extend(islice(unseen, max(row + 1 - len(lines), 0)))
        return file.locate(lines[row], 0)

    cells = (
        _by_arrow(file, text, data[0], top[0].cells if top else names) if text and data else None
    )
    if cells is None:
        cells = _row_by_row(file, every_row(), names)
    elif top:
        pairs = zip(top[0].cells, cells, strict=True)
        cells = [arrow.stacked(arrow.from_text([one]), rest) for one, rest in pairs]
    located = replace(file, form=replace(file.form, header=bool(names)), locate=locate)
    table = table_of(located, _padded(names, len(cells)), cells)
    for types in (row.cells for row in head if row.cells[0].startswith(_PERSEUS_TYPES)):
        for column in table.columns:
            kinds = types[column.position : column.position + 1]
            column.is_measurement = kinds in (["E"], [f"{_PERSEUS_TYPES}E"])
    return tidied(table)


def _has_header(
    file: File, first: Row, names: list[str], later: list[Row], unread: Iterator[Row]
) -> bool:
    if file.options.header is not None:
        return file.options.header
    if file.form.format == "markdown" or first.is_comment or len(names) > len(first.cells):
        return True
    rows = [_padded(row.cells, len(names)) for row in later]
    return header.first_row_is_header(file, names, rows, is_whole=next(unread, None) is None)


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
    lacks_corner = is_short and not (in_rows and header.is_among_lists(first, later))
    return ["", *cells] if lacks_corner else cells


def _by_arrow(file: File, text: bytes, first: Row, above: list[str]) -> list[arrow.Arrow] | None:
    """The columns from this row on; None unless they fit the row above, and no row is blank."""
    columns = regular_columns(text, first.offset, file.form.sep or NO_SEPARATOR, len(first.cells))
    if not columns or len(columns) != len(above or columns):
        return None
    check_cells(file.label, len(columns) * len(columns[0]), file.options)
    is_blank = np.ones(len(columns[0]), bool)
    for column in columns:
        is_blank &= arrow.to_numpy(pc.binary_length(pc.utf8_trim_whitespace(column))) == 0
        if not is_blank.any():
            return columns
    return None


def _row_by_row(file: File, rows: Iterable[Row], names: list[str]) -> list[arrow.Arrow]:
    """The columns, without comments. Short rows are padded, and none may be wider than the header."""
    kept, comments = list[Row](), list[Row]()
    for row in rows:
        (comments if row.is_comment else kept).append(row)
        if names and not row.is_comment and row.width > len(names):
            cause = (
                f"{counted(row.width, 'cell')} stand under a header of {len(names)}. Put quotes around "
                f"a cell that holds the separator, or pass {as_typed('sep')} ({as_typed(sep='none')} "
                f"for one name a line). If each row is a list, pass {as_typed(transpose=True)}."
            )
            raise Question(file.error(cause, row.line))
    width = len(names) or max((row.width for row in kept), default=0)
    check_cells(file.label, width * len(kept), file.options)
    full = (row for row in comments if row.width == width and row.cells[0][1:2].strip("#! "))
    if lost := [row for row in full if row.cells[1:] != (names[1:] or None)]:
        file.warn(
            f"{quoted(lost[0].cells[0])} starts with '#', so the line was skipped as a comment "
            f"({len(lost):,} in all). Quote the name to keep it.",
            lost[0].line,
        )
    if file.form.sep == SPACES and (short := [row for row in kept if row.width < width]):
        cause = (
            "with spaces as the separator, it is unclear which cells are empty. Write NA in them, or "
            f"pass {as_typed(sep='none')} if each line is one name."
        )
        raise Question(file.error(cause, short[0].line))
    padded = (_padded(row.cells, width) for row in kept)
    return [arrow.from_text(column) for column in zip(*padded, strict=True)]


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]
