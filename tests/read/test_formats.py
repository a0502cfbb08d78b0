"""Each format gives the lists that a plain table gives, within its limits."""

import io
import json
from itertools import combinations
from typing import get_args

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import ranktool
from benchmarks.tables import ods_bytes, orders
from ranktool.options.reading import FormatName
from ranktool.read.formats.registry import FORMATS

ABC = {"x": "a b c", "y": "b a c"}
FRAME = pd.DataFrame({"x": [1, 2, 3], "y": [2, 1, 3]}, index=list("abc"))
ROWS = [["gene", "x", "y"], ["a", 1, 2], ["b", 2, 1], ["c", 3, 3]]
MARKDOWN = "| gene | x | y | / |:-|-:|-| / | [a](http://u) | 1 | 2 | / "
MARKDOWN += "| `b` | **2** | 1 | / | c<sup>1</sup> | 3 | 3 |"


def parquet(table, **options):
    pq.write_table(table, stream := io.BytesIO(), **options)
    return stream.getvalue()


def test_the_option_names_every_format():
    assert set(get_args(FormatName)) == set(FORMATS)


@pytest.mark.parametrize(
    "content",
    [
        MARKDOWN,
        f"# Results / Some text, with commas. /  / {MARKDOWN} / More text.",
        f"``` / {MARKDOWN} / ```",
        "gene|x|y / a|1|2 / b|2|1 / c|3|3",
        *(FRAME.to_json(orient=orient) for orient in ("columns", "split", "table")),
        *(FRAME.reset_index().to_json(orient=orient) for orient in ("columns", "records")),
        json.dumps(ROWS),
        json.dumps({"version": 2, "results": {"x": list("abc"), "y": list("bac")}}),
        json.dumps([{"name": "x", "ranking": list("abc")}, {"name": "y", "ranking": list("bac")}]),
        json.dumps({"x": [["a", 1], ["b", 2], ["c", 3]], "y": [["b", 1], ["a", 2], ["c", 3]]}),
        json.dumps(
            {
                name: {item: {"rank": rank} for rank, item in enumerate(order, 1)}
                for name, order in {"x": "abc", "y": "bac"}.items()
            }
        ),
        json.dumps({"x": [{"id": one} for one in "abc"], "y": [{"id": one} for one in "bac"]}),
        ods_bytes(ranks=ROWS),
        parquet(pa.Table.from_pandas(FRAME)),
        parquet(pa.table({"judge": ["x", "y"], "order": [list("abc"), list("bac")]})),
    ],
    ids=lambda _: "",
)
def test_one_table_in_many_forms_with_no_telling_ending(read, content):
    assert read(content) == ABC


def test_json_keeps_ties_and_numbers_as_typed(read):
    assert read('{"x": ["a", ["b", "c"]], "y": ["c", "b", "a"]}') == {"x": "a b=c", "y": "c b a"}
    scores = '{"x": {"a": 1e-400, "b": 1e-500}, "y": {"a": 0.1, "b": 0.2}}'
    assert read(scores, best="low") == {"x": "b a", "y": "a b"}


def test_a_list_for_each_sheet(read):
    book = ods_bytes(
        x=[["gene", "rank"], ["a", 1], ["b", 2]], y=[["gene", "p"], ["b", 0.1], ["a", 0.2]]
    )
    assert "Try: --sheet all" in read.refusal(book)
    assert read(book, sheet="all") == {"x": "a b", "y": "b a"}
    assert read(f"# One / {MARKDOWN} /  / # Two / {MARKDOWN}", sheet="Two") == ABC
    assert read(ods_bytes(all=ROWS, other=ROWS), sheet="all") == ABC


def test_gene_sets_and_maic(read):
    sets = {"x": "a=b", "y": "b=c=d"}
    assert read({"s.gmt": "x\tabout x\ta\tb\ta / y\tabout y\tb\tc\td"}) == sets
    assert read("x\t\ta\tb\t / y\t\tb\tc\td\t") == sets
    maic = "# c / RNAi\tx\tRANKED\t-\tb\ta\tb / rnai\ty\tUNRANKED\t-\tb\tc / ----- / notes"
    assert read(maic) == {"x": "b a", "y": "b=c"}
    assert read.rankings.categories == ("RNAi", "RNAi")


def test_preflibs_older_format(read):
    older = "3 / 1,a / 2,b / 3,c / 3,3,2 / 2,1,{2,3} / 1,3"
    assert read(older) == {"voter1": "a b=c", "voter2": "a b=c", "voter3": "c"}
    assert "--missing unknown" in read.notes
    assert "NUMBER VOTERS" in read.refusal(older.replace("2,1,{", "5,1,{"))


def test_options_that_a_format_ignores_get_a_warning(cli, read):
    path = read.write("t.soc", "2 / 1,a / 2,b / 3,3,2 / 2,1,2 / 1,2,1")
    said = cli("aggregate", path, "--columns", "a", "--weight-column", "w").stderr
    assert "--columns does nothing with PrefLib" in said
    assert "--weight-column does nothing with PrefLib" in said
    read("gene,x,y / a,1,2 / b,2,1", sheet="2", query="7")
    assert "--sheet does nothing" in read.warnings
    assert "--query does nothing" in read.warnings
    read({"x.csv": "b,1 / a,2", "y.ods": ods_bytes(s=[["a", 1], ["b", 2]])}, sheet="s")
    assert not read.warnings


def repeated(rows, columns, text="a"):
    return ods_bytes(
        s=f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "[" * 100_000, "16 levels of JSON"),
        (lambda: "[" * 17 + "]" * 17, "16 levels of JSON"),
        (lambda: json.dumps([{f"k{j}": 1} for j in range(3000)]), "cells of JSON"),
        (lambda: '{"x": ["a"], "x": ["b"]}', "the key 'x' twice"),
        (lambda: '{"x": ["a", "b"], / "y": ["b"', "line 2: this is not valid JSON"),
        (lambda: "|a|b| / |-|-| / " + "|" * 200_000, "cells of Markdown"),
        (lambda: MARKDOWN + " 4 |", "line 5: 4 cells stand under a header of 3"),
        (lambda: repeated(10**6, 100), "cells of ODS"),
        (lambda: repeated(1, 1, '<text:s text:c="999999999"/>'), "bytes of ODS"),
        (lambda: repeated(1, 1, "<a>" * 99 + "</a>" * 99), "64 levels of XML"),
        (lambda: repeated(1, 1, "<a>"), "not a readable workbook"),
        (lambda: parquet(pa.table({"a": [[["x"]]]})), "nests lists"),
        (lambda: parquet(pa.Table.from_pandas(FRAME))[:-9], "damaged or cut short"),
    ],
    ids=range(13),
)
def test_past_a_limit_or_damaged(read, make, cause):
    assert cause in read.refusal(make())


def test_parquet_is_measured_before_it_is_spelt_out(read):
    text = pa.DictionaryArray.from_arrays(pa.array([0] * 10_000), pa.array(["x" * 10_000]))
    content = parquet(pa.table({"a": text}), store_schema=False, write_statistics=False)
    assert "--max-bytes" in read.refusal(content, max_bytes=10**6)
    assert "--max-cells" in read.refusal(content, max_cells=9_999)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Москва", "Казань", "Самара"]),
        ("koi8_r", ["Москва", "Казань", "Самара"]),
        ("gb18030", ["北京", "上海", "广州"]),
        ("cp932", ["りんご", "みかん", "東京"]),
        ("cp949", ["서울", "부산", "대구"]),
    ],
)
def test_another_script_needs_its_code_page(read, encoding, names):
    content = "name,x,y\n{},1,2\n{},2,1\n{},3,3\n".format(*names).encode(encoding)
    assert "--encoding" in read.refusal(content)
    assert read(content, encoding=encoding)["x"] == " ".join(names)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-16-le", "utf-32"])
def test_short_western_files_keep_their_names(read, encoding):
    for names in combinations(["café", "Müller", "Curaçao", "Åland", "€uro", "±x", "œuf"], 3):
        content = "name,x,y\n{},1,2\n{},2,1\n{},3,3\n".format(*names).encode(encoding)
        assert read(content)["x"] == " ".join(names)


def test_nested_columns_of_parquet_matter_only_if_named(read):
    talk = [[{"role": "user", "content": [{"text": "hi"}]}]] * 3
    facts = [{"tags": [["p"]], "y": rank} for rank in (2, 1, 3)]
    frame = pd.DataFrame({"item": [*"abc"], "talk": talk, "x": [1, 2, 3], "more": facts})
    assert read(frame.to_parquet()) == {"x": "a b c", "more.y": "b a c"}
    assert "left out the nested 'talk', 'more.tags'" in read.notes
    assert "'talk' nests lists" in read.refusal(frame.to_parquet(), score_column="talk")
    assert "'talk' nests lists" in read.refusal(frame[["talk"]].to_parquet())


def test_text_in_parquet_follows_the_decimal_mark_that_is_given(read):
    frame = pd.DataFrame({"item": [*"abc"], "x": ["1,500", "2", "3"], "y": [3, 2, 1]})
    assert read(frame.to_parquet(), best="low", decimal="point", layout="wide")["x"] == "b c a"
    assert read(frame.to_parquet(), best="low", decimal="comma", layout="wide")["x"] == "a b c"


def test_json_lines_are_read_in_blocks_and_have_no_limit_of_their_own(read, monkeypatch):
    for module in "formats.json", "source.limits":
        monkeypatch.setattr(f"ranktool.read.{module}.MOST_JSON_BYTES", 100)
    monkeypatch.setattr("ranktool.read.formats.json.MOST_VALUES", 10)
    monkeypatch.setattr("ranktool.read.formats.json._BLOCK_BYTES", 20)
    records = [{"item": f"i{j}", "x": j + 1} for j in range(8)]
    records[5]["y"], records[6]["y"] = 2, 1
    lines = [json.dumps(record) for record in records]
    lists = read("\n".join(lines), best="low", missing="below")
    assert lists == {"x": "i0 i1 i2 i3 i4 i5 i6 i7", "y": "i6 i5"}
    assert "line 9:" in read.refusal("\n".join([*lines, '{"item": i}']))
    assert len(read("\n".join(['["a", "b"]', '["b", "a"]'] * 9))) == 18
    for limit in 100, 1000:
        said = read.refusal(json.dumps(records), max_line=limit)
        assert "JSON Lines" in said
        assert "--max-line" not in said


@pytest.mark.parametrize("gap", [pd.NA, None, float("nan"), "NA"])
def test_a_missing_score_in_a_mapping_invents_no_items(gap):
    scores = {"x": {"a": 1, "b": 2, "c": 3}, "y": {"a": 2, "b": 1, "c": gap}}
    for data in scores, {name: pd.Series(values) for name, values in scores.items()}:
        assert orders(ranktool.read_rankings(data, missing="below")) == {"x": "a b c", "y": "b a"}


def test_scores_by_name_do_not_line_up_with_names_in_order():
    with pytest.raises(ranktool.InputError, match="gives scores by name, but 'y' does not"):
        ranktool.read_rankings({"x": {"a": 1, "b": 2}, "y": ["b", "a"]})


def test_arrow_tables():
    table = pa.table({"gene": list("abcd"), "x": [1, 2, 3, None], "y": [2.0, 1, 3, None]})
    for data in table, table.to_batches()[0], table.to_reader():
        assert orders(ranktool.read_rankings(data, missing="below")) == ABC
    polars = pytest.importorskip("polars")
    frame = polars.from_arrow(table).with_columns(polars.col("gene").cast(polars.Categorical))
    assert orders(ranktool.read_rankings(frame, missing="below")) == ABC
    tables = {name: frame.select("gene", name).head(3) for name in "xy"}
    names = {name: frame.head(3).sort(name)["gene"] for name in "xy"}
    assert orders(ranktool.read_rankings(tables)) == orders(ranktool.read_rankings(names)) == ABC


def test_outcomes_in_a_frame_are_matched_by_label():
    data = pd.DataFrame({"p": [1.0, 2, 3, 9, 8, 7], "q": [1.0, 3, 2, 2, 1, 3]})
    facts = pd.DataFrame({"y": [0, 0, 0, 1, 1, 1], "age": [5, 3, 4, 0, 1, 2]})
    expected = ranktool.rank(data, outcome=facts.y).table
    for outcome in (
        facts,
        facts.iloc[::-1],
        facts.sort_values("age"),
        facts[["age", "y"]].iloc[::-1],
    ):
        found = ranktool.rank(data.iloc[::-1], outcome=outcome, outcome_column="y").table
        pd.testing.assert_frame_equal(found, expected)
    with pytest.raises(ranktool.InputError, match="'0'"):
        ranktool.rank(data, outcome=facts[["age", "y"]].assign(age=0), outcome_column="y")


def test_markdown_within_a_quoted_cell_leaves_the_file_a_csv(read):
    text = 'item,x,y,answer / a,1,2,"See: /  / | p | q | / |---|---| / | r | 1 | / " / b,2,1,ok / c,3,3,ok'
    assert read(text) == {"x": "a b c", "y": "b a c"}
