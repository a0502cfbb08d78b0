"""Choosing columns, queries and names; and what a refusal offers."""

import pandas as pd
import pytest

import ranktool

FOLDS = "model,size,fold1,fold2,fold3,4 / a,900,.9,.8,.7,1 / b,400,.8,.9,.6,2 / c,700,.1,.2,.3,3"
TWO = {"x.txt": "OLD / b / c", "y.txt": "new / c / b"}


@pytest.mark.parametrize(
    ("options", "lists"),
    [
        ({"columns": "fold*"}, "fold1 fold2 fold3"),
        ({"columns": "FOLD?,size"}, "fold1 fold2 fold3 size"),
        ({"columns": "3-5"}, "fold1 fold2 fold3"),
        ({"columns": "3,4"}, "fold1 4"),  # a heading wins over a number
        ({"columns": "*", "ignore_columns": "size,6"}, "fold1 fold2 fold3"),
        ({"ignore_columns": "2,fold3,4"}, "fold1 fold2"),
    ],
)
def test_columns_by_pattern_number_and_range(read, options, lists):
    assert " ".join(read(FOLDS, best="high", **options)) == lists


def test_lists_that_are_no_columns_are_chosen_alike(read):
    table = "study,item,rank / " + " / ".join(f"{y},a,1 / {y},b,2" for y in range(2019, 2023))
    assert [*read(table, columns="2020-2022")] == ["2020", "2021", "2022"]
    assert [*read(table, ignore_columns="201?,2021")] == ["2020", "2022"]


@pytest.mark.parametrize("option", ["columns", "ignore_columns"])
@pytest.mark.parametrize("entry", ["fild*", "9", "5-9"])
def test_an_entry_that_matches_nothing_is_refused(read, option, entry):
    assert f"'{entry}'" in read.refusal(FOLDS, best="high", layout="wide", **{option: entry})


def test_a_list_of_names_stays_a_list():
    frame = pd.DataFrame({name: [1, 2] for name in ["a", "b", "c", "a,b"]}, index=["p", "q"])
    assert ranktool.read_rankings(frame, columns=["a", "b", "c"]).lists == ("a", "b", "c")
    assert ranktool.read_rankings(frame, columns=["a,b", "c"]).lists == ("a,b", "c")


def test_what_is_not_recognised_gets_its_columns_and_the_same_recipes(read):
    lines = read.refusal(FOLDS, ignore_columns="6").splitlines()
    assert lines[2].split() == ["2", "size", "numbers", "900,", "400,", "700"]
    assert lines[7].endswith("--item-column ITEM --columns A,B,C --best END")
    assert lines[6:] == read.refusal("x,y / 1.5,2 / 3,4").splitlines()[3:]


def test_naming_the_end_does_not_make_a_size_a_list(read):
    assert "'size' is unlike" in read.unclear(FOLDS.replace(",4 /", ",id /"), best="high")
    assert len(read(FOLDS, best=("high", "size=low"), columns="2-5")) == 4


def test_measures_of_different_scales_are_still_read(read):
    table = "model,error_a,error_b,time / a,.1,.2,30 / b,.2,.3,90 / c,.4,.5,400"
    assert len(read(table, best="low")) == 3


def test_an_average_under_any_heading_is_not_advised(read):
    table = "who,x,y,z,ECR / a,19,17,18,18 / b,12,16,17,15 / c,15,11,13,13 / d,14,19,15,16"
    assert "'ECR' is unlike" in read.unclear(table)


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (
            "id,p,q,r,s,cases / a,1,2,3,4,12 / b,1,2,4,3,2 / c,0,1,3,4,1 / d,1,0,0,4,3 / e,2,1,3,4,7",
            "rows hold ranks",
        ),
        ("wine,ann,bob,ann_pct / a,9,8,90 / b,8,7,80 / c,6,7.5,60 / d,5,6,50", "on another scale"),
        (
            "model,B,x,y,z / a,7,70,71,72 / b,70,60,62,61 / c,13,65,66,64 / d,34,50,51,52 / e,3,40,41,39",
            "'B' is unlike",
        ),
        (
            "gene,liver,lung,both / a,2e-6,5e-5,2e-9 / b,4e-4,.2,8e-4 / c,.03,.001,3e-4 / "
            "d,.11,.31,.15 / e,.87,.64,.88",
            "'both' is unlike",
        ),
    ],
)
def test_a_column_that_may_be_no_list_stops_the_run(read, table, reason):
    assert reason in read.unclear(table)


def test_tasks_whose_ranks_start_again_are_not_pooled(read):
    rows = [f"{t},{who},{t}{r},{r}" for t in "mn" for who in "xy" for r in (1, 2, 3)]
    assert "Try: --by round" in read.refusal(" / ".join(["round,judge,item,rank", *rows]))


def test_ballots_that_are_sorted_by_length_are_recognised(read):
    rows = ["1,,"] * 60 + ["1,2,3", "2,1,3"] * 30
    table = " / ".join(["voter,a,b,c", *(f"v{j},{row}" for j, row in enumerate(rows))])
    assert read(table, missing="below")["v119"] == "b a c"


def test_choices_among_a_few_items_get_no_advice(read):
    read.unclear("v1,v2,v3,best,worst / p,q,r,A,C / q,s,p,B,A / r,p,s,A,B / p,s,q,C,B")


@pytest.mark.parametrize(
    "table",
    [
        "fruit,Lot,Year,model,start / a,6689,2018,9.5,9.5 / b,3253,2020,8.5,6.5 / c,5937,1996,7.5,8.5",
        "name,start,pos,Lot,Year / a,9.5,9.5,7608,2024 / b,6.5,7.5,5694,2022 / c,8.5,8.5,3850,2011",
    ],
)
def test_no_advice_where_nothing_says_which_columns_are_lists(read, table):
    read.unclear(table)


def test_a_query_brings_only_its_own_items(read):
    run = "1 Q0 a 1 9 t / 1 Q0 b 2 8 t / 2 Q0 c 1 9 t / 2 Q0 d 2 8 t"
    read({"x.run": run, "y.run": run}, query="2")
    assert list(read.rankings.items) == ["c", "d"]
    nested = '{"q1": {"a": 2.5, "b": 1.5}, "q2": {"c": 0.5, "d": 1.5}}'
    assert read({"x.json": nested, "y.json": nested}, query="q2", best="high")["x"] == "d c"
    assert read.rankings.total == 2


def test_a_query_whose_column_is_empty_is_named(read):
    assert "column 'q1': the query has no items" in read.refusal(
        "doc,q1,q2 / a,,1 / b,,2", query="q1"
    )


def test_queries_are_not_pooled_by_advice(read):
    rows = [
        f"{q},{who},{q}{item},{r / 7}" for q in "mn" for who in "xy" for r, item in enumerate("abc")
    ]
    table = " / ".join(["topic,system,doc,sim", *rows])
    assert "--by topic, or one with --query m" in read.refusal(table)
    assert read(table, query="m", best="low") == {"x": "ma mb mc", "y": "ma mb mc"}


@pytest.mark.parametrize(
    "aliases",
    [
        "new\tolder|OLD / b\tc|x",
        "new,older,OLD / b,c",
        'hgnc_id\tsymbol\tname\tstatus\talias_symbol\tprev_symbol / H:1\tnew\tb\tApproved\t\t"OLD|x"'
        " / H:2\tOLD\tgone\tEntry Withdrawn\t\t",
        '#tax_id\tGeneID\tSymbol\tSynonyms\tdescription / 9606\t1\tnew\tOLD\t"see-saw" protein'
        ' / 9606\t2\tb\t-\tsubunit B"',
        "#tax_id\tGeneID\tSymbol\tLocusTag\tSynonyms / 9606\t1\tnew\t-\tOLD|x / 9606\t2\tb\t-\t-",
    ],
)
def test_aliases(read, aliases):
    lists = {"x.txt": "OLD / b / c", "y.txt": "new / c / b"}
    names = aliases + " / c" * aliases.startswith("new")
    assert read(lists, aliases=read.write("aliases.tsv", names))["x"] == "new b c"
    assert "1 name changed, such as 'OLD' as 'new'" in read.notes


def test_an_alias_of_two_items_is_left_and_counted(read):
    assert read(TWO, aliases={"new": ["OLD"], "other": "OLD|z"})["x"] == "OLD b c"
    assert "Left 1 name unchanged" in read.warnings


def test_items_that_merge_follow_duplicates(read):
    aliases = {"new": ["OLD", "c"]}
    assert "--aliases may have made one item" in read.refusal(TWO, aliases=aliases)
    assert read(TWO, aliases=aliases, duplicates="best")["x"] == "new b"


def test_ragged_rows_of_ids_are_not_taken_for_items(read):
    read.unclear("a,b,c,d / 1,2,3 / 2,3,1 / 4 / 3,4 / 2,1,4,3")


def test_one_of_several_ranking_questions_must_be_chosen(read):
    header = ",".join(f"{question} [{item}]" for question in "PQR" for item in "abc")
    rows = ["t1,1,2,3,2,1,3,3,2,1", "t2,1,3,2,2,3,1,3,1,2", "t3,2,1,3,1,2,3,3,2,1"]
    table = " / ".join([f"Timestamp,{header}", *rows])
    assert "each of 'P [a]', 'Q [a]', 'R [a]'" in read.unclear(table)
    assert read(table, columns="R*")["t1"] == "c b a"


def test_a_giver_and_a_receiver_are_not_taken_for_a_ballot(read):
    read.unclear("src,dst,pts / a,b,12 / a,c,8 / b,a,12 / b,c,8 / c,a,12 / c,b,8")
