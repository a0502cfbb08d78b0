"""The report on lists with effects, and its table of all the items."""

import re

import numpy as np
import pandas as pd
import pytest

import ranktool
from benchmarks.peers import SAMPLES
from tests.report.conftest import QUICK, saved, studies

RANKS = ["item", "rank", "rank_lower", "rank_upper", "q_value", "lists"]
SIGNS = ["lists_up", "lists_down"]
POOLED = ["effect", "effect_se", "effect_lower", "effect_upper", "i_squared"]


@pytest.fixture
def report_on(tmp_path, no_pictures):
    return lambda tables, **keywords: ranktool.report(saved(tables, tmp_path), **QUICK, **keywords)


def per_list(*kinds):
    return [f"{kind}:{name}" for name in studies() for kind in kinds]


def headline(report):
    text = re.search(r'<div id="headline">(.*?)</div>', report.html, re.S)[1]
    return " ".join(re.sub(r"<.*?>", "", text).replace("&#39;", "'").split())


def test_one_consensus_runs_from_the_rises_to_the_falls(report_on):
    tables = studies()
    report = report_on(tables)
    items, shortlist = report.tables["items"], report.tables["shortlist"]
    assert list(items) == [*RANKS, *SIGNS, *POOLED, *per_list("rank", "effect", "p")]
    by_gene = items.set_index("item")
    own = tables["study3"].set_index("gene")
    assert np.allclose(
        by_gene.loc[own.index, ["effect:study3", "p:study3"]], own[["logFC", "pvalue"]]
    )
    assert set(shortlist.direction) == {"up", "down"}
    rises = by_gene.effect[shortlist["item"]].to_numpy() > 0
    assert (rises == (shortlist.direction == "up")).all()
    assert shortlist["item"].isin(own.index[:60]).sum() >= 50
    assert "Every list replicates the others." in headline(report)


def test_without_errors_nothing_is_pooled_and_the_page_says_why(report_on):
    report = report_on({name: table.drop(columns="SE") for name, table in studies().items()})
    assert list(report.tables["items"]) == [*RANKS, *SIGNS, *per_list("rank", "effect", "p")]
    assert "not pooled, because no standard errors" in report.html


def test_direction_any_has_one_end(report_on):
    report = report_on(studies(), direction="any")
    assert "direction" not in report.tables["shortlist"]
    assert "The surest falls" not in report.html


def test_columns_for_plain_lists_and_for_pairs(no_pictures):
    items = ranktool.report({"x": [*"abc"], "y": [*"acb"]}, **QUICK).tables["items"]
    assert list(items) == [*RANKS, "rank:x", "rank:y"]
    assert items.set_index("item")["rank:y"].to_dict() == {"a": 1, "c": 2, "b": 3}
    items = ranktool.report(SAMPLES / "teas.csv", **QUICK).tables["items"]
    assert {"item", "rank", "rating", "rating_lower", "games", "wins"} <= {*items}


def test_a_reversed_study_is_the_first_thing_said(report_on):
    tables = studies()
    tables["study2"]["logFC"] *= -1
    report = report_on(tables)
    assert headline(report).startswith("'study2' looks reversed.")
    assert "takes a reversed list as it is" in report.html


def test_a_study_of_noise_is_named_on_the_first_screen(report_on):
    tables = studies()
    tables["study2"]["gene"] = np.random.default_rng(0).permutation(tables["study2"].gene)
    assert "'study2' does not replicate the others." in headline(report_on(tables))


def test_tables_of_hits_pool_only_the_items_that_all_of_them_hold(report_on):
    hits = {
        name: table[table.pvalue < 0.05].rename(columns={"logFC": "log2FoldChange", "SE": "lfcSE"})
        for name, table in studies().items()
    }
    report = report_on(hits, total=400, missing="below")
    items = report.tables["items"]
    assert set(items["item"]) == set(pd.concat(hits).gene)
    assert (items.effect.notna() == (items.lists == 5)).all()
    assert items.effect.iloc[0] > 0 > items.effect.iloc[-1]
    assert set(report.tables["shortlist"].direction) == {"up", "down"}


def test_lists_with_one_end_say_that_the_other_is_lacking(report_on):
    rises = {name: table.assign(logFC=table.logFC.abs()) for name, table in studies().items()}
    assert "There are no falls to rank" in headline(report_on(rises))
    assert "to rank" not in headline(report_on(rises, direction="up"))


@pytest.mark.parametrize("plot_format", ["svg", "none"])
def test_the_figures_are_saved(cli, tmp_path, plot_format):
    quick = "--permutations", "39", "--resamples", "20", "--plot-format", plot_format
    cli("report", *saved(studies(), tmp_path), *quick, "--out", tmp_path / "out")
    figures = {path.name for path in (tmp_path / "out").glob("*.svg")}
    assert ({"report.svg", "report_margins.svg"} <= figures) == (plot_format == "svg")
    assert not [*(tmp_path / "out").glob("*.png")]
    assert "The black diamond" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
