"""Each question has one rule and one wording, whichever command asks it."""

import re

import numpy as np
import pandas as pd
import pytest

import ranktool
from ranktool import Rankings
from ranktool.answers.lead import Lead
from ranktool.answers.stored import stored_answers
from ranktool.engine.percentiles import percentile_interval
from ranktool.engine.ranks import ranks_of
from tests.conftest import ROOT, SAMPLES

PHRASES = [
    'comes first"',
    "There is no evidence that the lists agree",
    "Agreement is {",
    "The shortlist is the first {",
    "clearly ahead of",
    "but not surely",
    "tie for first place",
    "is told from every other",
    "too few lists to tell",
    "form one group",
    "the items differently (",
    "are too small to show",
    "share their errors, as",
    "ran against the consensus",
    "looked poor",
    "stood higher than usual",
    "Unrelated lists could agree",
    "allow for the sides:",
    "which no ratings can show",
]


@pytest.mark.parametrize("phrase", PHRASES)
def test_a_verdict_is_worded_in_one_file(phrase):
    sources = (path for path in (ROOT / "ranktool").rglob("*") if path.suffix in (".py", ".jinja"))
    [path] = [path for path in sources if phrase in path.read_text(encoding="utf-8")]
    assert path.parent.name == "answers"


@pytest.mark.parametrize("draws", [20, 100, 200, 999])
def test_a_lead_is_clear_exactly_if_its_interval_holds_first_place_alone(draws):
    rng, items, seen = np.random.default_rng(0), np.array([*"abcd"], object), set()
    for gap in np.linspace(1, 5, 40):
        scores = np.array([gap, 0, -0.5, -3])
        ranks = np.array([ranks_of(-one) for one in rng.normal(scores, 1, (draws, 4))])
        lower, upper = percentile_interval(ranks, [1, 2, 3, 4], 0.95)
        lead = Lead.of(items, scores, ranks.argmin(axis=1))
        assert lead.is_clear == (upper[0] == 1)
        assert lead.rivals == [*items[1:][lower[1:] == 1]]
        seen.add(lead.is_clear)
    assert seen == {True, False}


def test_two_equal_leaders_seldom_give_a_clear_lead():
    truth = np.array([0, 0, 2, 3, 4, 5.0])[:, None]
    tables = (truth + np.random.default_rng(seed).normal(size=(6, 12)) for seed in range(100))
    clear = [ranktool.signal(Rankings.from_keys(keys)).summary["clear_lead"] for keys in tables]
    assert sum(clear) <= 10  # 5 are expected, and more than 10 have a chance of 1%


def test_a_rival_need_not_be_second():
    """'c' met only the weakest item, so its rating is the least sure."""
    games = [("a", "b")] * 130 + [("b", "a")] * 70 + [("b", "d")] * 190 + [("d", "b")] * 10
    games = pd.DataFrame([*games, ("c", "d"), ("c", "d")], columns=["winner", "loser"])
    for command in ranktool.signal, ranktool.bootstrap:
        result = command(games)
        assert result.table["item"].tolist() == [*"abcd"]
        assert result.finding.startswith("'a' comes first, but not surely: 'c' could be first too.")


def test_lists_that_share_no_item_give_no_clear_lead():
    keys = np.full((6, 40), np.nan)
    keys[:4, :30], keys[4:, 30:] = np.arange(4)[:, None], np.arange(2)[:, None]
    assert not ranktool.bootstrap(Rankings.from_keys(keys)).summary["clear_lead"]


def test_camps_are_named_with_their_sizes_and_set_against_each_other():
    orders = ["abcdefgh"] * 5 + ["hfdbgeca"] * 4
    finding = ranktool.groups({f"j{n}": list(order) for n, order in enumerate(orders)}).finding
    assert "group 1 has 5 ('j0', 'j1', 'j2' and 2 more); group 2 has 4 ('j5', " in finding
    assert re.search(r"Group 1 puts 'a'.* higher than group 2 does", finding)


def test_twelve_lists_are_too_few_for_twenty_items():
    lists = {f"j{n}": [f"item{number}" for number in range(20)] for n in range(12)}
    assert ranktool.contrast(lists).finding.startswith("There are too few lists")
    assert ranktool.contrast(lists | {"j12": lists["j0"]}, independent=True).summary[
        "pairs_differing"
    ]


@pytest.mark.parametrize(
    ("command", "gist"),
    [
        ("signal", "no list is odd"),
        ("bootstrap", "'F' comes first"),
        ("contrast", "the first item is told from all the others"),
        ("groups", "the lists form 1 group"),
        ("aggregate", "'F' comes first"),
    ],
)
def test_a_summary_gives_back_the_gist_of_each_answer(command, gist):
    result = getattr(ranktool, command)(SAMPLES / "bottles.csv")
    stored = stored_answers(result.summary)
    assert gist in [answer.gist for answer in stored.values()]
    for name in "lead", "odd_lists", "answer":
        if answer := getattr(result, name, None):
            assert answer.question in stored


def test_fractional_weights_add_no_evidence():
    lists = pd.read_csv(SAMPLES / "bottles.csv", index_col=0).columns
    weights = pd.Series(np.linspace(0.5, 1.5, len(lists)), lists)
    plain, inflated = (
        ranktool.signal(SAMPLES / "bottles.csv", weights=factor * weights).table["se"]
        for factor in (1, 1000.5)
    )
    assert inflated.tolist() == pytest.approx(plain.tolist(), rel=1e-3)  # where the fit stops


def test_a_remark_on_many_sets_gives_its_figures_to_one_set_only():
    sets = {f"set{n}": {f"j{j}": [*"abc"] for j in range(2 + n)} for n in range(8)}
    [note] = [one for one in ranktool.aggregate(sets, each=True).notes if "lists of" in one]
    assert note.startswith("set0: 2 lists of 3 items")
    assert "7 other sets" in note
