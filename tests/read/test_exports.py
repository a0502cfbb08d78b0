"""What R, pandas and survey tools add to a table must never pass for data."""

import pandas as pd
import pytest

import ranktool
from benchmarks.simulated import raw_data
from benchmarks.tables import orders


def test_series_of_names_keep_their_order_and_series_of_scores_line_up():
    frame = pd.DataFrame({"gene": list("abc"), "p": [0.1, 0.2, 0.3], "q": [0.3, 0.2, 0.1]})
    names = {each: frame.sort_values(each).gene for each in "pq"}
    scores = {each: frame.sort_values(each).set_index("gene")[each] for each in "pq"}
    tables = {each: frame.sort_values(each)[["gene", each]] for each in "pq"}
    for data in names, scores, tables:
        assert orders(ranktool.read_rankings(data, best="low")) == {"p": "a b c", "q": "c b a"}
    ids = {each: names[each].map(ord) for each in "pq"}
    assert orders(ranktool.read_rankings(ids, layout="lists"))["q"] == "99 98 97"
    with pytest.raises(ranktool.InputError, match="is a set"):
        ranktool.read_rankings({"p": {"a", "b"}, "q": {"b", "c"}})


def test_natural_python_arguments():
    frame = pd.DataFrame({"x": [1, 2, 3], "y": [1, 3, 2], "z": [2, 1, 3]}, [7157, 1956, 672])
    assert ranktool.signal(frame, columns=["x", "y"], reference=7157).table.relative[0] == 1
    data, y = raw_data(0)
    numbered = ranktool.rank(data.reset_index(drop=True), outcome=y.reset_index(drop=True))
    pd.testing.assert_frame_equal(numbered.table, ranktool.rank(data, outcome=y).table)
    with pytest.raises(ranktool.InputError, match="matched by name"):
        ranktool.rank(data, outcome=y.to_numpy())


@pytest.mark.parametrize("cells", [("1.2x", "5x"), ("<0.05", "ns"), ("NA", "NA")])
def test_unreadable_scores_do_not_give_way_to_row_order(read, cells):
    files = {"x.csv": "gene,FC / a,{} / b,{}".format(*cells), "y.csv": "b / a"}
    assert "no numbers in 'FC'" in read.refusal(files, best="high")
    assert "'FC' may be meant for scores" in read.unclear(files)
    assert read(files, item_column="1")["x"] == "a b"
    assert "--reverse" in read.refusal("x,y / a,b / b,a", best="high")


def test_row_numbers_are_not_items(read):
    rows = {"x.csv": "1,7157,9.1 / 2,672,1.3", "y.csv": "1,672,8.1 / 2,7157,0.3"}
    expected = {"x": "7157 672", "y": "672 7157"}
    assert (
        read({name: '"",entrezgene_id,score / ' + each for name, each in rows.items()}, best="high")
        == expected
    )
    unknown = {name: '"",code,score / ' + each for name, each in rows.items()}
    assert "no column names the items" in read.unclear(unknown, best="high", score_column="score")
    assert read({"x.csv": '"",x / 1,7157 / 2,672', "y.csv": '"",x / 1,672 / 2,7157'}) == expected
    lists = ",x,y / 0,7157,672 / 1,672,7157"
    assert "--layout lists" in read.refusal(lists)
    assert read(lists, layout="lists") == expected
    shuffled = '"",baseMean,log2FoldChange,pvalue / 1,5,1,.1 / 3,7,2,.2 / 2,7,2,.3'
    assert "no item column" in read.refusal({"x.csv": shuffled, "y.csv": shuffled})


def test_numeric_row_names_beside_text(read):
    assert read('"",chr,x,y / 7157,chr1,1,2 / 672,chr1,2,1')["x"] == "7157 672"
    assert read('"",band,x,y / 7157,17p,1,2 / 672,17q,2,1')["x"] == "17p 17q"
    assert "not used: 'column1'" in read.notes


@pytest.mark.parametrize("counter", ["No.", "...1", "index", "Rank", "Unnamed: 0", "entrez", "chr"])
def test_counters_and_annotations_are_not_lists(read, counter):
    table = f"{counter},gene,x,y / 1,a,3,3 / 2,b,2,2 / 3,c,1,1"
    assert list(read(table, item_column="gene")) == ["x", "y"]
    assert list(read(table)) == ["x", "y"]


@pytest.mark.parametrize(
    "table", ["lfd,gene,x / 1,a,2 / 2,b,1", "gene,logFC,pvalue / a,1,.2 / b,2,.1"]
)
def test_columns_that_may_be_no_lists_are_read_only_on_request(read, table):
    assert "unclear how to read" in read.refusal(table, best="low")
    assert len(read(table, best="low", layout="wide")) == 2


def test_years_above_other_numbers_are_a_header(read):
    assert [*read("land,2019,2020 / a,1.5,2.5 / b,2.2,1.1", best="high")] == ["2019", "2020"]


def test_a_header_of_numbers_is_asked_about(read):
    table = "thing,10,20,50 / a,11,22,13 / b,25,14,36"
    assert "may be a header or data" in read.refusal(table, best="low")
    assert [*read(table, best="low", header=True)] == ["10", "20", "50"]


@pytest.mark.parametrize("heading", ["hgnc_symbol", "my_hits", "0", "Top genes"])
def test_a_heading_above_one_name_a_line_is_asked_about(read, heading):
    files = {"x.csv": f"{heading} / TP53 / MYC", "y.csv": f"{heading} / MYC / TP53"}
    assert "--header" in read.refusal(files)
    assert len(read(files | {"y.csv": f"MYC / {heading} / TP53"})) == 2


def test_surveys(read):
    plain = "who,A,B,C / ann,1,2,3 / bob,2,1,3 / cy,1,3,2 / di,1,2,3"
    assert "--transpose" in read.refusal(plain)
    assert "each may be a list" in read.unclear(plain, best="low")
    expected = {"ann": "A B C", "bob": "B A C"}
    assert read("Timestamp,Name,A,B,C / t1,ann,1,2,3 / t2,bob,2,1,3", transpose=True) == expected
    aged = "when,who,age,A,B,C / t1,ann,30,1,2,3 / t2,bob,41,2,1,3"
    assert read(aged, transpose=True, list_column="who", columns="A,B,C") == expected
    frame = pd.DataFrame({"who": ["bob", "ann"], "A": [2, 1], "B": [1, 2], "C": [3, 3]}, [1, 0])
    assert orders(ranktool.read_rankings(frame, transpose=True)) == expected


def test_other_ordinary_tables(read):
    assert read("Rank,x,y / 1st,a,b / 2nd,b,a") == {"x": "a b", "y": "b a"}
    files = {"x.txt": "HLA class I / TNF alpha / IL 6", "y.txt": "IL 6 / TNF alpha / HLA class I"}
    assert read(files)["y"] == "IL 6 TNF alpha HLA class I"
    merged = "study,gene,score / s1,a,1.5 / ,b,2 / s2,a,3 / ,b,1"
    assert "the list has no name" in read.refusal(merged, best="high")


def test_an_index_with_no_columns_is_no_list():
    frames = {name: pd.DataFrame(index=list(name)) for name in ("abc", "bca")}
    with pytest.raises(ranktool.InputError, match="is empty"):
        ranktool.read_rankings(frames)
