"""The sheets of an Excel or OpenDocument workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from xml.parsers import expat

from ranktool.errors import InputError
from ranktool.messages.wording import examples, quoted
from ranktool.read.cells.table import Table, cell_text
from ranktool.read.formats.grid import tabulate
from ranktool.read.formats.rows import Row
from ranktool.read.source.document import Document
from ranktool.read.source.limits import check_bytes, check_cells

MOST_ODS_BYTES, MOST_ODS_CELLS, MOST_ODS_LEVELS = 200_000_000, 10_000_000, 64

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
_UNSAVED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Z]{1,3})(\d{1,9})[\"'][^>]*(?<!/)>")


def is_workbook(document: Document) -> bool:
    return document.content.startswith((_ZIP, _XLS))


def is_ods(document: Document) -> bool:
    is_marked = _ODS in document.content[:200] or document.suffix == ".ods"
    return is_workbook(document) and is_marked


def read_sheets(document: Document) -> list[Table]:
    from python_calamine import CalamineWorkbook

    with _damage_reported(document):
        stored = io.BytesIO(document.content)
        archive = zipfile.ZipFile(stored) if document.content.startswith(_ZIP) else None
        if archive:
            _check_size(document, archive)
        book = CalamineWorkbook.from_filelike(io.BytesIO(document.content))
        sheet_of = partial(book.get_sheet_by_name, load_merged_cells=False)
        filled = [name for name in book.sheet_names if sheet_of(name).height]
        sheets = {}
        for name in document.chosen_sheets(book.sheet_names, filled, "sheet"):
            sheets[name] = _rows(sheet := sheet_of(name))
            member = f"xl/worksheets/sheet{book.sheet_names.index(name) + 1}.xml"
            if archive and member in archive.namelist():
                _check_formulas(document, sheet, archive.read(member))
    tables = []
    for name, rows in sheets.items():
        label = f"{document.label}, sheet {quoted(name)}" if len(sheets) > 1 else document.label
        file = document.as_file("ods" if is_ods(document) else "xlsx", sheet=name)
        file = replace(file, label=label, locate=lambda row, _: f"row {row:,}")
        tables.append(tabulate(file, partial(iter, rows)))
    return tables


def _check_formulas(document: Document, sheet: Any, xml: bytes) -> None:
    """Among numbers, a formula with no value would pass for a gap. A column of them is only left out."""
    if not (cells := _UNSAVED.findall(xml) if b"</f>" in xml else []):
        return
    cause = (
        f"cell {examples(cell.decode() for cell in cells)} holds a formula with no saved value. Open "
        "the file in a spreadsheet and save it again."
    )
    rows = sheet.to_python(skip_empty_area=False)
    columns = {_column_number(cell.rstrip(b"0123456789")) - 1 for cell in cells}
    if any(isinstance(row[j], float | int) for row in rows for j in columns if j < len(row)):
        raise document.error(cause)
    document.warn(cause)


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


def _check_size(document: Document, archive: zipfile.ZipFile) -> None:
    """The library allocates the whole rectangle of a sheet, so one cell in a far corner, or one row
    that is said to repeat a million times, would fill the memory."""
    size = sum(member.file_size for member in archive.infolist())
    check_bytes(document.label, size, document.options)
    sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
    for name in sheets:
        check_cells(document.label, _xlsx_cells(archive.read(name)), document.options)
    if not sheets:
        document.check_limit(size, MOST_ODS_BYTES, "bytes of ODS, unpacked")
        parser, extent = expat.ParserCreate(), _OdsExtent(document)
        parser.StartElementHandler, parser.EndElementHandler = extent.open, extent.close
        parser.CharacterDataHandler = extent.add_text
        parser.StartDoctypeDeclHandler = _refuse_entities
        parser.ParseFile(archive.open("content.xml"))


def _xlsx_cells(sheet: bytes) -> int:
    height, corner = 0, (0, b"")
    for found in _XLSX_CELL.finditer(sheet):
        height, corner = max(height, int(found[2])), max(corner, (len(found[1]), found[1]))
    return height * _column_number(corner[1])


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**k for k, letter in enumerate(letters[::-1]))


def _refuse_entities(*_: object) -> None:
    raise ValueError("a spreadsheet has no document type")


@dataclass
class _OdsExtent:
    """Follows the XML of an ODS file, and counts what its repeated rows and cells come to."""

    document: Document
    level: int = 0
    earlier_cells: int = 0  # in the sheets before this one
    text_bytes: int = 0
    rows: int = 0
    columns: int = 0
    height: int = 0  # as far as the last cell with a value
    width: int = 0
    row_repeats: int = 1
    cell_repeats: int = 1

    def open(self, tag: str, attributes: dict[str, str]) -> None:
        self.level += 1
        self.document.check_limit(self.level, MOST_ODS_LEVELS, "levels of XML")
        if tag == "table:table":
            self.earlier_cells += self.height * self.width
            self.rows = self.height = self.width = 0
        elif tag == "table:table-row":
            self.row_repeats = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            self.rows, self.columns = self.rows + self.row_repeats, 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.cell_repeats = max(int(attributes.get("table:number-columns-repeated", 1)), 1)
            self.columns += self.cell_repeats
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self._fill_cell()
                self.add_text(
                    attributes.get("office:string-value", "") + attributes.get("table:formula", "")
                )
        elif tag == "text:s":  # a run of spaces
            self._count_bytes(max(int(attributes.get("text:c", 1)), 1))

    def close(self, tag: str) -> None:
        self.level -= 1

    def add_text(self, text: str) -> None:
        self._count_bytes(len(text.strip()))

    def _fill_cell(self) -> None:
        self.height, self.width = self.rows, max(self.width, self.columns)
        cells = self.earlier_cells + self.height * self.width
        check_cells(self.document.label, cells, self.document.options)
        self.document.check_limit(cells, MOST_ODS_CELLS, "cells of ODS")

    def _count_bytes(self, size: int) -> None:
        self.text_bytes += size * self.row_repeats * self.cell_repeats
        self.document.check_limit(self.text_bytes, MOST_ODS_BYTES, "bytes of ODS, unpacked")
