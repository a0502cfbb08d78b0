"""A heading is evidence, and never overrules the cells. What stays unclear gets a question."""

import json

import pytest

import ranktool

ABC = {"x": "a b c", "y": "b a c"}


def twice(table):
    return {"x.csv": table, "y.csv": table}


def tries(message):
    return [
        line[4:].partition("#")[0].strip() for line in message.splitlines() if line[:4] == "Try:"
    ]


@pytest.mark.parametrize(
    "heading", ["Rank", "position", "place", "source", "study", "list", "gene"]
)
def test_a_list_of_names_under_any_heading(read, heading):
    assert read(f"{heading},y,z / a,b,a / b,a,c / ,c,b") == {
        heading: "a b",
        "y": "b a c",
        "z": "a c b",
    }


@pytest.mark.parametrize("heading", ["pos", "start", "length", "place"])
def test_a_list_of_numbers_under_a_heading_like_a_position(read, heading):
    assert read(f"gene,{heading},x,y / a,2,1,2 / b,3,2,1 / c,1,3,3")[heading] == "c a b"
    assert heading in read(f"gene,{heading},x,y / a,.2,.1,.2 / b,.3,.2,.1 / c,.1,.3,.3", best="low")
    assert read(f"gene,{heading},x,y / a,700,1,2 / b,90,2,1 / c,55,3,3") == ABC


def test_an_overall_rank_is_left_out_only_if_it_follows_the_lists(read):
    assert read("gene,x,y,rank / a,1,2,1 / b,2,1,2 / c,3,3,3") == ABC
    assert "'rank' may or may not" in read.unclear("gene,x,y,rank / a,1,2,3 / b,2,1,2 / c,3,3,1")


@pytest.mark.parametrize(
    "heading", ["log10p", "-log10(P)", "LOG10_P", "logP", "mlog10p", "log.pval"]
)
@pytest.mark.parametrize("sign", ["", "-"])
def test_the_cells_say_which_way_log_p_values_run(read, heading, sign):
    table = f"SNP,BP,{heading} / a,9,{sign}0.4 / b,8,{sign}9.1 / c,7,{sign}2.5"
    assert read(twice(table))["x"] == "b c a"


def test_p_values_above_one_are_no_p_values(read):
    assert "--best high" in tries(read.refusal(twice("SNP,P / a,0.4 / b,9.1 / c,2.5")))


@pytest.mark.parametrize("heading", ["Place", "Pos", "Ranking", "World Rank", "Rk"])
def test_best_does_not_choose_the_column(read, heading):
    table = twice(f"{heading},team,points / 1,a,9 / 2,b,8 / 3,c,6")
    assert (
        read(table)["x"] == read(table, best="low")["x"] == read(table, best="high")["x"] == "a b c"
    )
    muddled = twice(f"{heading},team,points / 1,a,8 / 2,b,9 / 3,c,6")
    assert "different orders" in read.unclear(muddled, best="low")


def test_a_rank_that_is_no_rank_gives_way_to_the_p_value(read):
    table = twice("term,rank,pval / a,2210,1e-8 / b,950,.001 / c,120,.6")
    assert read(table)["x"] == read(table, best="low")["x"] == "a b c"


@pytest.mark.parametrize(
    "places",
    ["1 T2 T2 4", "1 2= 2= 4+", "1st 2nd 2nd 4th", "1 2-3 2-3 >3", "1. 2. 2. 4.", "1 2 2 3"],
)
def test_places_as_league_tables_write_them(read, places):
    rows = map("{},{}".format, places.split(), "abcd")
    assert read(twice(" / ".join(["Rank,University", *rows])))["x"] == "a b=c d"


def test_names_that_look_like_places_stay_names(read):
    assert read("arm,x,y / T1,1,2 / T2,2,1")["y"] == "T2 T1"
    assert read("x,y / 18-24,25-34 / 25-34,18-24")["y"] == "25-34 18-24"


@pytest.mark.parametrize(
    "cell", ["{} ± 0.1", "{}+/-0.1", "{} (0.1)", "**{}**", "{}*", "{} [0.1; 9]"]
)
def test_a_result_with_its_spread(read, cell):
    low, high = cell.format("0.5"), cell.format("0.75")
    assert read(f"m\tx\ty / a\t{low}\t{high} / b\t{high}\t{low}", best="high") == {
        "x": "b a",
        "y": "a b",
    }


RESULTS = "{},{},acc / f,iris,.9 / s,iris,.8 / k,iris,.7 / f,wine,.6 / s,wine,.7 / k,wine,.5"


@pytest.mark.parametrize(
    "headings", [("method", "task"), ("learner", "Data set"), ("model", "benchmark_id")]
)
def test_methods_are_the_items_of_data_sets(read, headings):
    assert read(RESULTS.format(*headings), best="high") == {"iris": "f s k", "wine": "s f k"}


def test_a_long_table_whose_headings_say_nothing(read):
    read.unclear(RESULTS.format("model", "corpus"), best="high")
    ranks = "what,who,n / a,x,1 / b,x,2 / c,x,3 / a,y,2 / b,y,1 / c,y,3"
    assert read(ranks) == ABC


def test_lists_named_by_two_columns_with_an_end_for_each_metric(read):
    rows = "f,iris,acc,.9 / s,iris,acc,.8 / f,iris,rmse,.1 / s,iris,rmse,.3"
    table = f"method,dataset,metric,value / {rows} / {rows.replace('iris', 'wine')}"
    read.unclear(table)
    assert "--best high --best rmse=low" in tries(read.refusal(table, list_column="dataset,metric"))
    found = read(table, list_column="dataset,metric", best=["high", "rmse=low"])
    assert found == dict.fromkeys(["iris:acc", "iris:rmse", "wine:acc", "wine:rmse"], "f s")


def test_lists_in_rows_are_not_taken_for_items_in_silence(read):
    table = "dataset,f,s,k / iris,.9,.8,.7 / wine,.6,.7,.5"
    assert "each 'dataset' may be an item or a list" in read.unclear(table, best="high")
    assert read(table, best="high", transpose=True)["wine"] == "s f k"
    assert read(table, best="high", layout="wide")["f"] == "iris wine"


def test_an_end_for_scores_leaves_the_ranks_beside_them_as_they_are(read):
    table = "item,x,y,z / a,3.9,1,2 / b,2.6,2,1 / c,1.7,3,3 / d,.2,4,4"
    assert "--best high --best y=low --best z=low" in tries(read.refusal(table, columns="x,y,z"))


@pytest.mark.parametrize(
    ("table", "place"),
    [
        ("item,x,y,z / a,1,1,2 / b,,2,1 / c,3,3,3 / d,4,4,4", "line 3, column 'x'"),
        ("judge,item,rank / x,a, / x,b,2 / x,c,3 / y,b,1 / y,a,2 / y,c,3", "line 2, column 'rank'"),
    ],
)
def test_one_empty_rank_is_named(read, table, place):
    assert f"{place}: the cell is empty" in read.refusal(table)


def test_one_end_for_columns_that_point_opposite_ways_is_refused(read):
    table = "model,accuracy,loss / f,.9,.1 / s,.8,.2 / k,.7,.4"
    assert tries(read.refusal(table))[0] == "--best high --best loss=low"
    assert "--best loss=low" in read.refusal(table, best="high")
    assert read(table, best=["high", "loss=high"])["loss"] == "k s f"
    assert "no list, score column or file" in read.refusal(table, best=["high", "los=low"])


def test_advice_for_one_file_does_not_turn_another_upside_down(read):
    files = {"x.csv": "gene,lift / a,.9 / b,.1", "y.csv": "gene,pvalue / a,.01 / b,.5"}
    advice = tries(read.refusal(files))
    assert "--best high --best pvalue=low" in advice
    assert "--best high" not in advice


def test_a_score_column_for_each_file(read):
    files = {"x.csv": "gene,u,k=2 / a,1,5 / b,2,3", "y.csv": "gene,v,k=2 / a,2,5 / b,1,3"}
    assert read(files, score_column={"x.csv": "u", "y": "v"}) == {"x": "a b", "y": "b a"}
    assert read(files, score_column="k=2", best="low") == {"x": "b a", "y": "b a"}
    assert read(files, score_column=["k=2", "x=u"], best={"k=2": "low"}) == {"x": "a b", "y": "b a"}
    assert "--score-column y=NAME" in read.refusal(files, score_column="u")
    assert "neither a column nor" in read.refusal(twice("a,1 / b,2"), score_column="z=u")


def test_an_item_named_by_two_columns(read):
    table = 'chr,pos,"a,b",x,y / 1,10,p,1,2 / 1,20,q,2,1'
    assert read(table, item_column=["chr", "pos"])["y"] == "1:20 1:10"
    assert read(table, item_column="a,b")["y"] == "q p"


def test_ids_that_only_number_the_rows_do_not_fake_agreement(read):
    files = {"x.csv": "id,team,pts / 1,a,9 / 2,b,7", "y.csv": "id,team,pts / 1,b,8 / 2,a,6"}
    assert "--item-column team" in read.refusal(files, best="high")


SURVEYS = {
    "qualtrics": 'StartDate,Finished,ResponseId,Q1_1,Q1_2,Q1_3,Q2 / '
    'Start,Done,ID,Rank - a,Rank - b,Rank - c,Age / '
    + ",".join(['"{""ImportId"":""x""}"'] * 7)
    + " / t1,1,x,1,2,3,30 / t2,1,y,2,1,3,2",
    "surveymonkey": "Respondent ID,Age,Rank these,, / ,Response,a,b,c / x,30,1,2,3 / y,2,2,1,3",
    "grid": "Timestamp,Name,Q [a],Q [b],Q [c] / t1,x,First choice,Second choice,Third choice / "
    "t2,y,Second choice,First choice,Third choice",
    "choices": "Name,Choice 2,Choice 1,Choice 3 / x,b,a,c / y,a,b,c",
    "ballots": "voter,rank1,rank2,rank3,rank4 / x,a,b,c,skipped / y,b,undervote,a,c",
    "packed": "Name,Order / x,a > b > c / y,b > a > c",
    "printed": 'Name,Order / x,"[\'a\', \'b\', \'c\']" / y,"[\'b\', \'a\', \'c\']"',
    "pairs": "x,p,y,q / a,.01,b,.02 / b,.2,a,.3 / c,.5,c,.9",
}  # fmt: skip


@pytest.mark.parametrize("name", SURVEYS)
def test_forms_need_no_options(read, name):
    assert read(SURVEYS[name]) == ABC


@pytest.mark.parametrize("name", ["qualtrics", "surveymonkey", "grid", "choices"])
def test_forms_are_the_same_when_said_to_be_transposed(read, name):
    assert read(SURVEYS[name], transpose=True) == ABC


@pytest.mark.parametrize("header", ['"",V1,V2,V3', ",0,1,2", "V1,V2,V3", "name,X1,X2,X3"])
def test_a_programs_headings_are_no_list(read, header):
    assert read(f"{header} / x,a,b,c / y,b,a,c", transpose=True) == ABC


def test_ticked_boxes_are_not_taken_for_a_ranking(read):
    table = "who,likes / x,a;b / y,b;c / z,a;c"
    assert "--layout packed" in read.refusal(table)
    assert read(table, layout="sets", total=9) == {"x": "a=b", "y": "b=c", "z": "a=c"}
    assert list(read("a > b = c / b > a > c", layout="packed").values()) == ["a b=c", "b a c"]


@pytest.mark.parametrize(
    "files",
    [
        "x,y / a,c / b,b / b,",
        "list,item / x,a / x,b / y,c / y,b",
        "gene,x,y / a,1,0 / b,1,1 / c,0,1",
        {"x.txt": "b / a", "y.txt": "b / c"},
    ],
)
def test_sets(read, files):
    assert read(files, layout="sets", total=9) == {"x": "a=b", "y": "b=c"}


def test_a_list_that_is_called_total_keeps_its_last_row(read):
    rows = [
        f"{name},{item},{rank}"
        for name in ("x", "y", "total")
        for rank, item in enumerate("abc", 1)
    ]
    assert read(" / ".join(["list,item,rank", *rows]))["total"] == "a b c"
    assert not read.warnings


def test_rows_that_are_no_data_are_named(read):
    assert read("gene,x,y / ,mg,mg / a,1,2 / b,2,1 / c,3,3") == ABC
    assert "row of units" in read.warnings
    assert read("gene,x,y / a,9,7 / b,8,8 / c,1,2 / Total,18,17", best="high") == ABC
    assert "row of totals" in read.warnings
    assert read(twice("0,1 / a,.5 / b,.25"), best="high")["x"] == "a b"


def test_advice_works_on_a_pipe_and_is_spelt_for_python(cli):
    done = cli("sra", "-", stdin="gene,x,y\na,.9,3\nb,.2,1\n")
    assert done.stderr.endswith(
        "\nTry: --best high   # 'a' leads 'x'\nTry: --best low    # 'b' leads 'x'\n"
    )
    with pytest.raises(ranktool.InputError) as caught:
        ranktool.sra({"x": {"a": 0.9, "b": 0.2}, "y": {"a": 3, "b": 1}})
    assert tries(str(caught.value)) == ['best="high"', 'best="low"']
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    ("flags", "recorded"),
    [(["--best", "high"], "high"), (["--best", "high", "--best", "y=low"], ["high", "y=low"])],
)
def test_the_manifest_records_and_reruns_each_form(cli, read, tmp_path, flags, recorded):
    path = read.write("t.csv", "gene,x,y / a,.9,.1 / b,.2,.7 / c,.1,.3")
    cli("sra", path, *flags, "--out", tmp_path / "out", "--plot-format", "none")
    manifest = tmp_path / "out" / "sra.manifest.json"
    assert json.loads(manifest.read_text())["options"]["best"] == recorded
    assert cli("rerun", manifest, "--check").returncode == 0


@pytest.mark.parametrize("names", [("x", "y"), ("first", "second"), ("rank1", "rank2")])
@pytest.mark.parametrize("short", ["a", "a,b", "a,b,c"])
def test_a_short_first_row_of_names_is_a_list(read, names, short):
    found = read(f"{names[0]},{short} / {names[1]},b,a,c,d", transpose=True)
    assert found == {names[0]: short.replace(",", " "), names[1]: "b a c d"}


def test_a_column_headed_mean_is_left_out_only_if_it_could_be_one(read):
    assert read("m,x,y,mean / a,.9,.7,.8 / b,.8,.8,.8 / c,.1,.3,.2", best="high") == ABC
    other = "m,x,y,mean / a,.9,.7,.2 / b,.8,.8,.7 / c,.1,.3,.9"
    assert "'mean' may or may not" in read.unclear(other, best="high")


def test_ballots_whose_repeats_are_merged_stay_in_rows(read):
    ballots = "rank1,rank2,rank3 / a,a,a / b,a,a / a,b,c / a,a,b"
    assert list(read(ballots, duplicates="best").values()) == ["a", "b a", "a b c", "a b"]


def test_two_spellings_leave_no_gap(read):
    table = "list,item,rank / x,Aa,1 / x,b,2 / y,aa,2 / y,b,1"
    assert read(table) == {"x": "Aa b", "y": "b Aa"}


@pytest.mark.parametrize(
    "table",
    [
        "gene,x,y / ,-,- / a,1,2 / b,2,1 / c,3,3",
        "gene,x,y / a,\uff11,2 / b,2,1 / c,3,3",
        "Who,,What / list,item,rank / x,a,1 / x,b,2 / x,c,3 / y,b,1 / y,a,2 / y,c,3",
        '```json / {"x": ["a", "b", "c"], "y": ["b", "a", "c"]} / ```',
        b"|g|x|y|\r|-|-|-|\r|a|1|2|\r|b|2|1|\r|c|3|3|\r",
    ],
)
def test_as_people_save_and_paste_them(read, table):
    assert read(table) == ABC


@pytest.mark.parametrize("header", ["Zeitstempel,Erste,Zweite,Dritte", "Timestamp,Top,Next,Last"])
def test_ballots_are_known_by_their_cells(read, header):
    found = read(f"{header} / t,a,b,c / u,b,a,c / v,a,c,b / w,a,b,")
    assert list(found.values()) == ["a b c", "b a c", "a c b", "a b"]


def test_a_counter_may_be_the_ranks(read):
    table = twice("No.,name,rating / 1,a,9.5 / 2,b,8.1 / 3,c,6")
    assert "each of 'No.', 'rating'" in read.unclear(table, best="low")
    assert read(table, best="high")["x"] == "a b c"


def test_merging_repeats_does_not_change_the_item_column(read):
    rows = (f"{study},{gene},{gene}{n},{n}" for study in "xy" for gene in "ab" for n in (1, 2))
    read(" / ".join(["study,gene,probe,score", *rows]), best="high", duplicates="best", total=9)
    assert list(read.rankings.items) == ["a", "b"]


def test_places_in_words_beside_lists(read):
    assert read("Rank,x,y / gold,a,b / silver,b,a / bronze,c,c") == ABC


def test_remarks_beside_lists_of_names_are_left_out(read):
    assert read("x,y,Remarks / a,b,seen / b,a,seen / c,c,new") == ABC
    assert "not used: 'Remarks'" in read.notes
