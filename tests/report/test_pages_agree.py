"""For each kind of input, in Chromium: the page, its pictures, the tables and the commands agree."""

import re
import shlex
import shutil
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from benchmarks.studies import collection
from ranktool.commands.report import pictures
from tests.conftest import SAMPLES
from tests.report.test_one_answer import noise, planted

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("report")]

HIGH = "scores.csv --best high"
CASES = {
    "few lists": f"{HIGH} --columns list0,list1,list2",
    "many lists": HIGH,
    "few items": "bottles.csv",
    "sets by a column": f"{HIGH} --attributes sheet.csv --by week",
    "sets by file": "scores.csv other.csv --best high --each",
    "both directions": "other.csv --direction both",
    "a background": "main.csv --best high --background background.csv",
    "known groups": f"{HIGH} --attributes sheet.csv --known week",
    "known groups in the table": "long.csv --best high --known week",
    "pairs": "teas.csv",
    "pairs with known groups": "teas.csv --known half",
    "pairs with a home side": "matches.csv",
}


def write_inputs(folder):
    scores = planted(300, 12, top=9, lift=4).rename_axis("gene")
    scores.iloc[20:26, :6] += 5
    scores.to_csv(folder / "scores.csv")
    signed = noise(300, 4, seed=1).add(np.repeat([4, 0, -4], [12, 280, 8]), axis=0)
    signed.rename_axis("gene").to_csv(folder / "other.csv")
    sheet = pd.DataFrame({"list": scores.columns, "week": np.repeat([10, 2], 6)})
    sheet.to_csv(folder / "sheet.csv", index=False)
    long = scores.reset_index().melt("gene", var_name="list", value_name="score").merge(sheet)
    long.to_csv(folder / "long.csv", index=False)

    rng = np.random.default_rng(0)
    studies = pd.DataFrame(collection(rng, 33, items=300)).add_prefix("study")
    studies = studies.rename(index="gene{}".format).rename_axis("gene")
    studies.iloc[:10, :3] += 3
    studies.iloc[:, :3].to_csv(folder / "main.csv")
    studies.iloc[:, 3:].to_csv(folder / "background.csv")

    home, away = np.array([rng.choice(35, 2, replace=False) for _ in range(3000)]).T
    wins = rng.logistic(0.6 + 0.1 * (away - home)) > 0
    teams = {"home_team": [f"team{n}" for n in home], "away_team": [f"team{n}" for n in away]}
    matches = pd.DataFrame({**teams, "home_score": 1 * wins, "away_score": 1 - wins})
    matches.to_csv(folder / "matches.csv", index=False)
    teas = pd.read_csv(SAMPLES / "teas.csv")
    teas.assign(half=teas["taster"] % 2).to_csv(folder / "teas.csv", index=False)
    shutil.copy(SAMPLES / "bottles.csv", folder)


@dataclass
class Shown:
    """One page, with its set's rows of the saved tables and the axes of its pictures."""

    page: object
    folder: object
    set_name: str | None
    axes: dict

    def table(self, name=""):
        path = self.folder / f"report{name and '_'}{name}.tsv"
        return self.own(pd.read_csv(path, sep="\t", keep_default_na=False, na_values=""))

    def own(self, table):
        if "set" not in table:
            return table
        rows = table[table["set"].astype(str) == self.set_name]
        return rows.drop(columns="set").reset_index(drop=True)

    def cells(self, selector):
        rows = self.page.eval_on_selector_all(
            f"{selector} tr",
            "rows => rows.map(row => [...row.querySelectorAll('th, td:not(.bar)')].map(c => c.textContent))",
        )
        return pd.DataFrame(rows[1:], columns=rows[0])


@pytest.fixture
def pages_of(cli, tmp_path, monkeypatch, browser):
    """Runs the report in a folder of the inputs, and opens each of its pages."""
    write_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    context, drawn, draw = browser.new_context(), [], pictures.drawn

    def recorded(plans, parts):
        drawn.append({plan.topic: plan.draw()[""].axes[0] for plan in reversed(plans)})
        return draw(plans, parts)

    def run(case):
        monkeypatch.setattr(pictures, "drawn", recorded)
        arguments = [tmp_path / word if word.endswith(".csv") else word for word in case.split()]
        done = cli("report", *arguments, "--permutations", 99, "--resamples", 60)
        assert done.returncode == 0, done.stderr
        first = context.new_page()
        first.goto((tmp_path / "report/report.html").as_uri())
        links = first.eval_on_selector_all("#sets a", "all => all.map(a => [a.text, a.href])")
        shown = []
        for (name, address), axes in zip(links or [(None, first.url)], drawn, strict=True):
            shown.append(Shown(context.new_page(), tmp_path / "report", name, axes))
            shown[-1].page.goto(address)
        return first, shown

    yield run
    context.close()


@pytest.mark.parametrize("case", CASES)
def test_a_page_agrees_with_itself_its_tables_and_its_commands(pages_of, cli, tmp_path, case):
    first, pages = pages_of(CASES[case])
    for page in first, *(one.page for one in pages):
        page.set_viewport_size({"width": 390, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert tmp_path.name not in page.content()
    for one in pages:
        check_words(one)
        check_items(one)
        check_first_screen(one)
        check_commands(one, cli)
        assert one.page.locator("nav a[href='report.html']").count() == (one.set_name is not None)
    if case == "sets by a column":
        assert [one.set_name for one in pages] == ["2", "10"]


def check_words(shown):
    answers = shown.table()
    assert shown.page.locator(".answer").all_text_contents() == answers["answer"].tolist()
    said = " ".join([*answers["answer"], *answers["reason"].dropna()])
    headline = shown.page.locator("#headline p").all_text_contents()
    assert headline[0] == answers["answer"][0]
    assert all(sentence in said for sentence in headline)


def check_items(shown):
    page, consensus, shortlist = shown.page, shown.table("bootstrap"), shown.table("shortlist")
    while page.is_visible("#more"):
        page.click("#more")
    table = shown.cells("#item-table")
    assert table["Item"].tolist() == consensus["item"].tolist()
    ends = table["95% interval of the rank"].str.split(" to ")
    assert ends.str[0].astype(int).tolist() == consensus["rank_lower"].tolist()
    assert ends.str[-1].astype(int).tolist() == consensus["rank_upper"].tolist()
    lead = page.text_content("#on-consensus .answer")
    assert lead.startswith(f"'{consensus['item'][0]}' comes first")
    assert ("clearly" in lead) == (consensus["rank_upper"][0] == 1)
    assert (len(shortlist) > 0) == ("Rating" not in table)  # every case of lists has a planted top
    if len(shortlist):
        sentence = page.text_content("#on-shortlist .answer")
        assert any(f" {len(shortlist)} {noun}" in sentence for noun in ("item", "rise", "fall"))
        page.check("#shortlist")
        assert shown.cells("#item-table")["Item"].tolist() == shortlist["item"].tolist()
        page.uncheck("#shortlist")
        page.click("#own-depth")
        top = shown.cells("#item-table")
        assert top["Item"].tolist() == shortlist["item"].tolist()
        assert top["q"].astype(float).tolist() == pytest.approx(shortlist["q_value"], rel=0.05)
        page.fill("#depth-number", "")
    for heading, name, q in [
        ("Higher than usual", "aggregate", "q_background"),
        ("Differs between the groups", "groups_items", "q_value"),
    ]:
        if heading in table and "Rating" not in table:
            chosen = shown.table(name).query(f"{q} <= 0.05")["item"]
            page.get_by_label(heading).check()
            assert {*shown.cells("#item-table")["Item"]} == {*chosen} != set()
            assert f"{len(chosen)} items" in page.text_content("#headline")


def check_first_screen(shown):
    leaders, axes = shown.cells("#leaders"), shown.axes[pictures.FIRST_SCREEN]
    consensus = shown.table("bootstrap")
    if "Higher in" in leaders:
        tests = shown.table("groups_items")[: len(leaders)]
        assert leaders["Item"].tolist() == tests["item"].tolist()
        assert leaders["Higher in"].tolist() == tests["higher_in"].astype(str).tolist()
        assert {one.get_text().rstrip(" *") for one in axes.get_yticklabels()} == {*tests["item"]}
        if "rating" not in consensus:
            assert "list0 (10)" in shown.cells("#item-table")
            assert "Group" in shown.cells("#input table")
        return
    assert leaders["Item"].tolist() == consensus["item"].tolist()[: len(leaders)]
    if "Rating" in leaders:
        assert axes.lines[0].get_ydata() == pytest.approx(consensus["rating"])
    elif "Not told apart from" in leaders:
        ranks = shown.table("contrast_items")["mean_rank"]
        marks = [line.get_xdata()[0] for line in axes.lines if line.get_gid() == "item"]
        assert marks == pytest.approx(ranks)
        level = shown.table("contrast").query("better.isna()")
        for item, rivals in zip(leaders["Item"], leaders["Not told apart from"], strict=True):
            own = level.query("item_a == @item or item_b == @item")
            assert {*rivals.split(", ")} - {""} == {*own["item_a"], *own["item_b"]} - {item}
    else:
        said = re.search(r"([\d.]+)% of their top (\d+)", shown.page.text_content("#headline"))
        at = axes.lines[0].get_xdata() == int(said[2])
        observed, chance = (line.get_ydata()[at].item() for line in axes.lines[:2])
        assert 100 * (observed - chance) / (1 - chance) == pytest.approx(float(said[1]), abs=0.5)
    if "Higher than usual" in leaders:
        ranks = consensus.set_index("item")["rank"]
        named = {text.get_text(): text.xy[1] for text in shown.axes["specific"].texts}
        assert named == ranks[[*named]].to_dict() != {}


def check_commands(shown, cli):
    """Each gives the saved table, and says the sentence of the answer that rests on it."""
    *lines, _ = shown.page.locator("pre code").all_text_contents()
    answers = shown.table()
    assert {line.split()[1] for line in lines} >= {*answers["analysis"]}
    for line in lines:
        _, name, *words = shlex.split(line)
        done = cli(name, *words)
        assert done.returncode == 0, line
        assert "was ignored" not in done.stderr, line
        pd.testing.assert_frame_equal(shown.own(done.table), shown.table(name), check_dtype=False)
        for sentence in answers.query("analysis == @name")["answer"]:
            is_a_remark = name == "signal" or sentence.startswith(("Neither side", "No results"))
            assert is_a_remark or sentence in done.stderr, line


def test_any_two_teams_can_be_chosen(pages_of):
    page, [shown] = pages_of(CASES["pairs with a home side"])
    assert page.title() == "What the games say"
    assert "the home side would take" in page.text_content("#on-sides")
    chances = shown.table("bootstrap_pairs").set_index(["item_a", "item_b"])["probability"]
    for a, b in chances.index[[0, 33, -1]]:
        page.select_option("#one-item", label=a)
        page.select_option("#other-item", label=b)
        said = page.text_content("#meeting-result")
        assert said.startswith(f"{a} would take {chances[a, b]:.1%} of the points against {b}")
        assert "as the home side" in said
