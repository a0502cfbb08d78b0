"""CSV, TSV and columns aligned with spaces."""

from dataclasses import replace

from ranktool.read.cells.table import Table
from ranktool.read.formats.document import Document
from ranktool.read.formats.grid import Grid, tabulate
from ranktool.read.formats.rows import NO_SEPARATOR, SPACES, regular_columns, rows_of
from ranktool.read.formats.separator import separator
from ranktool.read.source.limits import check_cells


def read_delimited(document: Document) -> list[Table]:
    grid = text_grid(document, *separator(document.text, document.options.sep))
    return [tabulate(grid, document.options, document.remarks)]


def text_grid(document: Document, text: bytes, sep: str) -> Grid:
    if len(text) > document.options.max_cells:  # a cell takes a byte at least
        cells = text.count(b"\n") + (0 if sep == SPACES else text.count(sep.encode()))
        check_cells(document.label, cells, document.options)
    return Grid(
        document.label,
        lambda: rows_of(text, sep, document.label),
        replace(document.text_form("delimited"), sep=None if sep == NO_SEPARATOR else sep),
        lambda head: regular_columns(text, head[0].offset, sep, len(head[0].cells)),
    )
