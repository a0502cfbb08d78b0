"""`rank --choose`, and the ensemble."""

import itertools

import numpy as np
import pytest
from scipy.stats import norm, truncnorm
from sklearn.linear_model import Lasso

import ranktool
from benchmarks.simulated import noisy_lists, raw_data
from tests.cli.cases import RAW

PENALTIES = [0.001, 0.2, 1.5]


@pytest.fixture(scope="module")
def data():
    return raw_data(0, samples=80, predictors=40)


@pytest.fixture(scope="module")
def chosen(data):
    return ranktool.rank(data[0], outcome=data[1], choose={"penalty": PENALTIES}, times=8)


def test_the_rule_takes_the_steadiest_of_the_values_that_predict(chosen):
    table = chosen.tables["choice"]
    assert " ".join(table) == (
        "parameter value agreement agreement_se sra score score_se selected chosen"
    )
    best = table.loc[table["score"].idxmax()]
    rivals = table[table["score"] >= best["score"] - best["score_se"]]
    assert table.index[table["chosen"]].tolist() == [rivals["agreement"].idxmax()]
    assert chosen.summary["chosen"] == 0.2  # the others fit noise, or hardly anything
    assert table["selected"].is_monotonic_decreasing


def test_each_value_sees_the_resamples_that_it_would_see_alone(data, chosen):
    for penalty, row in zip(PENALTIES, chosen.tables["choice"].itertuples(), strict=True):
        alone = ranktool.rank(
            data[0], outcome=data[1], ranker="lasso", penalty=penalty, resample="bootstrap", times=8
        )
        assert row.selected == alone.tables["models"]["listed"].median()
        assert alone.table.equals(chosen.table) == row.chosen


def test_the_agreement_of_full_lists_is_their_overlap_beyond_chance(data):
    result = ranktool.rank(
        data[0], outcome=data[1], ranker="ridge", choose="penalty=0.1,10", times=5
    )
    tops = [set(np.flatnonzero(ranks <= 10)) for _, ranks in result.table.iloc[:, 1:].items()]
    shared = np.mean([len(a & b) for a, b in itertools.combinations(tops, 2)])
    [agreement] = result.tables["choice"].query("chosen")["agreement"]
    assert agreement == pytest.approx((shared - 2.5) / (10 - 2.5))  # a quarter of the 40


def test_a_grid_for_an_estimator_of_ones_own(data):
    result = ranktool.rank(
        data[0], outcome=data[1], ranker=Lasso(), choose={"alpha": PENALTIES}, times=8
    )
    assert (result.summary["parameter"], result.summary["chosen"]) == ("alpha", 0.2)


def test_an_outcome_of_pure_noise_gets_a_warning(data):
    noise = data[1].copy()
    noise[:] = np.random.default_rng(1).normal(size=len(noise))
    with pytest.warns(ranktool.RanktoolWarning) as caught:
        ranktool.rank(data[0], outcome=noise, choose="penalty=0.01,0.2", times=8)
    assert any("No value predicts" in str(one.message) for one in caught)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--choose mixing", "a name and its values"),
        ("--choose mixing=0.5", "two values or more"),
        ("--choose trees=1,2", "but not 'trees'"),
        ("--choose mixing=0.5,2", "--mixing"),
        ("--choose mixing=0.5,x", "--mixing"),
        ("--choose mixing=0.5,1 --ranker welch", "no mixing to choose"),
        ("--choose mixing=0.5,1 --mixing 0.2", "both given and to be chosen"),
    ],
)
def test_a_grid_that_cannot_be_used_is_refused(cli, options, cause):
    done = cli("rank", *RAW, *options.split())
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def test_the_ensemble_is_the_mean_normal_score_of_three_orders():
    lists, _ = noisy_lists(0, 60, [0.5, 1, 1, 2])
    table = ranktool.aggregate(lists, method="ensemble").table.set_index("item")
    members = {"signal": ranktool.signal(lists)} | {
        name: ranktool.aggregate(lists, method=name) for name in ("rrf", "geometric")
    }
    for name, member in members.items():
        assert member.table["rank"].tolist() == table[f"rank_{name}"][member.table["item"]].tolist()
    ranks = table[[f"rank_{name}" for name in members]]
    first, last = ranks.rank(method="min") - 1, ranks.rank(method="max")
    expected = truncnorm.mean(norm.isf(last / 60), norm.isf(first / 60)).mean(axis=1)
    assert table["score"].to_numpy() == pytest.approx(expected)


@pytest.mark.parametrize(("noise", "words"), [(0.001, "does not matter"), (30, "matters for")])
def test_the_ensemble_says_whether_the_method_matters(noise, words):
    lists, _ = noisy_lists(0, 2000, [noise] * 5)
    assert words in ranktool.aggregate(lists, method="ensemble").finding
