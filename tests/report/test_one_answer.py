"""The page's statements hold against each other, and against the saved tables."""

import html
import re

import numpy as np
import pandas as pd
import pytest

import ranktool
from ranktool.cli.app import in_help_order, option_groups
from ranktool.messages.spelling import flag_of, for_the_shell
from tests.cli.cases import BOTTLES
from tests.report.conftest import QUICK

pytestmark = pytest.mark.usefixtures("no_pictures")
OWN_FLAGS = {flag_of(option.name) for option in in_help_order(option_groups("report"))} - {"--out"}


def noise(items, lists, seed=0):
    values = np.random.default_rng(seed).normal(size=(items, lists))
    return pd.DataFrame(values).add_prefix("list").rename(index="g{}".format)


def planted(items=200, lists=6, top=15, lift=4):
    return noise(items, lists).add(lift * (np.arange(items) < top), axis=0)


def slope(items, lists):
    return noise(items, lists).add(np.linspace(8, 0, items), axis=0)


KINDS = {
    "a planted top": planted(),
    "rounded, with gaps": planted().round(0).mask(noise(200, 6, 1) > 1.8),
    "unrelated": noise(60, 6, 2),
    "identical": pd.concat([slope(30, 1)["list0"]] * 3, axis=1, keys=list("abc")),
    "a copy": slope(80, 5).assign(copy=lambda table: table["list0"] + 1e-3),
    "two camps": slope(20, 8) * np.repeat([1, -1], 4),
    "a benchmark on many scales": slope(6, 7) * np.logspace(0, 4, 7),
    "one list upside down": slope(12, 6) * [1, 1, 1, 1, 1, -1],
}


def text_of(page, section):
    [markup] = re.findall(rf'<(?:div|ul) id="{section}".*?</(?:div|ul)>', page, re.S) or [""]
    return html.unescape(" ".join(re.sub("<.*?>", " ", markup).split()))


def prose_of(page):
    """All but the commands to copy, and the account of the reading, which quotes the options used."""
    without = re.sub(r"<(pre|script|style)\b.*?</\1>", "", page, flags=re.S)
    return html.unescape(re.sub("<.*?>", " ", without, flags=re.S))


def answer(report, analysis):
    return report.table.set_index("analysis")["answer"][analysis]


@pytest.mark.parametrize("kind", KINDS)
def test_the_page_has_one_depth_one_leader_and_no_advice_that_cannot_be_followed(kind):
    with for_the_shell():
        report = ranktool.report(KINDS[kind], best="high", **QUICK)
    prose, first_screen = prose_of(report.html), text_of(report.html, "headline")
    depth, shortlist, order = (
        report.summary["depth"],
        *map(report.tables.get, ("shortlist", "bootstrap")),
    )
    assert set(re.findall(r"(?i)depth (\d+)", prose)) <= {str(depth)}
    assert shortlist["item"].tolist() == order["item"].tolist()[:depth]
    assert (
        bool(re.search("no evidence|lists disagree", first_screen))
        != report.summary["null"]["significant_any"]
    )
    is_clear = order["rank_upper"][0] == 1
    assert is_clear == report.summary["bootstrap"]["clear_lead"]
    assert ("clearly ahead" in prose) == (is_clear and report.summary["null"]["significant_any"])
    assert not (is_clear and "not surely" in prose)
    assert set(re.findall(r"--[a-z][a-z-]+", prose + " ".join(report.warnings))) <= OWN_FLAGS
    assert not re.search(r"'(jump|null|fdr|rra)'", prose)
    assert report.finding.splitlines() == [
        f"{q} {a}" for q, a in report.table.iloc[:, :2].to_numpy()
    ]


@pytest.mark.parametrize("lists", [3, 12])
def test_the_shortlist_is_the_planted_top(lists):
    report = ranktool.report(planted(1000, lists, top=40), best="high", **QUICK)
    found, true = set(report.tables["shortlist"]["item"]), {f"g{i}" for i in range(40)}
    assert len(found & true) >= 38
    assert len(found - true) <= 8  # twice the stated rate
    single = ranktool.changepoint(planted(1000, lists, top=40), best="high", rule="fdr", seed=3)
    assert found == set(single.tables["items"]["item"])


@pytest.mark.parametrize(
    ("kind", "odd", "caution"),
    [
        ("identical", "are identical", "are identical"),
        ("a copy", "share their errors", ""),
        ("one list upside down", "'list5' ran against", "upside down"),
        ("a planted top", "No list looks", ""),
    ],
)
def test_what_changes_the_reading_is_on_the_first_screen(kind, odd, caution):
    report = ranktool.report(KINDS[kind], best="high", **QUICK)
    assert odd in answer(report, "signal")
    assert caution in text_of(report.html, "cautions")
    assert bool(caution) == bool(text_of(report.html, "cautions"))


def test_the_pairs_that_were_not_told_apart_are_named():
    report = ranktool.report(BOTTLES, **QUICK)
    level = report.tables["contrast"].query("better.isna()")
    named = re.findall(r"'(\w)' from '(\w)'", answer(report, "contrast"))
    assert named == list(zip(level["item_a"], level["item_b"], strict=True)) != []


def test_the_methods_say_how_the_lists_were_read():
    scores = KINDS["rounded, with gaps"].stack().dropna().rename_axis(["gene", "study"])
    long = scores.rename("t").reset_index()
    columns = {"item_column": "gene", "list_column": "study", "score_column": "t"}
    prose = prose_of(ranktool.report(long, best="abs", **columns, **QUICK).html)
    assert "6 lists of 200 items, ranked by 't', largest absolute value first" in prose
    assert "An item that a list lacked counted as not assessed by it." in prose


def test_nothing_is_shuffled_or_fitted_twice(monkeypatch):
    from ranktool.commands.null import run
    from ranktool.engine.signal import model

    calls = []
    for module, name in (run, "random_list_null"), (model, "fit_ep"):

        def counted(*arguments, _own=getattr(module, name), _name=name, **keywords):  # noqa: B008
            calls.append(_name)
            return _own(*arguments, **keywords)

        monkeypatch.setattr(module, name, counted)
    assert ranktool.report(slope(20, 5), best="high", **QUICK).failures == ()
    assert sorted(calls) == ["fit_ep", "random_list_null"]
