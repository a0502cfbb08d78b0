import gzip

import numpy as np
import pandas as pd
import pytest

import ranktool
from benchmarks.tables import orders

SCORES = "gene,x,y / a,3,-9 / b,1,2 / c,1,5 / d,-4,0"


@pytest.mark.parametrize(
    ("options", "x"),
    [
        ({"best": "high"}, "a b=c d"),
        ({"best": "low"}, "d b=c a"),
        ({"best": "abs"}, "d a b=c"),
        ({"best": "high", "reverse": True}, "d b=c a"),
        ({"best": "abs", "reverse": True}, "b=c a d"),
        ({"best": "high", "ties": "first"}, "a b c d"),
        ({"best": "high", "ties": "last"}, "a c b d"),
        ({"best": "high", "top": 1}, "a"),
        ({"best": "high", "top": 1, "reverse": True}, "d"),
        ({"best": "high", "cutoff": 1}, "a b=c"),
        ({"best": "abs", "cutoff": 3}, "d a"),
    ],
)
def test_direction_ties_and_cuts(read, options, x):
    assert read(SCORES, **options)["x"] == x


def test_random_ties_follow_the_seed(read):
    found = {read(SCORES, best="high", ties="random", seed=seed)["x"] for seed in range(12)}
    assert found == {"a b c d", "a c b d"}


def test_what_a_cut_removes_is_below_whatever_missing_says(read):
    read("gene,x,y / a,3,1 / b,2,2 / c,1,3 / d,,4", best="high", top=1, missing="unknown")
    assert read.rankings.first[:, 0].tolist() == [1, 2, 2, 0]
    assert read.rankings.last[:, 0].tolist() == [1, 3, 3, 0]


def test_total(read):
    lists = "x,y / a,b / b,c"
    read(lists, total=50)
    assert not read.warnings
    assert (read.rankings.first[2, 0], read.rankings.last[2, 0]) == (3, 50)
    assert "3 different items" in read.refusal(lists, total=2)
    assert "--reverse needs the bottom" in read.refusal(lists, reverse=True)


def test_columns_by_name(read):
    table = "note,who,what,x,y / n,p,a,1,2 / n,p,b,2,1 / n,q,a,2,1 / n,q,b,1,2"
    chosen = {"list_column": "who", "item_column": "what"}
    assert "--score-column" in read.refusal(table, **chosen)
    assert read(table, score_column="Y", **chosen) == {"p": "b a", "q": "a b"}
    assert "no column 'z'" in read.refusal(table, score_column="z", **chosen)
    assert list(read('gene,x,"y,1",z / a,1,1,2 / b,2,2,1', columns="z,y,1")) == ["z", "y,1"]


def test_headers(read):
    assert read("a,1,2 / b,2,1") == {"column2": "a b", "column3": "b a"}
    assert read("year,2019,2020 / a,1,2 / b,2,1") == {"2019": "a b", "2020": "b a"}
    assert read("a,b / b,a", header=False) == {"column1": "a b", "column2": "b a"}
    assert "--no-header" in read.refusal("a,b / b,a / c,c")
    files = {"x.txt": "gene / a / b", "y.txt": "gene / b / a"}
    assert "--header" in read.refusal(files)
    assert read(files, header=False)["x"] == "gene a b"
    assert read(files, header=True)["x"] == "a b"


@pytest.mark.parametrize(
    "table",
    [
        "rank,x,y / 1,a,b / 2,b,a / 3,c,",
        "rank,x,y / 3,c, / 1,a,b / 2,b,a",
        ",x,y / 0,a,b / 1,b,a / 2,c,",
        "x,y / a,b / b,a / c",
        "list,item / x,a / y,b / x,b / y,a / x,c",
        "x,a,b,c / y,b,a",
    ],
)
def test_forms_of_ordered_lists(read, table):
    assert read(table, transpose=table.startswith("x,a")) == {"x": "a b c", "y": "b a"}


def test_na_padding_from_r(read):
    assert read("x,y,z / a,b,c / b,NA,a / c,NA,NA") == {"x": "a b c", "y": "b", "z": "c a"}


def test_names_with_spaces_and_commas_are_not_split(read):
    files = {"x.txt": "Drug 1 / Drug 2 / Drug 3", "y.txt": "Drug 2 / 2,4-D / vitamin B 12 / Drug 1"}
    assert read(files) == {"x": "Drug 1 Drug 2 Drug 3", "y": "Drug 2 2,4-D vitamin B 12 Drug 1"}


def test_numeric_ids(read):
    assert read("gene,x,y / 7157,1,2 / 1956,2,1")["x"] == "7157 1956"
    assert read({"x.txt": "7157 / 1956", "y.txt": "1956 / 7157"})["y"] == "1956 7157"
    assert "--item-column" in read.refusal("code,x,y / 7157,1,2 / 1956,2,1")


def test_a_survey_export(read):
    for ids in ("p", "q"), (1, 2):
        survey = "respondent,tea,milk,cola / {},1,2,3 / {},3,1,2".format(*ids)
        assert list(read(survey, transpose=True).values()) == ["tea milk cola", "milk cola tea"]


def test_python_data():
    frame = pd.DataFrame({"x": [1, 2, 3], "y": [3.0, 1, 2]}, index=["a", "b", "007"])
    expected = {"x": "a b 007", "y": "b 007 a"}
    long = frame.rename_axis("item").reset_index().melt("item", var_name="list", value_name="rank")
    for data in frame, frame.reset_index(), long, {"x": ["a", "b", "007"], "y": ["b", "007", "a"]}:
        assert orders(ranktool.read_rankings(data)) == expected
    assert orders(ranktool.read_rankings(frame.T, transpose=True)) == expected
    assert orders(ranktool.read_rankings(frame.set_axis([30, 10, 20])))["x"] == "30 10 20"
    assert ranktool.read_rankings(frame.to_numpy()).first.tolist() == frame.to_numpy().tolist()
    with pytest.raises(ranktool.InputError, match="top="):
        ranktool.sra(ranktool.read_rankings(frame), top=2)
    with pytest.raises(ranktool.InputError, match=r"^epsilon must be"):
        ranktool.sra(frame, epsilon=np.nan)


@pytest.mark.parametrize(
    ("limit", "content", "options"),
    [
        ("--max-cells", SCORES, {"max_cells": 8}),
        ("--max-cells", SCORES, {"total": 10**12}),
        ("--max-lists", SCORES, {"max_lists": 1}),
        ("--max-line", SCORES, {"max_line": 5}),
        ("--max-bytes", SCORES, {"max_bytes": 20}),
        ("--max-bytes", gzip.compress(b"a,1\n" * 10**6) * 500, {"max_bytes": 10**7}),
        ("--max-line", gzip.compress(bytes(10**7)) * 300, {}),
    ],
    ids=range(7),
)
def test_limits_name_the_option_that_lifts_them(read, limit, content, options):
    assert limit in read.refusal(content, best="high", **options)
