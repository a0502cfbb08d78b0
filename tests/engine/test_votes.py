"""Copies, categories, excellent lists and camps."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ranktool
from benchmarks.simulated import correlation, noisy_lists
from ranktool.engine.distinct import distinct_lists
from ranktool.engine.signal.correlations import correlations_of
from ranktool.engine.signal.votes import votes_of
from ranktool.rankings import Rankings
from tests.strategies import reordered

FIVE = [1.2] * 5


def test_latent_correlations_see_through_cuts_ties_and_gaps():
    keys = noisy_lists(0, 20_000, [1] * 4)[0].first.astype(float)
    keys[:, 1] //= 7000
    keys[::2, 2] = np.nan
    found = correlations_of(Rankings.from_keys(keys, below=keys > [np.inf] * 3 + [500]))
    assert_allclose(found.latent[np.triu_indices(4, 1)], 0.5, atol=0.04)
    assert found.observed[0, 3] < 0.3


@pytest.mark.parametrize(
    ("noises", "copies", "top"),
    [
        (FIVE, [(0, 0.2)] * 2, None),
        (FIVE, [(0, 0.3)] * 9, None),
        (FIVE, [(0, 0.2), (1, 0), (1, 0)], None),
        (FIVE, [(0, 0.1)] * 2, 80),
        ([1.2, 1.2], [(0, 0.1)], None),
        ([0.3, 0.3, 2, 2, 2, 2], [(2, 0.2)] * 2, None),
    ],
)
def test_copies_change_neither_the_consensus_nor_its_errors(noises, copies, top):
    plain, copied = (
        ranktool.bootstrap(noisy_lists(0, 400, noises, some, top)[0]) for some in ((), copies)
    )
    assert correlation(copied.table, "signal", plain.table.set_index("item").signal) > 0.99
    assert copied.table.se.mean() == pytest.approx(plain.table.se.mean(), rel=0.05)
    expected = {f"list{len(noises) + 1 + k}": f"list{j + 1}" for k, (j, _) in enumerate(copies)}
    lists = copied.tables["lists"].set_index("list")
    assert lists.copy_of.dropna().to_dict() == copied.summary["copies"] == expected
    assert lists.votes.sum() == pytest.approx(len(noises))
    assert "share one vote" in " ".join(copied.warnings)


@pytest.mark.parametrize(
    ("items", "noises", "least"),
    [
        (1000, [0.3] * 2 + [2] * 4, 0.965),
        (150, [0.4] * 6 + [1e3] * 4, 0.98),
        (200, [0.1] * 2 + [1e3] * 4, 0.95),
    ],
)
def test_excellent_lists_are_not_taken_for_copies(items, noises, least):
    data, truth = noisy_lists(0, items, noises)
    result = ranktool.signal(data)
    assert result.summary["shared_votes"] == []
    assert correlation(result.table, "signal", truth) > least


def test_short_lists_of_a_few_outstanding_items_are_not_copies():
    for seed in range(5):
        rng = np.random.default_rng(seed)
        signal = 4 * rng.exponential(size=2000) * (rng.random(2000) < 0.05)
        keys = (rng.normal(size=(2000, 6)) - signal[:, None]).argsort(axis=0).argsort(axis=0)
        data = Rankings.from_keys(keys, below=keys >= [20, 20, 50, 100, 300, 1000])
        assert (votes_of(distinct_lists(data)).originals == -1).all()


def test_ballots_that_are_the_same_by_chance_keep_their_votes():
    result = ranktool.signal(noisy_lists(0, 8, [0.3] * 100)[0])
    assert result.summary["independent_votes"] == 100


def test_copies_of_a_list_are_no_agreement():
    data = noisy_lists(0, 100, [1e3] * 3, [(0, 0)] * 3)[0]
    assert "no more than chance" in " ".join(ranktool.signal(data).warnings)


def test_a_category_shares_one_vote():
    data = replace(noisy_lists(0, 50, [1] * 5)[0], categories=("a", "a", "a", "b", "c"))
    result = ranktool.signal(data, equal_noise=True)
    weights = result.tables["lists"].set_index("list").weight.sort_index()
    assert_allclose(weights, [1 / 9] * 3 + [1 / 3] * 2)
    assert (result.summary["shared_votes"], result.summary["copies"]) == (
        [["list1", "list2", "list3"]],
        {},
    )
    alone = ranktool.signal(replace(data, categories=("a",) * 5))
    assert "one category" in " ".join(alone.warnings)


def test_lists_of_a_category_that_cover_different_items_lose_nothing():
    keys = noisy_lists(0, 40, [1] * 3)[0].first[:, [0, 0, 1, 2]].astype(float)
    keys[:20, 0] = keys[20:, 1] = np.nan
    data = Rankings.from_keys(keys)
    apart, together = (
        ranktool.signal(replace(data, categories=names), equal_noise=True).table
        for names in (None, tuple("aabc"))
    )
    assert together.se.mean() == pytest.approx(apart.se.mean(), rel=0.03)


def test_copies_do_not_narrow_imputed_intervals():
    keys = noisy_lists(0, 60, FIVE)[0].first.astype(float)
    keys[np.random.default_rng(0).random(keys.shape) < 0.1] = np.nan
    plain, copied = (
        ranktool.impute(
            Rankings.from_keys(keys[:, lists]), imputations=5, resamples=50
        ).table.se.mean()
        for lists in ([0, 1, 2, 3, 4], [0, 0, 0, 0, 1, 2, 3, 4])
    )
    assert copied == pytest.approx(plain, rel=0.05)


def test_a_list_that_carries_the_consensus_is_named():
    result = ranktool.signal(noisy_lists(0, 500, [0.2, 1.5, 1.5, 1.5, 1.5])[0])
    assert result.summary["dominant_lists"] == ["list1"]
    assert "rests on 'list1'" in " ".join(result.warnings)
    assert ranktool.signal(noisy_lists(0, 500, FIVE)[0]).warnings == ()


@pytest.mark.parametrize("opposed", [True, False])
def test_camps_point_to_groups(opposed):
    larger, smaller = (
        noisy_lists(0, 60, [0.6] * 14)[0].first,
        noisy_lists(1, 60, [0.6] * 5)[0].first,
    )
    result = ranktool.signal(
        Rankings.from_keys(np.hstack([larger[:, :9], -larger[:, 9:] if opposed else smaller]))
    )
    said = " ".join(result.warnings)
    assert (result.summary["camps_suspected"], "groups" in said, "upside" in said) == (
        True,
        True,
        False,
    )
    assert result.summary["copies"] == {}


def test_votes_do_not_hang_on_the_order_of_the_lists():
    data = noisy_lists(0, 60, FIVE, [(0, 0), (0, 0.1), (1, 0.1)])[0]
    a, b = (ranktool.signal(one).tables["lists"] for one in (data, reordered(data)))
    pd.testing.assert_frame_equal(a, b, check_exact=True)


@pytest.mark.parametrize("seed", range(3))
def test_a_list_that_leans_to_a_trio_does_not_hide_its_shared_noise(seed):
    rng = np.random.default_rng(seed)
    # The loadings on the signal, and on what each of two labs shares.
    trios, leaning, others = [[0.3, 0.8, 0], [0, 0, 0.7]], [0.4, 0.5, 0], [0.25, 0, 0]
    loadings = np.repeat([*trios, leaning, others], [3, 3, 1, 5], axis=0)
    noise = rng.normal(size=(2000, 12)) * np.sqrt(1 - (loadings**2).sum(axis=1))
    keys = rng.normal(size=(2000, 3)) @ loadings.T + noise
    votes = votes_of(distinct_lists(Rankings.from_keys(keys)))
    assert votes.is_shared.sum() == 6
    assert votes.independent.sum() == 8
