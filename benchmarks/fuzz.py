"""`python -m benchmarks.fuzz TARGET [libFuzzer options]`; needs atheris.

Any bytes must give a result or an `InputError`. The first byte chooses among the options, and the
rest is put into a file of the target's kind.
"""

import contextlib
import io
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Callable
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ranktool"]):
    import ranktool.read.formats.json
    from ranktool.errors import InputError
    from ranktool.options.reading import InputOptions
    from ranktool.read import Inputs

OPTIONS = [
    {"transpose": True},
    {"best": "abs"},
    {"missing": "below"},
    {"duplicates": "mean"},
    {"top": 2, "ignore_columns": "2"},
    {"header": False},
    {"layout": "sets"},
    {"ignore_case": True, "ignore_version": True, "ties": "last"},
]
_ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"


def _ods(rows: bytes) -> bytes:
    with zipfile.ZipFile(stored := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", _ODS_TYPE)
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", b'<table:table table:name="s">' + rows + b"</table:table>")
    return stored.getvalue()


def _ods_row(*cells: str) -> bytes:
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    row = "".join(map(cell.format, cells))
    return f'<table:table-row table:number-rows-repeated="1">{row}</table:table-row>'.encode()


# For each target: its format, a file for the fuzzer to start from, and what wraps the bytes.
TARGETS: dict[str, tuple[str | None, bytes, Callable[[bytes], bytes]]] = {
    "table": (None, b"list,gene,rank,p\nx,a,1,.1\nx,b,2,.2\ny,a,2,.3\ny,b,1,0\n", bytes),
    "cells": (None, b"=2\n4-5;1,5 (0,1)\n6+;1st", lambda rest: b"gene;x;y\na;1;2\nb;" + rest),
    "survey": (None, b"Timestamp,Q [a],Q [b],order\nt,1st,2nd,a;b\nu,2,1,b>a=c\n", bytes),
    "preflib": ("preflib", b"2\n1,a\n2,b\n3,3,2\n2,1,2\n1,{2,1}\n# ALTERNATIVE NAME 3: c\n", bytes),
    "json": ("json", b'{"x":["a",["b","c"]],"y":[{"item":"a","rank":1}],"z":{"a":1}}', bytes),
    "json-lines": ("json", b'{"item":"a","x":1}\n{"item":"b","x":2,"y":{"z":[1]}}\n["a"]\n', bytes),
    "encodings": (None, b"n,x,y\ncaf\xe9,1,2\nb\xc3\xa9,2,1\n\xff\xfea\x00", bytes),
    "markdown": ("markdown", b"# t\n|g|x|y|\n|-|-|-|\n|**a**|1|2|\n|b|2|1|\n", bytes),
    "pairs": (None, b"home,away,winner,n\na,b,home,2\nb,c,tie,1\nc,a,a,3\n", bytes),
    "sets": (None, b"c\tna\tRANKED\tx\ta\tb\nd\tna\tNOT_RANKED\tx\tb\tc\n", bytes),
    "blt": (
        "blt",
        b"3 1 [tie 1]\n[withdrawn 2]\n-3\n# ALTERNATIVE NAME 1: a\n"
        b'(a) 4 1=2 3 0\n2 2 - 1 0\n0\n"a"\n"b" "c"\n"t"\n',
        bytes,
    ),
    "ballots": (None, b"4: a > b = c\n2x b > a\nc > a * 3\n", bytes),
    "counts": (None, b"n,a,b,c,age\n9,1,2,0,30\n2,2,0,0,41\n1,3,1,2,1:02.5\n", bytes),
    "trec": ("trec", b'1 Q0 "a" 1 9 x\n1\tQ0 b,c 2 8 x\n2 Q0 b,c 1 3 x\n', bytes),
    "aliases": (None, b"symbol\tstatus\tprev_symbol\na\tok\tb|c\nd\twithdrawn\tc\n", bytes),
    "ods": ("ods", _ods_row("a", "1", "2") + _ods_row("b", "2", "1"), _ods),
}


def read(content: bytes) -> None:
    format, _, wrapped = TARGETS[sys.argv[1]]
    chosen = [more for bit, more in enumerate(OPTIONS) if content[:1] and content[0] >> bit & 1]
    keywords = {name: value for more in chosen for name, value in more.items()}
    options = InputOptions(format=format, max_lists=50, max_cells=10_000, **keywords)
    sys.stdin = io.TextIOWrapper(io.BytesIO(wrapped(content[1:])))
    data: object = "-"
    if sys.argv[1] == "aliases":
        data, options = (
            {"x": ["a", "c"], "y": ["b", "d", "a"]},
            InputOptions(aliases="-", **keywords),
        )
    with contextlib.suppress(InputError):
        rankings = Inputs().rankings(data, options)
        assert (rankings.first <= rankings.last).all()
        assert (rankings.last <= rankings.extent).all()


def main() -> None:
    warnings.simplefilter("error", RuntimeWarning)
    ranktool.read.formats.json._BLOCK_BYTES = 20  # so that short inputs have several
    with tempfile.TemporaryDirectory() as corpus:
        Path(corpus, "start").write_bytes(b"\0" + TARGETS[sys.argv[1]][1])
        limits = ["-max_total_time=600", "-max_len=1000"]
        atheris.Setup([sys.argv[0], corpus, *limits, *sys.argv[2:]], read)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
