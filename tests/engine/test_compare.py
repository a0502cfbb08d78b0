import itertools
import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.spatial import distance

import ranktool
from ranktool.engine import compare as engine
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from tests.strategies import mixed_rankings

TOY = {"L1": list("abc"), "L2": list("bad"), "L3": list("cabe")}


def literal_measures(data, a, b, unlisted_next):
    """One pair's measures from their definitions, with every item and pair of items spelt out."""
    first = with_unseen(data)[0][[a, b]]
    both = (first > 0).all(axis=0)
    named, items = (first <= data.listed[[a, b], None])[:, both], both.sum()
    if items < 2:
        return dict.fromkeys(engine.MEASURES, np.nan) | {"items": items}
    values = ranks = stats.rankdata(first[:, both], axis=1)
    if data.scores is not None and named.all():
        values = data.scores[np.flatnonzero(both)][:, [a, b]].T
    signs = np.sign([x - y for x, y in itertools.combinations(ranks.T, 2)]).T
    lengths, shared = named.sum(axis=1), named.all(axis=0).sum()
    expected, is_varied = lengths.prod() / items, signs.any(axis=1).all()
    next_ranks = np.where(named, ranks, lengths[:, None] + 1)[:, named.any(axis=0)]
    footrule = distance.cityblock(*(next_ranks if unlisted_next else ranks))
    room, is_tested = lengths.min() - expected, lengths.min() > 0 and lengths.max() < items
    tail = sum(
        math.comb(lengths[0], k) * math.comb(items - lengths[0], lengths[1] - k)
        for k in range(shared, lengths.min() + 1)
    ) / math.comb(items, lengths[1])
    return {
        "pearson": np.corrcoef(values)[0, 1] if is_varied else np.nan,
        "spearman": np.corrcoef(ranks)[0, 1] if is_varied else np.nan,
        "kendall": stats.kendalltau(*ranks)[0],
        "kendall_distance": distance.cityblock(*signs) / 2,
        "footrule": footrule,
        "footrule_normalised": footrule / (items**2 / 2),
        "euclidean": distance.euclidean(*values),
        "items": items,
        "kendall_top_k": ((1 - signs.prod(axis=0)) / 2).mean(),
        "shared": shared,
        "shared_expected": expected,
        "excess_overlap": (shared - expected) / room if room else np.nan,
        "shared_log10_p": -np.log10(tail) if is_tested else np.nan,
    }


@given(mixed_rankings(lists=3), st.booleans(), st.booleans())
def test_every_pair_against_the_literal_definitions(data, unlisted_next, has_scores):
    if has_scores:
        scores = np.where(data.ranked, np.log(data.mid_ranks), np.nan)
        data = replace(data, scores=scores, best=("low",) * 3)
    matrices = engine.compare(data, unlisted_next=unlisted_next)
    for a, b in (0, 0), (0, 1), (2, 0), (1, 2):
        found = {name: matrix[a, b] for name, matrix in matrices.items()}
        expected = literal_measures(data, a, b, unlisted_next)
        assert found == pytest.approx(expected, abs=1e-12, nan_ok=True)


def test_batches_are_counted_and_change_nothing(monkeypatch):
    data, counts = Rankings.from_keys(np.random.default_rng(0).random((9, 4))), []
    monkeypatch.setattr(engine, "_CELLS_A_BATCH", 40)
    replicator = Replicator(progress=lambda *count: counts.append(count))
    np.testing.assert_equal(engine.compare(data, replicates=replicator), engine.compare(data))
    assert counts == [("pairs", done, 10) for done in (0, 4, 8, 10)]


def test_tiny_scores_are_correlated_and_infinite_ones_give_way_to_ranks():
    scores = np.random.default_rng(0).random((20, 3))
    expected = stats.pearsonr(*scores.T[:2])[0]
    scores *= 1e-250
    scores[0, 2] = np.inf
    found = engine.compare(replace(Rankings.from_keys(scores), scores=scores, best=("low",) * 3))
    assert found["pearson"][0, 1:] == pytest.approx([expected, found["spearman"][0, 2]])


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
    row = ranktool.compare(Rankings.from_keys(keys)).table.iloc[0]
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
    result = ranktool.compare(data)
    assert result.table.spearman.tolist() == pytest.approx([0.8, -1, -0.8])
    assert result.summary["spearman_quartiles"] == pytest.approx([0.8, 1])
    assert result.tables["copies"].same_as.value_counts().tolist() == [1000, 1000, 100]


def test_a_few_shared_items_decide_nothing():
    board = pd.DataFrame({"a": np.arange(12.0), "b": np.arange(12.0) ** 2 % 131}, [*"ABCDEFGHIJKL"])
    board["c"] = [3, 1, 2, 0, 7, 4, 11, 5, 6, 10, 8, 9]
    without = ranktool.compare(board, best="high")
    board["tiny"] = pd.Series({"A": 2.0, "F": 1.0, "K": 0.0})
    result = ranktool.compare(board, best="high")
    assert result.summary == without.summary
    assert np.isnan(result.likeness[3]).all()
    assert result.table.query("list_a == 'a' and list_b == 'tiny'").spearman.item() == -1
    full = ranktool.compare({"x": [*"abcd"], "y": [*"acbd"]})
    assert full.summary["median_spearman"] == pytest.approx(0.8)


def test_the_fewest_lists_are_the_precise_ones_that_cover_the_items():
    rng = np.random.default_rng(0)
    scores = rng.normal(size=(60, 1)) + rng.normal(size=(60, 10)) * [0.05, 0.2, *[1.0] * 8]
    scores[10:, 0] = np.nan
    lists = ["narrow", "precise", *"abcdefgh"]
    result = ranktool.compare(ranktool.Rankings.from_keys(scores, lists=lists), fewest=True)
    assert result.tables["fewest"].list[0] == "precise"
    assert result.summary["fewest"]["lists"] == ["precise"]


def test_among_many_unrelated_lists_a_lucky_one_fails_on_held_out_items():
    scores = np.random.default_rng(0).normal(size=(20, 300))
    first = ranktool.compare(ranktool.Rankings.from_keys(scores), fewest=True).tables["fewest"]
    assert first.agreement[0] > 0.5
    assert abs(first.held_out[0]) < 0.25


def test_zeros_at_the_bottom_are_a_cut_and_still_scores():
    rng = np.random.default_rng(0)
    sizes = (rng.normal(size=(300, 1)) + rng.normal(size=(300, 2)) - 1.5).clip(0)
    a, b = sizes.T
    row = ranktool.compare(sizes, best="high").table.iloc[0]
    assert row.shared == ((a > 0) & (b > 0)).sum()
    expected = stats.pearsonr(a, b)[0], distance.euclidean(a, b), stats.kendalltau(a, b)[0]
    assert [row.pearson, row.euclidean, row.kendall] == pytest.approx(expected)
    curve = ranktool.sra(sizes, best="high").table
    assert len(curve) == (sizes > 0).sum(axis=0).max()
    filled = ranktool.sra(sizes, best="high", fills=2000, depth=300).table
    assert curve.sra.tolist() == pytest.approx(filled.sra[: len(curve)].tolist(), rel=0.02)
