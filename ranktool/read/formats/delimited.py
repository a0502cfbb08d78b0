"""CSV, TSV, columns aligned with spaces and TREC runs; and which character separates their cells."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.read.cells.numbers import is_number, mostly_numbers
from ranktool.read.cells.table import Table
from ranktool.read.formats.grid import tabulate
from ranktool.read.formats.rows import NO_SEPARATOR, SPACES, Row, head_of, rows_of
from ranktool.read.source.document import Document
from ranktool.read.source.limits import check_cells

NAMES = {
    "\t": "tab",
    ",": "comma",
    ";": "semicolon",
    "|": "bar",
    SPACES: "space",
    NO_SEPARATOR: "none",
}

_EXCEL_HINT = re.compile(rb'"?sep=([\t,;|])"?(?=[\r\n])')

TREC_HEADER = ("query", "Q0", "doc", "rank", "score", "tag")
_GAP, _FIELD, _NUMBER = rb"[ \t,;]+", rb"[^\s,;]+", rb"[-+.\d][-+.,\deE]*"
# The second field is Q0, or else 0, in which case only a tag that is no number marks a run.
_TREC_LINE = re.compile(
    _GAP.join(
        [rb"\s*" + _FIELD, rb"(?:([Qq]0)|0)", rb"\S+?", _NUMBER, _NUMBER, rb"(?(1)\S|\S*[A-Za-z])"]
    )
)
_SPACED = re.compile(rb"\s*\S+\s+[Qq]?0(?:\s+\S+){4}\s*")


def read_delimited(document: Document) -> list[Table]:
    return [_table(document, "delimited", *_separator(document.text, document.options.sep))]


def _table(document: Document, format: str, text: bytes, sep: str) -> Table:
    file = document.as_text_file(format, sep=None if sep == NO_SEPARATOR else sep)
    if len(text) > file.options.max_cells:  # a cell takes a byte at least
        cells = text.count(b"\n") + (0 if sep == SPACES else text.count(sep.encode()))
        check_cells(file.label, cells, file.options)
    return tabulate(file, lambda: rows_of(text, sep, file.label), text)


def _separator(text: bytes, given: str | None) -> tuple[bytes, str]:
    """The text without any `sep=` line of Excel's, and its separator."""
    if hint := _EXCEL_HINT.match(text):
        text, given = text[hint.end() :], given or hint[1].decode()
    if given is None:
        return text, _detected(text)
    sep = {"\\t": "\t", **{name: mark for mark, name in NAMES.items()}}.get(given, given)
    if len(sep) != 1 or sep in '"\r\n':
        raise InputError(
            f"{as_typed('sep')} takes one character, tab, space or none, not {quoted(given)}."
        )
    return text, sep


def _detected(text: bytes) -> str:
    heads = {sep: _head(text, sep) for sep in ("\t", ";", ",")}
    usual = [sep for sep, rows in heads.items() if _splits_most(rows)]
    if "\t" in usual:
        return "\t"
    if (not usual or _commas_are_decimal(heads[","], usual)) and _is_aligned(_head(text, SPACES)):
        return SPACES
    is_header_whole = bool(usual) and all(len(heads[sep][0].cells) == 1 for sep in usual)
    if is_header_whole and _is_even(_head(text, SPACES)):
        return SPACES  # and the other marks lie within cells
    if usual:
        return max(usual, key=lambda sep: _regularity(heads[sep]))
    if _is_barred(_head(text, "|")):
        return "|"
    # Ragged lists whose later rows leave out the separators of the shorter lists.
    ragged = (sep for sep, rows in heads.items() if sum(row.width > 1 for row in rows[:2]) == 2)
    return next(ragged, "\t" if any(row.width > 1 for row in heads["\t"]) else NO_SEPARATOR)


def _head(text: bytes, sep: str) -> list[Row]:
    """The first rows, as far as this separator can split them."""

    def until_error() -> Iterator[Row]:
        with suppress(InputError):
            yield from rows_of(text, sep, "")

    return [row for row in head_of(until_error()) if not row.is_comment]


def _splits_most(rows: list[Row]) -> bool:
    split = sum(len(row.cells) > 1 for row in rows)
    return 2 * split > len(rows) or (split > 1 and 2 * split == len(rows))


def _regularity(rows: list[Row]) -> tuple[int, int]:
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return max(widths.values()), sum(is_number(cell) for row in rows for cell in row.cells[:20])


def _is_even(rows: list[Row]) -> bool:
    """Whether spaces give every row, the header too, the same three or more cells."""
    widths = {len(row.cells) for row in rows}
    return len(widths) == 1 and min(widths) > 2 and _is_aligned(rows)


def _is_barred(rows: list[Row]) -> bool:
    """Whether bars make a table with a header and numbers, and do not just lie within names."""
    if len(rows) < 3 or len({len(row.cells) for row in rows}) > 1 or len(rows[0].cells) < 2:
        return False
    columns = zip(*(row.cells for row in rows), strict=True)
    return any(not is_number(top) and mostly_numbers(rest) for top, *rest in columns)


def _commas_are_decimal(rows: list[Row], usual: list[str]) -> bool:
    digits = (cell[:1].isdigit() for row in rows for cell in row.cells[1:])
    return usual == [","] and all(digits)


def _is_aligned(rows: list[Row]) -> bool:
    """Whether spaces make a table with numbers in it, and do not just lie within names."""
    if not rows:
        return False
    width = Counter(len(row.cells) for row in rows[::-1]).most_common(1)[0][0]
    body = [row.cells for row in rows if len(row.cells) == width]
    if width < 2 or len(body) < 0.7 * (len(rows) - 2):
        return False
    columns = list(zip(*body, strict=True))
    if width == 2 and len(set(columns[0][-3:])) == 1:  # "Drug 1", "Drug 2"
        return False
    numbers = (column for column in columns[:20] if sum(map(is_number, column)) > 1)
    return any(mostly_numbers(column[1:][-10:]) for column in numbers)


def is_trec(document: Document) -> bool:
    lines = _first_lines(document)
    is_free = not document.options.header and not document.options.transpose
    return is_free and bool(lines) and all(_TREC_LINE.match(line[:1000]) for line in lines)


def _first_lines(document: Document) -> list[bytes]:
    return [line for line in document.head.splitlines()[:20] if line.strip() and line[:1] != b"#"]


def read_trec(document: Document) -> list[Table]:
    """`query Q0 doc rank score tag`, with no header."""
    text, sep = _separator(document.text, document.options.sep)
    if not document.options.sep and all(map(_SPACED.fullmatch, _first_lines(document))):
        # Any white space parts the fields.
        sep = "\t" if b" " not in text and b"\t\t" not in text else SPACES
        text = text.replace(b"\t", b" ") if sep == SPACES else text
        if b'"' in text:  # which is part of an id
            text = re.sub(rb'\S*"\S*', lambda id: b'"%s"' % id[0].replace(b'"', b'""'), text)
    bare = replace(document, options=replace(document.options, header=False))
    table = _table(bare, "trec", text, sep)
    if len(table.columns) < len(TREC_HEADER):
        raise document.error(
            f"a TREC run has six fields: {' '.join(TREC_HEADER)}. Add those it lacks."
        )
    for j, name in enumerate(TREC_HEADER):
        table.columns[j] = replace(table.columns[j], name=name, named=True)
    return [table]
