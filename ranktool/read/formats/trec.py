"""TREC runs: `query Q0 doc rank score tag`, with no header."""

import re
from dataclasses import replace

from ranktool.read.cells.table import Table
from ranktool.read.formats.delimited import separator, text_table
from ranktool.read.formats.rows import SPACES
from ranktool.read.source.document import Document

HEADER = ("query", "Q0", "doc", "rank", "score", "tag")

_GAP, _FIELD, _NUMBER = rb"[ \t,;]+", rb"[^\s,;]+", rb"[-+.\d][-+.,\deE]*"
# The second field is Q0, or else 0, in which case only a tag that is no number marks a run.
_LINE = re.compile(
    _GAP.join(
        [rb"\s*" + _FIELD, rb"(?:([Qq]0)|0)", rb"\S+?", _NUMBER, _NUMBER, rb"(?(1)\S|\S*[A-Za-z])"]
    )
)
_SPACED = re.compile(rb"\s*\S+\s+[Qq]?0(?:\s+\S+){4}\s*")


def is_trec(document: Document) -> bool:
    lines = _first_lines(document)
    is_free = not document.options.header and not document.options.transpose
    return is_free and bool(lines) and all(_LINE.match(line[:1000]) for line in lines)


def _first_lines(document: Document) -> list[bytes]:
    return [line for line in document.head.splitlines()[:20] if line.strip() and line[:1] != b"#"]


def read_trec(document: Document) -> list[Table]:
    text, sep = separator(document.text, document.options.sep)
    if not document.options.sep and all(map(_SPACED.fullmatch, _first_lines(document))):
        # Any white space parts the fields.
        sep = "\t" if b" " not in text and b"\t\t" not in text else SPACES
        text = text.replace(b"\t", b" ") if sep == SPACES else text
        if b'"' in text:  # which is part of an id
            text = re.sub(rb'\S*"\S*', lambda id: b'"%s"' % id[0].replace(b'"', b'""'), text)
    table = text_table(document, "trec", text, sep)
    if len(table.columns) < len(HEADER):
        raise document.error(f"a TREC run has six fields: {' '.join(HEADER)}. Add those it lacks.")
    for j, name in enumerate(HEADER):
        table.columns[j] = replace(table.columns[j], name=name, named=True)
    return [table]
