"""The aggregators that sum over the lists that hold an item."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

import ranktool
from ranktool.engine.aggregate import maic
from tests.engine.test_aggregate import TOY, by_item, engine
from tests.strategies import rankings


def lists_of(*lists, categories=None):
    """Each list is a string of items, best first. Spaces part tied groups, if it has any."""
    groups = [text.split() if " " in text else list(text) for text in lists]
    keys = pd.DataFrame(
        [{item: place for place, tie in enumerate(ties) for item in tie} for ties in groups]
    ).T
    data = ranktool.Rankings.from_keys(
        keys.to_numpy(float), items=list(keys.index), below=keys.isna().to_numpy()
    )
    return replace(data, categories=categories and tuple(categories))


def test_rrf_against_ranx():
    expected = [0.048652, 0.048395, 0.032266, 0.015873, 0.015625]
    assert_allclose(by_item(ranktool.aggregate(TOY, method="rrf")), expected, atol=5.1e-7, rtol=0)


def test_rrf_gives_ties_their_mid_rank_and_absence_nothing():
    scores = by_item(engine(lists_of("a bc", "cd "), method="rrf", rrf_k=0))
    assert_allclose(scores, [1, 1 / 2.5, 1 / 2.5 + 1 / 1.5, 1 / 1.5])
    below, unknown = (
        ranktool.aggregate(TOY, method="rrf", missing=m) for m in ("below", "unknown")
    )
    pd.testing.assert_frame_equal(below.table, unknown.table)
    assert "gains nothing" in unknown.notes[-1]


def test_in_rrf_a_weight_of_two_is_the_list_twice():
    weighted = ranktool.aggregate(TOY, method="rrf", weights={"L1": 1, "L2": 1, "L3": 2})
    repeated = ranktool.aggregate(TOY | {"L4": TOY["L3"]}, method="rrf")
    assert_allclose(by_item(weighted), by_item(repeated))


def test_maic_on_unranked_lists_against_pymaic():
    result = engine(lists_of("abc ", "ad ", "abe ", "bf ", categories="XXYZ"), method="maic")
    scores = by_item(result)
    assert_allclose(scores, [3.9784, 5.9676, 1.9892, 1.6770, 1.9892, 1.9892], atol=5.1e-5, rtol=0)
    lists = result.tables["lists"]
    assert lists.category.tolist() == list("XXYZ")
    assert_allclose(lists.weight**2, [scores[list(s)].mean() for s in ("abc", "ad", "abe", "bf")])


def test_maic_on_ranked_lists_against_pymaic():
    """In its first two rounds pymaic's solver stops at a worse fit, which moves the fifth digit."""
    result = engine(lists_of("abcdef", "ad ", "bagch", "bf ", categories="XXYZ"), method="maic")
    expected = [4.8142, 7.4853, 4.3803, 2.1715, 2.1055, 4.4795, 2.2569, 2.0438]
    assert_allclose(by_item(result), expected, rtol=5e-5)


@pytest.mark.filterwarnings("ignore::scipy.optimize.OptimizeWarning")
@pytest.mark.parametrize("length", [2, 3, 6, 40, 500])
def test_the_falling_curve_fits_no_worse_than_scipy(length):
    r = np.arange(length)
    scores = 2 + np.random.default_rng(length).exponential(1 + 9 * np.exp(-5 * r / length))
    y, sigma = np.sqrt(scores.cumsum() / (r + 1)), length - r

    def curve(r, a, b, c, d):
        return a * np.exp(-b * r) - c * r + d

    fit, _ = curve_fit(curve, r, y, [3, 0.01, 1e-4, y[-1]], sigma, bounds=(0, np.inf), maxfev=9999)
    ours = maic.falling_curve(y)
    assert (np.diff(ours) < 0).all()
    ours, scipys = (np.linalg.norm((fitted - y) / sigma) for fitted in (ours, curve(r, *fit)))
    assert ours <= scipys * 1.0001 + 1e-7


def test_in_maic_a_copy_adds_nothing_within_a_category_and_counts_outside_it():
    def scores(*more, categories):
        data = lists_of("abcd", "b ce", *more, categories=categories)
        return by_item(engine(data, method="maic"))

    assert_allclose(scores("abcd", categories="XYX"), scores(categories="XY"))
    assert_allclose(scores("abcd", categories="XYZ"), scores("abcd", categories=None))
    # Five identical sets: a weight w gives scores 5w, and so w settles at 5.
    result = engine(lists_of(*["ab "] * 5), method="maic")
    assert_allclose(result.tables["lists"].weight, 5, atol=0.01)


def test_in_maic_tied_items_share_their_credit():
    ranks = by_item(engine(lists_of("a bc d e", "a bc ", "e "), method="maic"), "rank")
    assert ranks["a"] < ranks["b"] == ranks["c"] < ranks["d"]


def test_maic_says_when_it_has_not_settled(monkeypatch):
    monkeypatch.setattr(maic, "_MOST_ROUNDS", 2)
    assert "before it settled" in " ".join(ranktool.aggregate(TOY, method="maic").warnings)


@given(rankings(unseen=(0, 3)), st.sampled_from(["rrf", "maic"]))
def test_an_item_scores_above_zero_exactly_when_a_list_ranks_it(data, method):
    table = engine(data, method=method).table
    assert ((table.score > 0) == (table.lists > 0)).all()
    assert np.isfinite(table.score).all()


def test_maic_finds_the_known_host_genes_of_coronaviruses(outside):
    folder = outside / "known" / "sars"
    rows = pd.read_csv(folder / "lists.tsv", sep="\t").fillna({"rank": 1})
    known = pd.read_csv(folder / "truth.tsv", sep="\t").item
    ranks = rows.pivot(index="item", columns="list", values="rank")
    data = ranktool.Rankings.from_keys(
        ranks.to_numpy(), items=list(ranks.index), below=ranks.isna().to_numpy(), total=20_000
    )
    hits = engine(data, method="maic").table.item[:1000].isin(known).to_numpy()
    assert (hits.cumsum() / np.arange(1, 1001))[hits].sum() / len(known) >= 0.155
