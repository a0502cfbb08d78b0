"""A sheet of an Excel workbook, as rows of cells."""

import io
import re
import zipfile
import zlib

from ranktool.errors import InputError
from ranktool.options.reading import TableOptions
from ranktool.read.rows import Row
from ranktool.read.source import Source, check_bytes, check_cells
from ranktool.read.table import cell_text
from ranktool.wording import examples, quoted

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Z]{1,3})(\d{1,9})[\"'][^>]*(?<!/)>")


def is_workbook(source: Source) -> bool:
    return source.content.startswith((_XLSX, _XLS))


def sheet_rows(source: Source, options: TableOptions) -> tuple[list[Row], str]:
    """The rows of the chosen sheet, and its name."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if source.content.startswith(_XLSX):
            _check_size(source, options)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        filled = [each for each in workbook.sheet_names if workbook.get_sheet_by_name(each).height]
        name = _chosen(source.label, workbook.sheet_names, filled, options.sheet)
        sheet = workbook.get_sheet_by_name(name)
        values = sheet.to_python()
    except InputError:
        raise
    except (CalamineError, zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError):
        raise InputError(
            f"{source.label}: this is not a readable Excel workbook. If it is a zip archive, "
            "unpack it; otherwise save it again as xlsx or CSV."
        ) from None
    top = (sheet.start or (0, 0))[0] + 1
    texts = ([cell_text(value).strip() for value in row] for row in values)
    rows = (Row(line, 0, cells, cells[0].startswith("#")) for line, cells in enumerate(texts, top))
    return [row for row in rows if any(row.cells)], name


def _chosen(label: str, names: list[str], filled: list[str], wanted: str | None) -> str:
    if wanted is None and len(filled) <= 1 and names:
        return (filled or names)[0]
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if found := {**by_number, **{name: name for name in names}}.get(wanted or ""):
        return found
    cause = "there are several sheets" if wanted is None else f"there is no sheet {quoted(wanted)}"
    raise InputError(f"{label}: {cause}. Give --sheet one of {examples(filled, 10)}.")


def _check_size(source: Source, options: TableOptions) -> None:
    """One stray cell in a far corner would make the library allocate the whole rectangle."""
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        check_bytes(source.label, sum(each.file_size for each in archive.infolist()), options)
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        if not sheets:
            raise zipfile.BadZipFile
        for name in sheets:
            height, corner = 0, (0, b"")
            for found in _CELL.finditer(archive.read(name)):
                height, corner = max(height, int(found[2])), max(corner, (len(found[1]), found[1]))
            width = sum((letter - 64) * 26**k for k, letter in enumerate(corner[1][::-1]))
            check_cells(source.label, height * width, options)
