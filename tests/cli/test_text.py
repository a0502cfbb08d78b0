"""Users' text stays text, and numbers keep their digits."""

import csv
import io
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ranktool
from ranktool.write.tsv import tsv_chunks
from tests.cli.conftest import contents

NAMES = [
    "=1+1",
    "[bold]x",
    "$a^$",
    "\x1b[31mred",
    "a\tb",
    "a\nb",
    "../../up",
    "#1",
    "'@x",
    "-5",
    "_u",
    "item",
]


def written(table, **options):
    return b"".join(tsv_chunks(table, **options)).decode()


@pytest.fixture
def awkward(tmp_path):
    ranks = ranktool.simulate(items=len(NAMES), lists=len(NAMES)).table.iloc[:, 1:].to_numpy()
    table = {"gene": np.array(NAMES, object), **dict(zip(NAMES, ranks.T, strict=True))}
    (tmp_path / "in.tsv").write_text(written(table), encoding="utf-8")
    return tmp_path / "in.tsv"


def test_names_survive_a_round_trip(cli, awkward):
    data = ranktool.read_rankings(awkward)
    assert list(data.items) == list(data.lists) == NAMES
    awkward.write_text(cli("aggregate", awkward).stdout, encoding="utf-8")
    assert sorted(
        ranktool.read_rankings(awkward, columns="rank,score", best="low").items
    ) == sorted(NAMES)


@pytest.mark.parametrize("command", ["bootstrap", "compare", "aggregate", "inspect"])
def test_names_stay_plain_in_tables_and_plots(cli, awkward, command):
    out = awkward.parent / "a" / "b" / "out"
    done = cli(command, awkward, "--out", out, "--plot-format", "svg")
    assert (done.returncode, "\x1b" in done.stderr) == (0, False)
    assert {path.parent for path in awkward.parent.rglob("*.*")} == {awkward.parent, out}
    for name, content in contents(out).items():
        if name.endswith(".tsv"):
            cells = [
                cell
                for row in csv.reader(io.StringIO(content.decode()), delimiter="\t")
                for cell in row
            ]
            assert not [cell for cell in cells if cell.startswith(("=", "@"))]
    picture = (out / f"{command}.svg").read_text(encoding="utf-8")
    ElementTree.fromstring(picture)
    assert all(text in picture for text in ("$a^$", "[bold]x", "\\x1b[31mred", "a\\nb"))


def test_names_stay_plain_on_a_terminal(on_terminal, awkward):
    shown = on_terminal("aggregate", awkward)
    assert all(text in shown for text in ("=1+1", "[bold]x", "\\x1b[31mred", "a\\tb", "a\\nb"))
    assert "\x1b[31mred" not in shown


def test_the_dialect():
    names = np.array(["=1", "-5", "-x", None, 'a"b'], object)
    numbers = np.array([1 / 3, np.nan, -0.0, 1234567.0, 2e-300 / 3])
    assert written({"name": names, "x": numbers}).split("\n") == [
        *(
            "name\tx",
            "'=1\t0.3333333333",
            "-5\t",
            "'-x\t0",
            "\t1234567",
            '"a""b"\t6.666666667e-301',
            "",
        ),
    ]


@given(st.lists(st.floats(allow_nan=False, min_value=-1e308, max_value=1e308), min_size=1))
def test_numbers_keep_their_digits(values):
    table = {"x": np.array(values)}
    rounded, verbatim = (
        [*map(float, written(table, verbatim=each).split()[1:])] for each in (False, True)
    )
    assert verbatim == values
    assert rounded == pytest.approx(values, rel=1e-9, abs=0)


def test_a_long_table_keeps_its_order():
    text = written({"i": np.arange(300_000), "half": np.arange(300_000) / 2})
    assert (pd.read_csv(io.StringIO(text), sep="\t").half * 2 == np.arange(300_000)).all()
