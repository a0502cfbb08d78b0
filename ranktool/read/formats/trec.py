"""TREC runs: `query Q0 doc rank score tag`, with no header."""

import re
from dataclasses import replace

from ranktool.read.cells.table import Table
from ranktool.read.formats.delimited import text_grid
from ranktool.read.formats.document import Document
from ranktool.read.formats.grid import tabulate

HEADER = ("query", "Q0", "doc", "rank", "score", "tag")

_GAP, _FIELD, _NUMBER = rb"[ \t,;]+", rb"[^\s,;]+", rb"[-+.\d][-+.,\deE]*"
# The second field is Q0, or else 0, in which case only a tag that is no number marks a run.
_LINE = re.compile(
    _GAP.join(
        [rb"\s*" + _FIELD, rb"(?:([Qq]0)|0)", rb"\S+?", _NUMBER, _NUMBER, rb"(?(1)\S|\S*[A-Za-z])"]
    )
)


def is_trec(document: Document) -> bool:
    lines = [line for line in document.head.splitlines()[:20] if line.strip() and line[:1] != b"#"]
    is_free = not document.options.header and not document.options.transpose
    return is_free and bool(lines) and all(_LINE.match(line[:1000]) for line in lines)


def read_trec(document: Document) -> list[Table]:
    options = replace(document.options, header=False)
    table = tabulate(text_grid(document), options, document.remarks)
    if len(table.columns) < len(HEADER):
        raise document.error(f"a TREC run has six fields: {' '.join(HEADER)}. Add those it lacks.")
    named = [
        replace(column, name=name, named=True)
        for column, name in zip(table.columns, HEADER, strict=False)
    ]
    columns = named + table.columns[len(HEADER) :]
    return [replace(table, columns=columns, form=replace(table.form, format="trec"))]
