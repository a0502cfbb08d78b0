import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from scipy import stats
from scipy.spatial import distance

import ranktool
from ranktool.commands.compare.options import CompareOptions
from ranktool.commands.compare.run import analyse as compare
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from tests.strategies import rankings

TOY = {"L1": list("abc"), "L2": list("bad"), "L3": list("cabe")}


@given(rankings(items=(3, 12), lists=(2, 2), unseen=(0, 4)))
def test_against_scipy_and_literal_pair_counts(data):
    first = with_unseen(data)[0]
    x, y = stats.rankdata(first[:, (first > 0).all(axis=0)], axis=1)
    assume(len(x) > 2 and x.std() and y.std())
    signs = [
        (np.sign(x[i] - x[j]), np.sign(y[i] - y[j]))
        for i, j in itertools.combinations(range(len(x)), 2)
    ]
    expected = {
        "pearson": stats.pearsonr(x, y)[0],
        "spearman": stats.spearmanr(x, y)[0],
        "kendall": stats.kendalltau(x, y)[0],
        "kendall_distance": sum(abs(a - b) / 2 for a, b in signs),
        "footrule": distance.cityblock(x, y),
        "footrule_normalised": distance.cityblock(x, y) / (len(x) ** 2 / 2),
        "euclidean": distance.euclidean(x, y),
        "items": len(x),
    }
    row = compare(data, CompareOptions()).table.iloc[0]
    assert row[list(expected)].to_dict() == pytest.approx(expected, abs=1e-12)


def test_scores_are_used_where_there_are_some():
    scores = np.random.default_rng(0).exponential(size=(30, 2))
    row = ranktool.compare(scores, best="high").table.iloc[0]
    assert (row.pearson, row.euclidean) == pytest.approx(
        (stats.pearsonr(*scores.T)[0], distance.euclidean(*scores.T))
    )


def test_the_thesis_example():
    row = ranktool.compare({"x": list("abc"), "y": list("acb")}).table.iloc[0]
    assert (row.spearman, row.kendall) == pytest.approx((0.5, 1 / 3))


def test_the_conventions_of_topklists():
    table = ranktool.compare({"top": list("abc")} | TOY, unlisted="next").table.query(
        "list_a == 'top'"
    )
    assert table.kendall_top_k.sum() == pytest.approx(0.6)
    assert table.footrule.tolist() == [0, 4, 4]


def test_an_outlier_is_named_and_strangers_have_no_measures():
    ranks = ranktool.simulate(items=50, lists=6, poor=1).table
    assert ranktool.compare(ranks).summary["least_alike"] == "list6"
    lists = {"x": list("abc"), "y": list("acb"), "z": list("de")}
    assert pd.isna(ranktool.compare(lists, missing="unknown").table.spearman).tolist() == [
        False,
        True,
        True,
    ]


def test_long_lists_against_scipy():
    keys = np.random.default_rng(0).integers(100, size=(500, 2))
    row = compare(Rankings.from_keys(keys), CompareOptions()).table.iloc[0]
    assert row.kendall == pytest.approx(stats.kendalltau(*keys.T)[0])


def test_short_lists_are_compared_by_what_they_share():
    lists = {"x": list("abcdef"), "y": list("abcgh"), "z": list("ijkl")}
    result = ranktool.compare(lists, total=1000, missing="below")
    row = result.table.iloc[0]
    assert (row.shared, row.shared_expected) == (3, 0.03)
    assert row.excess_overlap == pytest.approx(2.97 / 4.97)
    assert 10**-row.shared_log10_p == pytest.approx(stats.hypergeom.sf(2, 1000, 6, 5))
    assert (result.summary["pairs_above_chance"], result.summary["least_shared"]) == (1, "z")
    assert "'x' with 'y': they share 3 items" in result.finding


def test_thousands_of_lists_are_compared_once_for_each_kind():
    kinds = np.array([[1, 2, 3, 4], [2, 1, 3, 4], [4, 3, 2, 1]]).T
    data = Rankings.from_keys(np.repeat(kinds, [1000, 1000, 100], axis=1))
    result = compare(data, CompareOptions())
    assert result.table.spearman.tolist() == pytest.approx([0.8, -1, -0.8])
    assert result.summary["spearman_quartiles"] == pytest.approx([0.8, 1])
    assert result.tables["copies"].same_as.value_counts().tolist() == [1000, 1000, 100]
