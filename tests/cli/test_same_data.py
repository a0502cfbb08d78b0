"""Lists from one data set get what they can show, and no claim that needs separate data."""

import numpy as np
import pandas as pd
import pytest

import ranktool
from benchmarks.simulated import raw_data

DATA, NOISE = raw_data(0, samples=60, predictors=25, true=0, classes=True)
RESAMPLED = {"outcome": NOISE, "resample": "bootstrap", "times": 40, "jobs": 1}


@pytest.fixture(scope="module")
def made():
    return ranktool.rank(DATA, **RESAMPLED)


def share_data(headings, **options):
    keys = np.random.default_rng(0).random((12, len(headings)))
    table = pd.DataFrame(keys, [f"x{row}" for row in range(12)], headings)
    return ranktool.read_rankings(table, best="high", layout="wide", **options).share_data


@pytest.mark.parametrize(
    "headings",
    [
        ["boot1", "boot2"],
        ["Resample_7", "Resample_8"],
        ["coef.bootstrap.1", "coef.bootstrap.2"],
        ["Fold01", "Fold02"],
        ["welch", "elastic-net"],
        ["Welch", "elastic_net", "Random Forest", "PLSDA"],
        ["lasso_1", "lasso_2"],
    ],
)
def test_headings_show_the_origin_and_independent_denies_it(headings):
    assert share_data(headings)
    assert not share_data(headings, independent=True)


@pytest.mark.parametrize(
    "headings",
    [
        ["rep1", "rep2"],
        ["sample_1", "sample_2"],
        ["bootstrap", "jackknife"],
        ["reboot1", "reboot2"],
        ["COX1", "COX2"],
    ],
)
def test_other_headings_need_the_option(headings):
    assert not share_data(headings)
    assert share_data(headings, same_data=True)


def test_the_origin_survives_a_saved_table_that_pandas_reads(cli, tmp_path, made):
    made.table.to_csv(path := tmp_path / "ranks.tsv", sep="\t", index=False)
    assert pd.read_csv(path, sep="\t").shape == (25, 41)
    done = cli("changepoint", path, "--permutations", 19)
    assert "one data set" in done.stderr
    assert "fdr" not in done.stdout


def test_a_ranker_of_ones_own_keeps_the_origin():
    def spread(values, outcome):
        return values.std(axis=0)

    assert ranktool.read_rankings(ranktool.rank(DATA, ranker=spread, **RESAMPLED)).share_data


def test_a_ranker_named_like_a_summary_is_still_a_list():
    def mean_gap(values, outcome):
        return abs(outcome @ values)

    made = ranktool.rank(DATA, outcome=NOISE, ranker=["welch", "correlation", mean_gap])
    assert "mean_gap" in ranktool.read_rankings(made).lists


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("changepoint", {"rule": "fdr"}),
        ("contrast", {}),
        ("groups", {}),
        ("aggregate", {"method": "rra"}),
    ],
)
def test_tests_that_need_separate_data_are_refused(made, command, options):
    with pytest.raises(ranktool.InputError, match=r"separate data.*outcome="):
        getattr(ranktool, command)(made, **options)


def test_null_gives_no_verdict(made):
    result = ranktool.null(made, permutations=19, jobs=1)
    assert result.summary["significant_any"] is None
    assert "would agree even on noise" in result.finding
    assert "chance" not in result.finding
    figure = result.plot()
    titles = [figure.get_suptitle(), *(axes.get_title("left") for axes in figure.axes)]
    assert "p =" not in "".join(titles)


def test_the_plot_of_many_resamples_has_their_shares(made):
    spread, often = made.plot().axes
    ranks = made.table.set_index("item").loc[[one.get_text() for one in spread.get_yticklabels()]]
    top = int(often.containers[-1].get_label().split()[-1])
    np.testing.assert_allclose(often.containers[-1].datavalues, (ranks <= top).mean(axis=1))


def test_the_report_has_no_shortlist_pairs_or_camps(made):
    report = ranktool.report(made, jobs=1)
    assert report.tables["shortlist"].empty
    assert report.summary["left_out"].keys() == {"null", "changepoint", "contrast", "groups"}
    assert "outcome=" in report.finding


@pytest.mark.parametrize("ranker", [{}, {"ranker": "lasso", "penalty": 0.08}])
def test_intervals_and_shares_are_those_of_the_resamples(ranker):
    made = ranktool.rank(DATA, **RESAMPLED, **ranker)
    scores = made.tables["scores"].set_index("item")
    ranks = scores.rank(ascending=False)
    found = ranktool.bootstrap(made, top_k=5).table.set_index("item").loc[ranks.index]
    np.testing.assert_allclose(
        found[["rank_lower", "rank_upper"]].T, np.percentile(ranks, [2.5, 97.5], axis=1)
    )
    np.testing.assert_allclose(found.top_k_chance, (ranks <= 5).mean(axis=1))
    np.testing.assert_allclose(found.selected, (scores > 0).mean(axis=1))


def test_more_resamples_do_not_shrink_the_errors(made):
    fewer = ranktool.rank(DATA, **RESAMPLED | {"times": 10})
    few, many = (ranktool.signal(one).table.se.mean() for one in (fewer, made))
    assert many == pytest.approx(few, rel=0.15)
