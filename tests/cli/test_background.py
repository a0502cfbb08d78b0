"""What the user types for a background, and is told about it."""

import json

import numpy as np
import pandas as pd
import pytest

import ranktool
from benchmarks.studies import collection
from ranktool.commands.aggregate.plot import draw as draw_aggregate
from ranktool.commands.null.plot import draw as draw_null

QUICK = ["--best", "high", "--permutations", 39]


@pytest.fixture
def scores(tmp_path, monkeypatch):
    """Three related lists in main.tsv, and thirty others in others.tsv."""
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(collection(np.random.default_rng(0), 33, items=300))
    frame = frame.rename(index="gene{}".format, columns="study{}".format).rename_axis("gene")
    frame.iloc[:10, :3] += 5
    frame.iloc[:, :3].to_csv("main.tsv", sep="\t")
    frame.iloc[:, 3:].to_csv("others.tsv", sep="\t")
    return frame


def null_against(cli, others, *options):
    others.to_csv("changed.tsv", sep="\t")
    return cli("null", "main.tsv", "--background", "changed.tsv", *QUICK, *options)


def test_several_files_and_a_wildcard_are_recorded_and_rerun(cli, scores, tmp_path):
    for name, part in ("a1", scores.iloc[:, 3:13]), ("a2", scores.iloc[:, 13:23]):
        part.to_csv(f"{name}.tsv", sep="\t")
    files = ["--background", "a?.tsv", "--background", "main.tsv"]
    done = cli("null", "main.tsv", *files, *QUICK, "--plot-format", "none", "--out", "out")
    manifest = json.loads((tmp_path / "out/null.manifest.json").read_text())
    assert "Warning" not in done.stderr
    assert manifest["summary"]["background_lists"] == 20
    assert manifest["summary"]["p_background"] <= 0.05
    assert cli("rerun", "out/null.manifest.json", "--check").returncode == 0
    scores.iloc[:, 23:].to_csv("a2.tsv", sep="\t")
    assert "a2.tsv has changed" in cli("rerun", "out/null.manifest.json", "--check").stderr


def test_the_old_results_are_as_they_were(cli, scores):
    plain = cli("aggregate", "main.tsv", "--best", "high").table
    table = cli("aggregate", "main.tsv", "--best", "high", "--background", "others.tsv").table
    assert [*table] == [*plain, "background_rank", "p_background", "q_background"]
    assert table[[*plain]].equals(plain)
    assert null_against(cli, scores).stdout == cli("null", "main.tsv", *QUICK).stdout


def test_sets_can_stand_behind_scores(cli, scores, tmp_path):
    lines = ["\t".join([name, "", *scores[name].nlargest(30).index]) for name in scores.columns[3:]]
    (tmp_path / "sets.gmt").write_text("\n".join(lines))
    done = cli("null", "main.tsv", "--background", "sets.gmt", *QUICK)
    assert "more than as many lists drawn from the background of 30" in done.stderr


@pytest.mark.parametrize("best", ["high", "others.tsv=high"])
def test_scores_can_stand_behind_names(cli, scores, tmp_path, best):
    for name in scores.columns[:3]:
        (tmp_path / f"{name}.txt").write_text("\n".join(scores[name].nlargest(30).index))
    done = cli("aggregate", "study?.txt", "--background", "others.tsv", "--best", best)
    assert (done.table.q_background <= 0.05).sum() >= 5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda all: all.iloc[:, :7], "too small: it has 4 lists, once your own are left out"),
        (lambda all: all.rename(index=str.title), "shares 0 items with your lists"),
        (lambda all: all.iloc[:0], "Error: Background: changed.tsv"),
    ],
)
def test_refusals(cli, scores, change, cause):
    done = null_against(cli, change(scores))
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda others: others.iloc[:60], "of the items at the top of your lists"),
        (lambda others: others.set_axis(others.index[::-1]), "do not resemble the background"),
        (lambda others: others.apply(np.random.default_rng(0).permutation), "no usual order"),
    ],
)
def test_a_background_that_does_not_fit_never_gives_a_confident_answer(cli, scores, change, cause):
    said = null_against(cli, change(scores.iloc[:, 3:])).stderr
    assert cause in said
    assert "Unrelated lists could agree" in said or "not shown to be the cause" in said
    with pytest.warns(ranktool.RanktoolWarning, match=cause):
        result = ranktool.aggregate("main.tsv", best="high", background="changed.tsv")
    assert result.summary["background_in_doubt"]
    assert ("not shown to be the cause" in result.finding) == (result.summary["specific_items"] > 0)


def test_a_small_background_only_lacks_power(cli, scores):
    said = null_against(cli, scores.iloc[:, 3:18]).stderr
    assert "has only 15 lists" in said
    assert "They agree more than as many" in said
    assert "does not fit" not in said


def test_categories_serve_both_sides(cli, scores, tmp_path):
    sheet = tmp_path / "labs.tsv"
    sheet.write_text(
        "list\tlab\nstudy0\ta\nstudy1\ta\nstudy2\tb\nstudy3\tb\nstudy4\tc\nstudy5\tc\n"
    )
    said = null_against(cli, scores, "--categories", sheet).stderr
    assert "3 lists, which by their categories count as 2" in said
    assert "29 lists, which by their categories count as 28" in said
    assert "Warning" not in said
    sheet.write_text("list\tlab\nstudy0\ta\nstudy1\ta\nstudy2\ta\n")
    assert "all of one category" in null_against(cli, scores, "--categories", sheet).stderr


def test_raw_data_take_no_background(cli, scores):
    done = cli("null", "main.tsv", "--outcome", "main.tsv", "--background", "others.tsv")
    assert "--background is for ranked lists" in done.stderr


def test_the_plots_mark_the_lists_and_name_the_specific_items(scores):
    given = {"best": "high", "background": scores.iloc[:, 3:]}
    result = ranktool.null(scores.iloc[:, :3], permutations=39, **given)
    for axes in draw_null(result)["background"].axes:
        assert sum(bar.get_height() for bar in axes.patches) == 39
    assert axes.lines[0].get_xdata()[0] == result.background.comparison.leading[0]
    result = ranktool.aggregate(scores.iloc[:, :3], **given)
    table = result.table.set_index("item")
    named = {
        text.get_text(): text.xy for text in draw_aggregate(result)["background"].axes[0].texts
    }
    specific = table[table.q_background <= 0.05]
    assert len(named) >= 5
    assert named == {item: (row.background_rank, row["rank"]) for item, row in specific.iterrows()}


def test_the_report_gives_unrelated_lists_no_yes(cli, scores, tmp_path, no_pictures):
    lists = ["others.tsv", "--columns", "study3,study4,study5", "--background", "others.tsv"]
    assert cli("report", *lists, *QUICK, "--resamples", 20).returncode == 0
    answers = pd.read_csv("report/report.tsv", sep="\t").answer
    assert answers[1].startswith("Unrelated lists could agree as much")
    assert "--background others.tsv" in (tmp_path / "report/report.html").read_text()


def test_a_simulated_background_leaves_the_lists_alone_and_keeps_the_usual_items():
    made = ranktool.simulate(items=50, noise=0, background_lists=4, usual=0.4)
    assert made.table.equals(ranktool.simulate(items=50, noise=0).table)
    is_fixed = made.tables["background"].iloc[:, 1:].eq(made.table.list1, axis=0).all(axis=1)
    assert is_fixed.tolist() == (made.tables["truth"].usual == 1).tolist()
    assert is_fixed.sum() == 20
