"""Sets of lists: what every analysis promises, and each way to ask for them."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

import ranktool
from ranktool.commands.catalogue import COMMANDS
from ranktool.options.analysis import AnalysisOptions
from tests.cli.conftest import contents, tables

ANALYSES = [name for name, one in COMMANDS.items() if issubclass(one.options, AnalysisOptions)]
QUICK = {
    "report": ["--permutations", 19, "--resamples", 20],
    "null": ["--permutations", 19],
    "changepoint": ["--permutations", 19, "--resamples", 20],
    "impute": ["--imputations", 2, "--resamples", 5],
}


def long_table(sets, lists=6, items=8, seed=0):
    """Each set has items of its own, and one that they all share."""
    rng = np.random.default_rng(seed)
    rows = [
        (name, f"list{j}", f"{name}{item}" if item else "common", item + rng.normal())
        for name in sets
        for j in range(lists)
        for item in range(items)
    ]
    return pd.DataFrame(rows, columns=["task", "list", "item", "score"])


def saved(frame, path):
    frame.to_csv(path, sep="\t", index=False)
    return path


def test_every_command_on_lists_takes_sets():
    assert set(COMMANDS) - set(ANALYSES) <= {"rank", "simulate", "diff"}


@pytest.mark.parametrize("command", ANALYSES)
def test_each_set_gets_the_tables_that_it_would_alone(cli, tmp_path, no_pictures, command):
    frame = long_table("ab")
    lone = pd.DataFrame([["lone", "list0", "x", 1.5], ["lone", "list0", "y", 0.5]])
    frame = pd.concat([frame, lone.set_axis(frame.columns, axis=1)])
    flags = ["--best", "high", *QUICK.get(command, []), "--plot-format", "none", "--out"]
    whole = saved(frame, tmp_path / "all.tsv")
    by = cli(command, whole, "--by", "task", *flags, tmp_path / "by")
    assert by.returncode == (command != "inspect"), by.stderr  # which only warns
    assert "lone" in by.stderr
    files = [
        saved(frame[frame.task == name].drop(columns="task"), tmp_path / f"{name}.tsv")
        for name in "ab"
    ]
    assert cli(command, *files, "--each", *flags, tmp_path / "each").returncode == 0
    assert cli(command, files[1], *flags, tmp_path / "alone").returncode == 0

    def read(folder, name):
        table = pd.read_csv(tmp_path / folder / name, sep="\t")
        return table.drop(columns="source", errors="ignore")

    for name in tables(tmp_path / "alone"):
        alone = read("alone", name)
        for folder in "by", "each":
            both = read(folder, name)
            assert both.columns[-1] == "set"
            own = both[both.set == "b"][alone.columns].reset_index(drop=True)
            pd.testing.assert_frame_equal(own, alone, check_dtype=False, check_index_type=False)
    manifest = tmp_path / "each" / f"{command}.manifest.json"
    assert json.loads(manifest.read_text())["summary"]["sets"].keys() == {"a", "b"}
    assert cli("rerun", manifest, "--check").returncode == 0


def test_many_sets_are_summed_up_and_few_are_drawn(cli, tmp_path):
    path = saved(long_table([f"q{n}_" for n in range(30)], lists=3), tmp_path / "runs.tsv")
    done = cli("aggregate", path, "--by", "task", "--best", "low", "--out", tmp_path / "out")
    assert done.returncode == 0
    assert "30 sets were analysed: in" in done.stderr
    assert "'common' comes first" in done.stderr
    assert len(done.stderr.splitlines()) < 12
    assert sum(name.endswith(".png") for name in contents(tmp_path / "out")) == 4
    assert len(pd.read_csv(tmp_path / "out" / "aggregate_sets.tsv", sep="\t")) == 30


def test_the_same_bytes_on_workers(cli, tmp_path, monkeypatch):
    path = saved(long_table("abcdefghijklmn", lists=3), tmp_path / "runs.tsv")
    flags = ["null", path, "--by", "task", "--best", "low", "--permutations", 19]
    here = cli(*flags, "--jobs", 1)
    monkeypatch.setattr("ranktool.replicates.replicator.WORTH_WORKERS", -1)
    there = cli(*flags, "--jobs", 2)
    assert (there.returncode, there.stdout, there.stderr) == (0, here.stdout, here.stderr)


def test_trec_runs_are_fused_for_each_query(cli, tmp_path):
    rng, expected = np.random.default_rng(1), {}
    for run in "xyz":
        lines = []
        for query in ("301", "302", "303")[: 2 + (run != "z")]:
            for rank, doc in enumerate(rng.permutation(9)[:6], 1):
                lines.append(f"{query} Q0 d{doc} {rank} {10 - rank}.5 {run}\n")
                expected[query, f"d{doc}"] = expected.get((query, f"d{doc}"), 0) + 1 / (60 + rank)
        (tmp_path / f"{run}.run").write_text("".join(lines))
    runs = sorted(tmp_path.glob("*.run"))
    assert "Try: --by query" in cli("aggregate", *runs, "--method", "rrf").stderr
    (tmp_path / "all.txt").write_text("".join(run.read_text() for run in runs))
    for files in runs, [tmp_path / "all.txt"]:
        done = cli("aggregate", *files, "--method", "rrf", "--by", "query", "--export", "trec")
        rows = [line.split(" ") for line in done.stdout.splitlines()]
        assert {(row[0], row[2]): float(row[4]) for row in rows} == pytest.approx(expected)


def test_advice_does_not_pool_tasks_whose_ranks_start_again(cli, tmp_path):
    frame = long_table("abc").drop(columns="score").assign(rank=np.tile(np.arange(1, 9), 18))
    said = cli("aggregate", saved(frame, tmp_path / "runs.tsv")).stderr
    tries = [line for line in said.splitlines() if line.startswith("Try:")]
    assert tries[0].startswith("Try: --by task")
    assert not any("--duplicates" in line for line in tries)


def test_the_real_runs_equal_the_formula(outside):
    path = outside / "known" / "trec" / "lists.tsv.gz"
    runs = pd.read_csv(path, sep="\t", dtype={"task": str})
    ranks = runs.groupby(["task", "list"])["rank"].rank()
    expected = (1 / (60 + ranks)).groupby([runs.task, runs["item"]]).sum()
    fused = ranktool.aggregate(path, by="task", method="rrf").table
    assert fused.set_index(["set", "item"]).score.to_dict() == pytest.approx(expected.to_dict())


def test_a_wide_table_may_lack_a_list_in_some_sets():
    frame = pd.DataFrame(
        {
            "data": list("pppqq"),
            "model": list("abcab"),
            "fold1": [0.9, 0.5, 0.1, 0.2, 0.6],
            "fold2": [0.8, 0.4, 0.3, 0.1, 0.7],
            "fold3": [np.nan, np.nan, np.nan, 0.3, 0.8],
        }
    )
    table = ranktool.aggregate(frame, by="data", best="high").table
    assert table[["item", "lists", "set"]].values.tolist() == [
        *([item, 2, "p"] for item in "abc"),
        *([item, 3, "q"] for item in "ba"),
    ]


def test_respondents_are_parted_by_their_own_column():
    ballots = ["fig;kiwi;lime"] * 3 + ["lime;kiwi;fig"] * 3
    survey = pd.DataFrame({"who": list("uvwxyz"), "age": [*"oooyy", ""], "order": ballots})
    result = ranktool.aggregate(survey, by="age")
    assert {name: one["best"] for name, one in result.summary["sets"].items()} == {
        "o": "fig",
        "y": "lime",
    }
    assert "Left out 1 list with no value in 'age'" in result.warnings[0]


def test_if_no_set_can_be_analysed_the_input_is_refused_with_advice(cli, tmp_path):
    frame = long_table("ab").drop(columns="score").assign(rank=np.tile(np.arange(1, 9), 12))
    path = saved(frame[(frame["rank"] < 8) | (frame.list != "list0")], tmp_path / "gaps.tsv")
    done = cli("signal", path, "--by", "task")
    assert done.returncode == 2
    assert "Try: --missing below" in done.stderr


def signed_studies(seed, moved=20):
    scores = np.random.default_rng(seed).normal(size=(400, 4))
    scores[:moved] += 4
    scores[moved : 2 * moved] -= 4
    return pd.DataFrame(scores, index=[f"g{row}" for row in range(400)], columns=list("wxyz"))


def test_rises_and_falls_are_found_in_one_run_with_one_false_discovery_rate():
    studies = signed_studies(0)
    result = ranktool.aggregate(studies, direction="both", method="rra")
    table = result.table
    assert table.q_value.tolist() == pytest.approx(false_discovery_control(table.p_value))
    for name, planted in ("up", studies.index[:20]), ("down", studies.index[20:40]):
        found = table[(table.set == name) & (table.q_value <= 0.05)]
        assert result.summary["sets"][name]["discoveries"] == len(found)
        assert set(found["item"]) == set(planted)
        assert (found[f"lists_{name}"] == 4).all()
    signs = table[table.set == "up"].set_index("item").loc[studies.index]
    assert signs.lists_down.tolist() == (studies < 0).sum(axis=1).tolist()


def test_change_points_share_the_rate_between_the_directions():
    studies = signed_studies(1)
    both = ranktool.changepoint(studies, direction="both", rule="fdr")
    assert all(20 <= both.summary["sets"][name]["fdr"]["items"] <= 25 for name in ("up", "down"))
    items = both.tables["p_values"]
    assert sorted(items.q_value) == pytest.approx(sorted(false_discovery_control(items.p_value)))


def test_the_report_has_a_row_and_a_page_for_each_direction(no_pictures):
    report = ranktool.report(signed_studies(0), direction="both", permutations=19, resamples=20)
    assert report.documents().keys() == {"report.html", "report_up.html", "report_down.html"}
    assert '<a href="report_down.html">' in report.html
    both = ranktool.changepoint(signed_studies(0), direction="both", rule="fdr").table
    assert report.tables["shortlist"].groupby("set").size().to_dict() == dict(
        zip(both["set"], both["items"], strict=True)
    )


def test_sets_come_in_the_order_of_their_numbers():
    lists = {f"list{n}": list("abc") for n in range(8)}
    sheet = pd.DataFrame({"list": [*lists], "week": ["10", "2", "1.5", "1"] * 2})
    result = ranktool.aggregate(lists, attributes=sheet, by="week")
    assert [*result.summary["sets"]] == ["1", "1.5", "2", "10"]


def test_lists_whose_lower_end_is_cut_off_have_no_falls_to_rank():
    rng = np.random.default_rng(0)
    studies = pd.DataFrame(rng.standard_t(3, (3000, 3)), columns=[*"abc"]).rename(
        index="g{}".format
    )
    assert len(ranktool.aggregate(studies, direction="down").table) == 3000
    cut = studies.where(studies > -0.3).dropna(how="all")
    with pytest.raises(ranktool.InputError, match="no falls to rank"):
        ranktool.aggregate(cut, direction="down")
    both = ranktool.aggregate(cut, direction="both")
    assert [*both.summary["sets"]] == ["up"]
    assert "no falls to rank" in " ".join(both.warnings)
