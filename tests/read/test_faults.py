"""Faults that users of similar tools have reported, and their kin."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

import ranktool


def says(message, *parts):
    return all(part in message for part in parts)


def test_integers_without_items_may_be_ranks_or_lists(read):
    table = "s1,s2 / 2,2 / 3,1 / 1,3"
    assert "--layout" in read.refusal(table)
    assert read(table, layout="wide") == {"s1": "3 1 2", "s2": "2 1 3"}
    assert read(table, layout="lists") == {"s1": "2 3 1", "s2": "2 1 3"}


@pytest.mark.parametrize(
    "table",
    [
        "gene,x,y / a,0.9,3.1 / b,0.2,7.5",
        "film,x,y / a,5,4 / b,4,4 / c,4,1 / d,1,2 / e,5,3",  # ratings
        "gene,x,y / a,1,1 / b,2,2 / c,2,3 / d,3,4",  # dense ranks
        "gene,x,y / a,0,1 / b,1,0",
        "gene,x,y / a,1,0.5 / b,2,0.7",
    ],
)
def test_direction_is_never_guessed(read, table):
    assert "--best" in read.refusal(table)


@pytest.mark.parametrize("ranks", ["1 2 2 4", "1 2.5 2.5 4", "1 3 3 4"])
def test_every_style_of_tied_ranks(read, ranks):
    rows = (
        f"{item},{rank},{i}"
        for i, (item, rank) in enumerate(zip("abcd", ranks.split(), strict=True), 1)
    )
    assert read(" / ".join(["gene,x,y", *rows]))["x"] == "a b=c d"


@pytest.mark.parametrize(
    "files",
    [
        "gene,x,y / nan,1,4 / NA,2,3 / 007,3,2 / 1e5,4,1",
        "thing,x,y / nan,1,4 / NA,2,3 / 007,3,2 / 1e5,4,1",
        {"x.txt": "nan / NA / 007 / 1e5", "y.txt": "1e5 / 007 / NA / nan"},
    ],
)
def test_names_stay_as_typed(read, files):
    assert read(files) == {"x": "nan NA 007 1e5", "y": "1e5 007 NA nan"}


def test_p_values_below_the_smallest_double(read):
    table = "id,x,y / r1,2e-350,-1e400 / r2,7e-900,-2e400 / r3,1e-20,-inf / r4,0,0 / r5,0.0,1e-400"
    assert read(table, best="low") == {"x": "r4=r5 r2 r1 r3", "y": "r3 r2 r1 r4 r5"}
    assert "test statistic" in read.warnings
    assert read(table, best="abs")["y"] == "r3 r2 r1 r5 r4"
    assert read(table.replace(",", ";").replace(".", ","), best="low")["x"] == "r4=r5 r2 r1 r3"


def test_a_header_that_is_one_short(read):
    assert read("x y / a 2.5 1.5 / b -1 2.1", best="low") == {"x": "b a", "y": "a b"}


@pytest.mark.parametrize("numbers", [("", "", ""), ('"",', "1,", "2,")])
def test_deseq2_without_row_names(read, numbers):
    table = "{}baseMean,log2FoldChange,pvalue / {}5.5,1,0.1 / {}7,2,0.2".format(*numbers)
    assert "no item column" in read.refusal({"x.csv": table, "y.csv": table})


def test_a_repeated_item(read):
    files = {"x.csv": "a,5 / b,4 / a,1", "y.csv": "a,1 / b,7"}
    assert says(
        read.refusal(files, best="high"), "x.csv", "'a'", "line 1", "line 3", "--duplicates"
    )
    for best, rule, order in [
        ("high", "best", "a b"),
        ("high", "mean", "b a"),
        ("low", "first", "b a"),
    ]:
        assert read(files, best=best, duplicates=rule)["x"] == order


@pytest.mark.parametrize(
    "table", ["x,y / a,a / b,b / a,c", "list,item,rank / x,a,1 / y,a,1 / x,a,2 / y,b,2"]
)
def test_a_repeated_item_in_other_layouts(read, table):
    assert says(read.refusal(table), "'a'", "line 2", "line 4", "--duplicates")


def test_lists_with_one_name_are_both_kept(read):
    assert read("gene,s1,s1 / a,1,2 / b,2,1") == {"s1": "a b", "s1#2": "b a"}
    assert read({"x/res.csv": "a / b", "y/res.csv": "b / a"}) == {"x/res": "a b", "y/res": "b a"}


@pytest.mark.parametrize("gap", ["", "NA", "NaN", "#N/A", "#NA", "null", ".", "-"])
def test_a_missing_score_follows_missing(read, gap):
    table = f"gene,x,y / a,inf,3 / b,{gap},2 / c,-inf,0.5"
    assert read(table, best="high", missing="drop") == {"x": "a c", "y": "a c"}
    for missing, interval in ("below", 3), ("unknown", 0), (None, 0):
        assert read(table, best="high", missing=missing) == {"x": "a c", "y": "a b c"}
        assert read.rankings.first[1, 0] == interval
        spread = ranktool.sra(read.rankings).tables["items"].set_index("item").spread
        assert np.isfinite(spread).to_dict() == {"a": True, "b": missing == "below", "c": True}


def test_ranks_with_gaps_ask(read):
    assert "--missing" in read.refusal("gene,x,y / a,1,1 / b,,2 / c,2,3")


@pytest.mark.parametrize("content", ["gene,x,y", b"", b"\n\n", "# nothing"])
def test_a_file_without_rows(read, content):
    assert "table.txt" in read.refusal(content)


def test_a_list_of_equal_scores(read):
    assert read("gene,x,y,z / a,1,2,0 / b,2,1,0")["z"] == "a=b"
    assert "'z'" in read.warnings
    assert "fewer than two" in read.refusal("gene,x,z / a,1,7 / b,2,7")


def test_a_tie_across_the_cut(read):
    rows = ["a,9,1", "b,5,2", "c,5,3", "d,1,4", "e,0,5"]
    found = [
        read(" / ".join(["gene,x,y", *each]), best="high", top=2) for each in (rows, rows[::-1])
    ]
    assert found == [{"x": "a b=c", "y": "e d"}] * 2


def test_other_versions_are_matched_only_on_request(read):
    files = {"x.txt": "TP53 / EGFR2", "y.txt": "TP53.4 / EGFR2.11"}
    assert says(read.refusal(files), "TP53.4", "--ignore-version")
    assert read(files, ignore_version=True) == {"x": "TP53 EGFR2", "y": "TP53 EGFR2"}


def test_few_shared_items_warn(read):
    read(
        {
            name: " / ".join(["one", *(f"{name[0]}{i}" for i in range(20))])
            for name in ("x.txt", "y.txt")
        }
    )
    assert "shares only 5%" in read.warnings


def test_dates_warn_and_are_not_repaired(read):
    assert read("gene,x,y / TP53,1,1 / 1-Mar,2,2 / 2-Sep,3,3")["x"] == "TP53 1-Mar 2-Sep"
    assert says(read.warnings, "spreadsheet", "1-Mar")


def test_rank_and_score_that_disagree(read):
    table = "gene,rank,score / a,1,0.5 / b,2,0.9 / c,3,0.1"
    files = {"x.csv": table, "y.csv": table}
    assert "'rank' and 'score' put the items in different orders" in read.unclear(files)
    assert read(files, score_column="rank")["x"] == "a b c"
    assert read(files, best="high")["x"] == "b a c"


@pytest.mark.parametrize("line", [2, 3, 4])
def test_a_word_among_the_numbers(read, line):
    rows = ["gene,x,y", "a,1,1", "b,2,2", "c,3,3"]
    rows[line - 1] = rows[line - 1][:-1] + "oops"
    assert says(read.refusal(" / ".join(rows)), "table.txt", f"line {line}", "'y'", "oops")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ('gene,x,y / "a,1,2 / b,2,1', "line 2: a quotation mark"),
        ("gene,x,y / a,1,2 / b,2,1 / c,3,3,3", "line 4"),
        ("gene,x,y / a,1,2 / ,2,1", "no name"),
        ("x,y / a,a / ,b / c,c", "hole"),
        ("gene\tx\ty / a\t1,234\t1 / b\t999\t2", "--decimal"),
        ("gene;x;y / a;1.234;1 / b;999;2", "--decimal"),
        ("gene;x;y / a;1.5;1 / b;2,5;2", "one decimal mark"),
        ("gene x y / a 1 2 / b 2 1 / c 3 3 / d 4 4 / e 5", "which cells are empty"),
        ("gene,x,y\ncafé,1,2\n".encode() + b"b\xff,2,1\n", "line 3: this is not utf-8"),
        ("gene,x / a,1 / b,2", "only one list"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "--encoding"),
    ],
)
def test_ambiguous_or_damaged_tables_are_refused(read, table, cause):
    assert cause in read.refusal(table)


def test_lists_of_names_that_all_look_like_numbers(read):
    table = "x,y / nan,1e5 / NA,007 / 007,NA / 1e5,nan"
    assert "--layout" in read.refusal(table)
    assert read(table, layout="lists") == {"x": "nan NA 007 1e5", "y": "1e5 007 NA nan"}


def test_what_surrounds_a_pasted_table(read):
    assert read({"x.txt": "``` / a / b / ```", "y.txt": "b / a"})["x"] == "a b"
    read("gene,x,y / a,4,5 / b,2,3 / Total,6,8", best="high")
    assert "'Total'" in read.warnings
    table = "gene,x,y / a,1,5 / b,2,3 / Total,7,9"
    assert "'Total' may be no item" in read.refusal(table, best="high")
    assert read(table, best="high", item_column="gene")["x"] == "Total b a"


@pytest.mark.parametrize("damage", ["#DIV/0!", "about 4.1", "<0.001"])
def test_a_damaged_first_line_does_not_pass_for_a_header(read, damage):
    files = {"x.rnk": f"a\t{damage} / b\t3.5 / c\t0.5", "y.rnk": "b\t3.5 / c\t0.5"}
    assert "may be a header or data" in read.refusal(files)


def test_a_first_item_without_a_score_is_no_title(read):
    read(dict.fromkeys(("x.rnk", "y.rnk"), "a\t / b\t3.5 / c\t0.5"), missing="below")
    assert list(read.rankings.items) == ["a", "b", "c"]


def test_row_names_that_were_moved_behind_a_label(read):
    table = "way,AveExpr,P.Value, / Up,1,.5,a / Up,1,.2,b / Up,1,.3,c"
    assert read({"x.csv": table, "y.csv": table})["x"] == "b c a"


def test_with_no_header_a_comment_is_still_no_data(read):
    """Found by fuzzing: the quick parser took the comment for a row, and lines went astray."""
    assert read("#g,5,5 / a,1,2 / b,2,1", header=False) == {"column2": "a b", "column3": "b a"}
    table = "#g,5,5 / a,1,2 / b,2,1 / c,3,oops"
    assert "line 4" in read.refusal(table, header=False)


@pytest.mark.parametrize(
    "lists",
    ["x,y,z\na,a,d\nb,c,e\nc,b,f\n", {"z": list("def"), "x": list("abc"), "y": list("acb")}],
)
def test_a_list_that_shares_nothing_is_read_with_a_warning(tmp_path, lists):
    if isinstance(lists, str):
        (tmp_path / "a.csv").write_text(lists)
        lists = tmp_path / "a.csv"
        with pytest.raises(ranktool.InputError, match="unclear how to read"):
            ranktool.aggregate(lists)
    result = ranktool.aggregate(lists, layout=None if isinstance(lists, dict) else "lists")
    assert sorted(result.table["item"]) == list("abcdef")
    assert any("'z' shares only 0%" in warning for warning in result.warnings)


def test_rows_of_names_under_the_numbers_that_pandas_writes(tmp_path):
    pd.DataFrame([list("abc"), list("bac"), list("acb"), list("abc")]).to_csv(tmp_path / "a.csv")
    lists = ranktool.read_rankings(tmp_path / "a.csv", transpose=True)
    assert (sorted(lists.items), len(lists.lists)) == (list("abc"), 4)


def test_scanpy_lists_every_gene_unless_it_shows_no_fall(read):
    table = "group,names,scores / x,a,3 / x,b,-2 / x,c,1 / y,a,2 / y,b,-1 / z,a,1 / z,b,-3"
    read(table)
    assert not read.rankings.is_complete
    read(table.replace("-", "0."))
    assert read.rankings.is_complete


def test_saige_is_ranked_by_beta_over_se_where_p_is_zero(read):
    table = "MarkerID,Allele1,BETA,SE,Tstat,p.value / a,G,2,.05,9,0 / b,G,-1,.01,3,0 / c,G,1,1,1,.3"
    files = {"x.csv": table, "y.csv": table}
    assert read(files)["x"] == "b a c"
    assert read(files, score_column="BETA/SE", best="abs")["x"] == "b a c"


def test_parquet_keeps_a_range_of_ids(read):
    stored = pd.DataFrame({"x": [1, 2, 3], "y": [2, 1, 3]}, index=pd.RangeIndex(101, 104))
    assert read(stored.to_parquet())["y"] == "102 101 103"


def test_a_formula_with_no_value_is_no_gap(read):
    book = openpyxl.Workbook()
    for row in ["item", "x", "y"], ["a", 1, 2], ["b", "=1+1", 1], ["c", 3, 3]:
        book.active.append(row)
    book.save(stored := io.BytesIO())
    assert "cell 'B3' holds a formula with no saved value" in read.refusal(stored.getvalue())


def test_an_empty_tie_in_an_old_preflib_order(read):
    assert read({"old.toc": "2 / 1,a / 2,b / 2,2,2 / 1,1,{},2 / 1,2,1,{}"})["voter1"] == "a b"


def test_a_list_name_in_three_spellings(read):
    table = "judge,wine,rank / Ann,a,1 / ANN,b,2 / Ann.,c,3 / Bob,b,1 / Bob,a,2 / Bob,c,3"
    said = read.refusal(table)
    assert "'Ann' and 'ANN' differ only in letter case" in said
    assert "--missing" not in said
    assert read(table, ignore_case=True) == {"Ann": "a b c", "Bob": "b a c"}


def test_a_long_list_that_holds_all_of_the_short_ones_shares_enough(read):
    genes = [f"g{number}" for number in range(1000)]
    tops = {f"top{j}.txt": " / ".join(genes[j : j + 10]) for j in range(3)}
    read({"all.txt": " / ".join(genes), **tops}, total=1000)
    assert not read.warnings


def test_a_word_among_ranks_is_named_and_makes_no_names_of_them(read):
    said = read.refusal("item,x,y,z / a,1,2,1 / b,2,about 6,3 / c,3,1,2 / d,4,3,4")
    assert "line 3, column 'y': 'about 6' is not a number" in said
    assert "Try:" not in said


def test_a_word_among_a_respondents_ranks_is_named(read):
    rows = "t1,about 3,2,1 / t2,2,3,1 / t3,3,1,2 / t4,3,2,1"
    said = read.refusal(f"Timestamp,Rank [a],Rank [b],Rank [c] / {rows}")
    assert "line 2, column 'Rank [a]': 'about 3' is not a number" in said
    assert "Try:" not in said


@pytest.mark.parametrize("table", ["item,x,e,y / a,1,,2 / b,2,,1", "x,e,y / a,,b / b,,a"])
def test_an_empty_column_is_left_out_and_named(read, table):
    assert read(table) == {"x": "a b", "y": "b a"}
    assert "left out 'e', in which every cell is empty" in read.warnings


def test_times_run_from_the_shortest(read):
    table = "runner,north,south / a,2:03:59,DNF / b,59:59,1:00:00.5 / c,10:00:00,59.9"
    assert read(table) == {"north": "b a c", "south": "c b"}


def test_the_question_on_the_top_end_says_that_rows_may_be_the_lists(read):
    table = ",fig,kiwi / iris,0.9,0.8 / wine,0.7,0.6"
    assert "and 'fig' an item, add --transpose" in read.refusal(table)
    assert read(table, transpose=True, best="high") == {"iris": "fig kiwi", "wine": "fig kiwi"}


def test_unknown_outcomes_are_counted_and_shown_beside_the_sides(read):
    games = (
        "home,away,winner / Fig Town,Kiwi,Fig / Kiwi,Lime,Kiwi / Lime,Kiwi,Lime / Lime,Fig Town,Fig"
    )
    said = read.refusal(games)
    assert "Write 'Fig Town', 'Kiwi' or 'tie'" in said and "2 rows have such an outcome" in said
