"""However a table was saved, it gives what the clean one gives."""

import bz2
import csv
import gzip
import io
import lzma
import subprocess

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.tables import orders
from ranktool.errors import InputError
from ranktool.read.cells.packed_names import PackedNames
from ranktool.read.formats.rows import regular_columns, rows_of
from ranktool.tabular import arrow
from ranktool.tabular.dialect import unescaped
from tests.conftest import COMMAND, SAMPLES
from tests.strategies import rankings

NAMES = ["TP53", "café", "a b", 'say "x"', "p,q", "r;s", "NA1", "x-1"]
COMPRESSORS = [bytes, gzip.compress, bz2.compress, lzma.compress]


def as_rows(data, layout, mark="."):
    def rank(i, j):
        return f"{data.mid_ranks[i, j]:g}".replace(".", mark) if data.ranked[i, j] else ""

    items, lists = range(len(data.items)), range(len(data.lists))
    if layout == "wide":
        return [
            ["gene", *data.lists],
            *([data.items[i], *(rank(i, j) for j in lists)] for i in items),
        ]
    if layout == "long":
        cells = [(i, j) for j in lists for i in items if data.ranked[i, j]]
        return [
            ["List", "ITEM", "Rank"],
            *([data.lists[j], data.items[i], rank(i, j)] for i, j in cells),
        ]
    names = [[*data.items[np.argsort(data.first[:, j])][: data.listed[j]]] for j in lists]
    return [
        [*data.lists],
        *([each[d] if d < len(each) else "" for each in names] for d in range(data.listed.max())),
    ]


@st.composite
def saved(draw):
    layout = draw(st.sampled_from(["wide", "long", "lists"]))
    kinds = ["full", "cut"] if layout == "lists" else ["full", "cut", "tied"]
    data = draw(rankings(kinds, items=(3, 8)))
    data.items[:] = draw(st.permutations(NAMES))[: len(data.items)]
    sep = draw(st.sampled_from(",\t;"))
    rows = as_rows(data, layout, "," if sep == ";" else ".")
    if draw(st.booleans()):
        rows = [[*row, "", ""] for row in rows]
    if draw(st.booleans()):
        rows = [[f" {cell}  " for cell in row] for row in rows]
    if draw(st.booleans()):
        rows.insert(
            draw(st.integers(0, len(rows))), draw(st.sampled_from([[], [""] * len(rows[0])]))
        )
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    text = io.StringIO(newline="")
    text.write(
        draw(st.sampled_from(["", "Results" + end, "# from R, v4" + end, f"Table 1{end}{end}"]))
    )
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    csv.writer(text, delimiter=sep, lineterminator=end, quoting=quoting).writerows(rows)
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    return data, draw(st.sampled_from(COMPRESSORS))(text.getvalue().encode(encoding))


@settings(max_examples=300)
@given(saved())
def test_round_trip_through_any_dialect(read, case):
    data, content = case
    expected = orders(data)
    try:
        found = read(content, missing="below", total=data.total)
    except InputError as error:
        is_flat = (
            sum(" " in each.replace("a b", "").replace("say ", "") for each in expected.values())
            < 2
        )
        shares_nothing = data.ranked.sum(axis=1).max() < 2
        assert is_flat or shares_nothing, error
    else:
        assert found == expected


FRAGMENTS = [
    *(
        b",",
        b"\t",
        b";",
        b" ",
        b"\n",
        b"\n",
        b"\r",
        b'"',
        b"#",
        b"1",
        b"2",
        b"3",
        b".",
        b"-",
        b"e9",
    ),
    *(b"a", b"b", b"NA", b"gene", b"list", b"rank", b"\xff", b"\xef\xbb\xbf", b"Q0", b"inf", b":"),
    *(b"# ALTERNATIVE NAME 1: ", b"\x1f\x8b", b"PK\x03\x04", b"a,1,2\n", b"b,2,1\n"),
]


@settings(max_examples=400)
@given(
    st.binary(max_size=60) | st.lists(st.sampled_from(FRAGMENTS), max_size=30).map(b"".join),
    st.booleans(),
)
def test_arbitrary_bytes_give_a_result_or_our_own_error(read, content, transpose):
    try:
        assert len(read(content, best="low", missing="below", transpose=transpose)) >= 2
    except InputError as error:
        assert str(error).partition("\nTry:")[0].endswith(".")


@settings(max_examples=300)
@given(st.lists(st.sampled_from([",", ",", "\n", "\r", '"', '"', " ", "a", "b", "#"]), max_size=16))
def test_the_quick_parser_agrees_with_the_plain_one(pieces):
    text = ("x,y\n" + "".join(pieces)).encode()
    columns = regular_columns(text, 0, ",", 2)
    if columns is not None:
        quick = [[cell.as_py().strip() for cell in row] for row in zip(*columns, strict=True)]
        assert [row.cells for row in rows_of(text, ",", "")] == [row for row in quick if any(row)]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for address, value in cells.items():
            sheet[address] = value
    book.save(content := io.BytesIO())
    return content.getvalue()


TABLE = {"B1": "Title", "B3": "gene", "C3": "x", "D3": 2020, "B4": 7157, "C4": 1, "D4": 2}
TABLE |= {"B5": "b", "C5": 2, "D5": 1}


def test_workbooks(read):
    expected = {"x": "7157 b", "2020": "b 7157"}
    assert read(workbook(ranks=TABLE)) == expected
    two = workbook(notes={"A1": "hello"}, ranks=TABLE)
    assert "--sheet one of 'notes', 'ranks'" in read.refusal(two)
    assert read(two, sheet="ranks") == read(two, sheet="3") == expected
    assert "row 5" in read.refusal(workbook(ranks=TABLE | {"C5": "oops"}))
    assert "--max-cells" in read.refusal(workbook(ranks=TABLE | {"XFD1048576": 1}))
    assert "not a readable" in read.refusal(two[:200])


@pytest.mark.parametrize("compress", COMPRESSORS[1:])
def test_a_cut_off_archive_is_refused(read, compress):
    assert "cut short" in read.refusal(compress(b"gene,x,y\na,1,2\nb,2,1\n")[:-6])


def test_pipes(cli):
    path = SAMPLES / "bottles.csv"
    expected = cli("sra", path).stdout
    assert cli("sra", "-", stdin=gzip.compress(path.read_bytes())).stdout == expected
    script = '"$@" sra <(cat "$0")'
    done = subprocess.run(["bash", "-c", script, path, *COMMAND], capture_output=True, text=True)
    assert done.stdout == expected


@pytest.mark.parametrize(
    "options", [{}, {"best": "high", "top": 5}, {"item_column": "y", "columns": "x,z"}]
)
@pytest.mark.parametrize("last", ["4", "04", "4.0"])
def test_the_quick_path_for_whole_numbers_changes_nothing(read, monkeypatch, options, last):
    rows = [f"g{i},{i},{71 - i},{i % 70 + 1}" for i in range(1, 71)]
    table = " / ".join(["gene,x,y,z", *rows]).replace(",67,4,", f",67,{last},")
    plain = read(table, **options)
    monkeypatch.setattr("ranktool.read.formats.rows._SMALL", 0)
    assert read(table, **options) == plain


@given(
    st.lists(st.text("ab'=é", max_size=20) | st.sampled_from(["=a", "'=a", "a" * 9]), min_size=1)
)
def test_packed_names_are_never_wrongly_called_distinct(cells):
    names = PackedNames(arrow.from_text(["skipped", *cells])[1:])
    assert list(names) == [names[row] for row in range(len(cells))] == [*map(unescaped, cells)]
    assert not names.are_surely_distinct or len(set(names)) == len(cells)


@pytest.mark.parametrize(
    ("sep", "mark"), [(":", ":"), ("tab", "\t"), ("\\t", "\t"), ("space", "  ")]
)
def test_the_separator_that_is_given_parts_the_cells(read, sep, mark):
    text = "gene_x_y / a,1_1_2 / b,2_2_1 / c,3_3_3".replace("_", mark)
    assert read(text, sep=sep) == {"x": "a,1 b,2 c,3", "y": "b,2 a,1 c,3"}


def test_a_separator_is_one_character(read):
    assert "--sep takes one character" in read.refusal("gene::x / a::1 / b::2", sep="::")
