"""The sheets of an Excel or OpenDocument workbook."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from ranktool.errors import InputError
from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.table import Form, Table, cell_text
from ranktool.read.formats.document import Document
from ranktool.read.formats.grid import Grid, tabulate
from ranktool.read.formats.rows import Row
from ranktool.read.formats.workbook_size import check_size, column_number, unsaved_formulas

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"


def is_workbook(document: Document) -> bool:
    return document.source.content.startswith((_ZIP, _XLS))


def is_ods(document: Document) -> bool:
    is_marked = _ODS in document.source.content[:200] or document.source.suffix == ".ods"
    return is_workbook(document) and is_marked


def read_sheets(document: Document) -> list[Table]:
    from python_calamine import CalamineWorkbook

    with _damage_reported(document):
        if document.source.content.startswith(_ZIP):
            check_size(document)
        book = CalamineWorkbook.from_filelike(io.BytesIO(document.source.content))
        sheet_of = partial(book.get_sheet_by_name, load_merged_cells=False)
        filled = [name for name in book.sheet_names if sheet_of(name).height]
        chosen = document.chosen_sheets(book.sheet_names, filled, "sheet")
        sheets = {name: _rows(sheet_of(name)) for name in chosen}
        for name in chosen if document.source.content.startswith(_ZIP) else ():
            unsaved = unsaved_formulas(document, book.sheet_names.index(name))
            _check_formulas(document, sheet_of(name), unsaved)
    tables = []
    for name, rows in sheets.items():
        label = f"{document.label}, sheet {quoted(name)}" if len(sheets) > 1 else document.label
        form = Form(format="ods" if is_ods(document) else "xlsx", sheet=name)
        grid = Grid(label, partial(iter, rows), form, unit="row")
        tables.append(tabulate(grid, document.options, document.remarks))
    return tables


def _check_formulas(document: Document, sheet: Any, cells: list[str]) -> None:
    """Among numbers, a formula with no value would pass for a gap. A column of them is only left out."""
    if not cells:
        return
    cause = (
        f"cell {examples(cells)} holds a formula with no saved value. Open the file in a "
        "spreadsheet and save it again."
    )
    rows = sheet.to_python(skip_empty_area=False)
    columns = {column_number(cell.rstrip("0123456789").encode()) - 1 for cell in cells}
    if any(isinstance(row[j], float | int) for row in rows for j in columns if j < len(row)):
        raise document.error(cause)
    document.remarks.warn(f"{document.label}: {cause}")


def _rows(sheet: Any) -> list[Row]:
    top = (sheet.start or (0, 0))[0] + 1
    texts = ([cell_text(value).strip() for value in row] for row in sheet.to_python())
    rows = (Row(line, 0, cells, cells[0].startswith("#")) for line, cells in enumerate(texts, top))
    return [row for row in rows if any(row.cells)]


@contextmanager
def _damage_reported(document: Document) -> Iterator[None]:
    """The zip, XML and spreadsheet libraries each fail in ways of their own, a Rust panic included."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise document.error(
            "this is not a readable workbook. If it is a zip archive, unpack it; otherwise save it "
            "again as xlsx, ods or CSV."
        ) from None
