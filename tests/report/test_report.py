"""The report says what the single commands say."""

import html
import json
import re
import shlex
import shutil

import pandas as pd
import pytest

import ranktool
from ranktool.commands.report import item_table
from ranktool.commands.report.markup import isolated
from tests.cli.cases import BOTTLES, RAW, TRIALS
from tests.report.conftest import QUICK, awkward_scores

pytestmark = pytest.mark.xdist_group("report")
FLAGS = [word for name, value in QUICK.items() for word in (f"--{name}", value)]


def commands_on(page):
    codes = re.findall(r"<pre><code>(.*?)</code>", page)
    return [html.unescape(code) for code in codes]


def data_of(page):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])


def answers(report):
    return dict(zip(report.table["analysis"], report.table["answer"], strict=True))


@pytest.mark.parametrize("kind", ["piped scores", "raw data"])
def test_each_printed_command_gives_the_saved_table(cli, tmp_path, monkeypatch, no_pictures, kind):
    monkeypatch.chdir(tmp_path)
    if kind == "raw data":
        shutil.copy(RAW[2], tmp_path)
        small = tmp_path / "a b.tsv"
        small.write_text("".join(RAW[0].read_text().splitlines(keepends=True)[:60]))
        arguments, piped = [small, *RAW[1:], "--ranker", "welch", "--ranker", "logistic"], ""
    else:
        arguments, piped = ["-", "--best", "high", "--top", 100], awkward_scores().to_csv()
    done = cli("report", *arguments, *FLAGS, "--out", tmp_path, stdin=piped)
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "report.html").read_text()
    *parts, whole = commands_on(page)
    assert whole.startswith("ranktool report ")
    assert len(parts) >= 7
    for line in parts:
        stdin = piped
        for stage in line.split(" | "):
            _, name, *words = shlex.split(stage)
            single = cli(name, *words, stdin=stdin)
            stdin = single.stdout
        assert single.stdout == (tmp_path / f"report_{name}.tsv").read_text(), line


def test_the_table_of_items_holds_the_bootstrap_and_every_place(report):
    data = data_of(report.html)
    shown = pd.DataFrame(
        [row.split("\t") for row in data["rows"]], columns=data["headings"] + data["lists"]
    ).set_index("Item")
    single = ranktool.bootstrap(awkward_scores(), best="high", resamples=20, seed=3).table
    assert shown.index.tolist() == single["item"].tolist()
    assert shown["Signal"].astype(float).tolist() == pytest.approx(
        single["signal"].tolist(), rel=5e-3
    )
    assert shown["95% interval of the rank"].tolist() == [
        f"{low:.0f} to {high:.0f}" if low < high else f"{low:.0f}"
        for low, high in single[["rank_lower", "rank_upper"]].to_numpy()
    ]
    scores = awkward_scores()["last"]
    first, last = (scores.rank(ascending=False, method=end) for end in ("min", "max"))
    for name, place in shown["last"].drop("gene7").items():
        assert {int(end) for end in place.split("–")} == {first[name], last[name]}
    assert shown["last"]["gene7"] == ""


def test_a_table_that_is_cut_says_so_and_keeps_the_top(monkeypatch, no_pictures):
    monkeypatch.setattr(item_table, "MOST_BYTES", 3000)
    report = ranktool.report(awkward_scores(), best="high", **QUICK)
    kept = {row.partition("\t")[0] for row in data_of(report.html)["rows"]}
    assert f"cut to {len(kept)} of the 120 items" in report.html
    assert kept == set(report.tables["bootstrap"]["item"][: len(kept)])


def test_one_failure_loses_nothing_else(cli, monkeypatch, tmp_path, no_pictures):
    monkeypatch.setattr("ranktool.commands.bootstrap.run.run", lambda *arguments: 1 / 0)
    monkeypatch.chdir(tmp_path)
    done = cli("report", BOTTLES, *FLAGS)
    assert (done.returncode, "'ranktool bootstrap' failed" in done.stderr) == (1, True)
    page = (tmp_path / "report" / "report.html").read_text()
    assert "This report is incomplete" in page
    assert len(data_of(page)["rows"]) == 11
    saved = {path.name for path in (tmp_path / "report").iterdir()}
    assert {"report_null.tsv", "report_signal.tsv", "report.manifest.json"} <= saved
    assert "report_bootstrap.tsv" not in saved


def test_a_picture_that_fails_loses_no_number(monkeypatch):
    monkeypatch.setattr("ranktool.commands.report.plot.margins", lambda table: 1 / 0)
    report = ranktool.report({"x": list("abc"), "y": list("acb")}, **QUICK)
    assert report.summary["failed"] == ["margins"]
    assert "could not be drawn" in report.failures[0]
    assert "This report is incomplete" in report.html
    assert report.tables["bootstrap"]["item"][0] == "a"


def test_verdicts_follow_a_known_truth(no_pictures):
    lists = ranktool.simulate(items=60, lists=6, poor=1, noise=0.08)
    [poor], table = lists.summary["poor_lists"], lists.table.set_index("item")
    good = table.columns.drop(poor)[0]
    said = answers(ranktool.report(table.assign(zcopy=table[good]), **QUICK))
    assert "strong" in said["null"]
    assert f"'{poor}' looked poor" in said["signal"]
    assert f"share one vote: '{good}', 'zcopy'" in said["signal"]

    said = answers(ranktool.report(ranktool.simulate(items=60, lists=6, poor=6), **QUICK))
    assert "no evidence" in said["null"]
    assert said["bootstrap"].endswith("the order may be pure chance.")


def test_two_short_lists_get_what_fits_and_the_reasons_for_the_rest(no_pictures):
    report = ranktool.report({"x": list("abc"), "y": list("acb")}, **QUICK)
    assert report.failures == ()
    assert report.summary["left_out"].keys() == {"contrast", "groups"}
    assert all(isolated(reason) in report.html for reason in report.summary["left_out"].values())
    assert "ranktool.null(data, permutations=39, seed=3)" in commands_on(report.html)
    assert "Demšar" not in report.html


def test_trials_that_share_no_item_throughout_still_get_a_verdict(cli, tmp_path, no_pictures):
    cli("report", *TRIALS, *FLAGS, "--out", tmp_path)
    single = cli("null", *TRIALS, "--missing", "unknown", "--permutations", 39, "--seed", 3)
    assert (tmp_path / "report_null.tsv").read_text() == single.stdout != ""


@pytest.mark.parametrize(
    ("text", "markup"),
    [
        ("'<b>' leads", "&#39;&lt;b&gt;&#39; leads"),
        (
            "It's 'אב 1', 'גד' (3)",
            "It&#39;s <bdi>&#39;אב 1&#39;</bdi>, <bdi>&#39;גד&#39;</bdi> (3)",
        ),
        ("a\u202eb", "a\\u202eb"),
    ],
)
def test_right_to_left_names_are_isolated(text, markup):
    assert isolated(text).replace(' dir="ltr"', "") == markup


def test_a_second_thread_changes_no_byte(no_pictures):
    lists = ranktool.simulate(items=1700, lists=6, noise=0.02)
    one, two = (ranktool.report(lists, jobs=jobs, **QUICK) for jobs in (1, 2))
    assert (one.failures, one.html) == ((), two.html)
    assert list(one.summary) == list(two.summary)
    assert all(table.equals(two.tables[name]) for name, table in one.tables.items())


def test_the_page_names_files_without_their_folders(cli, tmp_path, no_pictures):
    folder = tmp_path / "private folder"
    scores = awkward_scores().iloc[5:].set_axis(list("abcdef"), axis=1)
    for lab, names in ("one", "abc"), ("two", "def"):
        (folder / lab).mkdir(parents=True)
        for name in names:
            scores[name].rename("score").to_csv(folder / lab / f"{name.replace('f', 'a')}.csv")
    labs = {"list": ["one/a", "b", "c", "two/a", "d", "e"], "lab": [*"uvwxyy"]}
    pd.DataFrame(labs).to_csv(folder / "labs.tsv", sep="\t", index=False)
    files = sorted(folder.glob("*/*.csv"))
    options = "--best", "high", "--best", f"{files[1]}=high", "--categories", folder / "labs.tsv"
    assert cli("report", *files, *options, *FLAGS, "--out", tmp_path).returncode == 0
    page = (tmp_path / "report.html").read_text()
    assert "private" not in page
    assert tmp_path.name not in page
    assert commands_on(page)[-1].startswith("ranktool report one/a.csv b.csv c.csv two/a.csv d.csv")
