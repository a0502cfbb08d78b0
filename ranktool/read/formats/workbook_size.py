"""Measures a zipped workbook before it is opened.

The library allocates the whole rectangle of a sheet, so one cell in a far corner, or one row that
is said to repeat a million times, would fill the memory.
"""

import io
import re
import zipfile
from dataclasses import dataclass
from xml.parsers import expat

from ranktool.read.formats.document import Document
from ranktool.read.source.limits import check_bytes, check_cells, check_format_limit

MOST_ODS_BYTES, MOST_ODS_CELLS, MOST_ODS_LEVELS = 200_000_000, 10_000_000, 64

_UNSAVED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Z]{1,3})(\d{1,9})[\"'][^>]*(?<!/)>")


def check_size(document: Document) -> None:
    with zipfile.ZipFile(io.BytesIO(document.source.content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        check_bytes(document.label, size, document.options)
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        for name in sheets:
            check_cells(document.label, _xlsx_cells(archive.read(name)), document.options)
        if not sheets:
            check_format_limit(document.label, size, MOST_ODS_BYTES, "bytes of ODS, unpacked")
            parser, extent = expat.ParserCreate(), _OdsExtent(document)
            parser.StartElementHandler, parser.EndElementHandler = extent.open, extent.close
            parser.CharacterDataHandler = extent.add_text
            parser.StartDoctypeDeclHandler = _refuse_entities
            parser.ParseFile(archive.open("content.xml"))


def unsaved_formulas(document: Document, sheet: int) -> list[str]:
    """The cells of that xlsx sheet, such as B2, whose formula was never calculated."""
    with zipfile.ZipFile(io.BytesIO(document.source.content)) as archive:
        name = f"xl/worksheets/sheet{sheet + 1}.xml"
        text = archive.read(name) if name in archive.namelist() else b""
    return [found[1].decode() for found in _UNSAVED.finditer(text)] if b"</f>" in text else []


def _xlsx_cells(sheet: bytes) -> int:
    height, corner = 0, (0, b"")
    for found in _XLSX_CELL.finditer(sheet):
        height, corner = max(height, int(found[2])), max(corner, (len(found[1]), found[1]))
    return height * column_number(corner[1])


def column_number(letters: bytes) -> int:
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
        check_format_limit(self.document.label, self.level, MOST_ODS_LEVELS, "levels of XML")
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
        check_format_limit(self.document.label, cells, MOST_ODS_CELLS, "cells of ODS")

    def _count_bytes(self, size: int) -> None:
        self.text_bytes += size * self.row_repeats * self.cell_repeats
        check_format_limit(
            self.document.label, self.text_bytes, MOST_ODS_BYTES, "bytes of ODS, unpacked"
        )
