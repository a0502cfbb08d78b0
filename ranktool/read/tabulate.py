"""From a file's rows to a table with named columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ranktool import arrow
from ranktool.errors import InputError
from ranktool.options.reading import TableOptions
from ranktool.read import header, separator
from ranktool.read.remarks import Remarks
from ranktool.read.rows import (
    NO_SEPARATOR,
    SPACES,
    Integers,
    Row,
    head_of,
    regular_columns,
    rows_of,
)
from ranktool.read.source import Source, check_cells
from ranktool.read.survey import survey_columns
from ranktool.read.table import Table, named_columns
from ranktool.read.workbook import sheet_rows
from ranktool.wording import counted, quoted


@dataclass(frozen=True)
class Grid:
    """Rows that can be gone through again, and perhaps a quicker way to their columns."""

    source: Source
    rows: Callable[[], Iterator[Row]]
    how: dict[str, Any]
    quickly: Callable[[list[Row]], list[arrow.Arrow] | None] = lambda _: None


def text_grid(source: Source, text: bytes, encoding: str, options: TableOptions) -> Grid:
    text, sep = separator.separator(text, options.sep)
    if len(text) > options.max_cells:  # a cell takes a byte at least
        cells = text.count(b"\n") + (0 if sep == SPACES else text.count(sep.encode()))
        check_cells(source.label, cells, options)
    return Grid(
        source,
        lambda: rows_of(text, sep, source.label),
        {"encoding": encoding, "sep": sep if sep != NO_SEPARATOR else None},
        lambda head: regular_columns(text, head[0].offset, sep, len(head[0].cells), _whole(head)),
    )


def workbook_grid(source: Source, options: TableOptions) -> Grid:
    rows, sheet = sheet_rows(source, options)
    return Grid(source, lambda: iter(rows), {"sheet": sheet})


def tabulate(grid: Grid, options: TableOptions, remarks: Remarks) -> Table:
    label = grid.source.label
    head = head_of(grid.rows())
    if all(row.is_comment for row in head):
        raise InputError(f"{label}: the file is empty. Check the step that wrote it.")
    start = header.first_row(head)
    if titles := [row for row in head[:start] if not row.is_comment]:
        remarks.note(
            f"{label}: skipped {counted(len(titles), 'title line')} above the table, "
            f"from {quoted(titles[0].cells[0])}."
        )
    table = (_transposed if options.transpose else _upright)(grid, head, start, options, remarks)
    if not table.columns or not len(table):
        raise InputError(f"{label}: there is a header but no rows. Check the step that wrote it.")
    table.suffix, table.decimal = grid.source.suffix, options.decimal
    return table


def _upright(
    grid: Grid, head: list[Row], start: int, options: TableOptions, remarks: Remarks
) -> Table:
    later = [row for row in head[start + 1 :] if not row.is_comment]
    names = _header_cells(head[start], later)
    sample = [_padded(row.cells, len(names)) for row in later]
    is_whole = next(islice(grid.rows(), len(head), None), None) is None
    is_certain = head[start].is_comment or len(names) > len(head[start].cells)
    has_header = _has_header(grid, names, sample, is_whole, is_certain, options, remarks)
    data = later if has_header or head[start].is_comment else [head[start], *later]

    def data_rows() -> Iterator[Row]:
        return (row for row in grid.rows() if data and row.line >= data[0].line)

    @cache
    def lines() -> list[int]:
        return [row.line for row in data_rows() if not row.is_comment]

    quick = grid.quickly(data) if data else None
    if quick and not _has_blank_rows(quick) and len(quick) == len(names):
        check_cells(grid.source.label, len(quick) * len(quick[0]), options)
        cells = quick
    else:
        width = len(names) if has_header else None
        rows = _rectangle(grid, data_rows(), width, options, remarks)
        cells = [arrow.from_text(each) for each in zip(*(row.cells for row in rows), strict=True)]
    unit = "row" if "sheet" in grid.how else "line"
    return Table(
        grid.source.label,
        named_columns(_padded(names if has_header else [], len(cells)), cells),
        lambda row, _: f"{unit} {lines()[row]:,}",
        {**grid.how, "header": has_header},
    )


def _transposed(
    grid: Grid, head: list[Row], start: int, options: TableOptions, remarks: Remarks
) -> Table:
    top = Row(head[start].line, 0, _header_cells(head[start], head[start + 1 :]))
    rows = _rectangle(grid, [top, *islice(grid.rows(), start + 1, None)], None, options, remarks)
    turned = [each for each in zip(*(row.cells for row in rows), strict=True) if any(each)]
    kept, used = survey_columns(turned, options, grid.source.label, remarks)
    turned = [turned[j] for j in kept]
    has_header = "list_column" in used or _has_header(
        grid, turned[0], turned[1:], True, False, options, remarks
    )
    cells = [arrow.from_text(each) for each in zip(*turned[has_header:], strict=True)]
    return Table(
        grid.source.label,
        named_columns(_padded(turned[0] if has_header else [], len(cells)), cells),
        lambda row, column: f"line {rows[column].line:,}, cell {kept[row + has_header] + 1:,}",
        {**grid.how, "header": has_header, "transposed": True},
        used_options=used,
    )


def _has_header(
    grid: Grid,
    first: Sequence[str],
    later: Sequence[Sequence[str]],
    is_whole: bool,
    is_certain: bool,
    options: TableOptions,
    remarks: Remarks,
) -> bool:
    if options.header is not None:
        return options.header
    chosen = (getattr(options, f"{each}_column", None) for each in ("item", "score", "list"))
    if is_certain or any(name in first for name in chosen):
        return True
    used = [j for j, cell in enumerate(first) if cell or any(row[j] for row in later)]
    first, later = [first[j] for j in used], [[row[j] for j in used] for row in later]
    if header.is_header(first, later, is_whole=is_whole):
        if header.looks_like_data(first):
            remarks.warn(
                f"{grid.source.label}: the first line ({quoted(' '.join(first))}) was read as a "
                "header, but looks like data. Correct it, or pass --header if it is a header."
            )
        return True
    is_heading = len(first) == 1 and header.stands_out(first[0], [row[0] for row in later])
    if is_heading or header.looks_like_labels(first[1:]):
        remarks.warn(
            f"{grid.source.label}: the first line ({quoted(' '.join(first))}) was read as data, "
            "but looks like a header. Pass --header if it is one, or --no-header if not."
        )
    return False


def _header_cells(first: Row, later: Sequence[Row]) -> list[str]:
    """The first row's cells, lined up with the columns below."""
    cells = first.cells
    widths = {len(row.cells) for row in later}
    if first.is_comment:
        cells = [cells[0].lstrip("# "), *cells[1:]]
        return cells[1:] if widths == {len(cells) - 1} and not cells[0] else cells
    ends_filled = any(row.width > first.width for row in later)
    is_short = widths == {len(cells) + 1} and ends_filled and header.names_only(first)
    return ["", *cells] if is_short else cells


def _rectangle(
    grid: Grid, rows: Iterable[Row], width: int | None, options: TableOptions, remarks: Remarks
) -> list[Row]:
    """The rows without comments, padded to one width. None may be wider than the header."""
    label = grid.source.label
    kept, comments = list[Row](), list[Row]()
    for row in rows:
        (comments if row.is_comment else kept).append(row)
        if width is not None and not row.is_comment and row.width > width:
            raise InputError(
                f"{label}, line {row.line:,}: {counted(row.width, 'cell')} stand under a header "
                f"of {width}. Put quotes around a cell that holds the separator, or pass --sep "
                "(--sep none for one name a line)."
            )
    width = width or max((row.width for row in kept), default=0)
    check_cells(label, width * len(kept), options)
    if lost := [row for row in comments if row.width == width and row.cells[0][1:2].strip("# ")]:
        remarks.warn(
            f"{label}, line {lost[0].line:,}: {quoted(lost[0].cells[0])} starts with '#', so the "
            f"line was skipped as a comment ({len(lost):,} in all). Quote the name to keep it."
        )
    if grid.how.get("sep") == SPACES and (short := [row for row in kept if row.width < width]):
        raise InputError(
            f"{label}, line {short[0].line:,}: with spaces as the separator, it is unclear which "
            "cells are empty. Write NA in them, or pass --sep none if each line is one name."
        )
    return [row._replace(cells=_padded(row.cells, width)) for row in kept]


def _whole(head: list[Row]) -> set[int]:
    """The columns that start with plain whole numbers, except the first, which may hold ids."""
    columns = enumerate(zip(*(row.cells for row in head), strict=False))
    return {j for j, cells in columns if j and all(e.isdecimal() and e[0] != "0" for e in cells)}


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]


def _has_blank_rows(columns: list[arrow.Arrow]) -> bool:
    if any(isinstance(each, Integers) for each in columns):
        return False
    blank = None
    for column in columns:
        empty = pc.invert(pc.utf8_length(pc.utf8_trim_whitespace(column)).cast(pa.bool_()))
        blank = empty if blank is None else pc.and_(blank, empty)
        if not pc.any(blank).as_py():
            return False
    return True
