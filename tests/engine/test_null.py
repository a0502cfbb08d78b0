from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import binom, rankdata

import ranktool
from benchmarks.simulated import random_rankings, random_tops
from ranktool.commands.null.lists import Lists
from ranktool.commands.null.options import NullOptions
from ranktool.commands.null.run import analyse
from ranktool.engine.agreement.envelope import band_and_ranks, joint_bands
from ranktool.engine.agreement.null import shuffled
from ranktool.engine.agreement.shared_pairs import (
    expected_pairs,
    full_shared_pairs,
    shared_pairs,
)
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from tests.conftest import REFERENCE, SAMPLES
from tests.strategies import KINDS, rankings, reordered


def engine(data, seed=0, **options):
    return analyse(Lists(data, data), NullOptions(**options), Replicator(seed))


def test_golub_band_against_superranker():
    expected = pd.read_csv(REFERENCE / "golub_null_band.tsv", sep="\t")[["lower", "upper"]]
    result = ranktool.null(SAMPLES / "golub_ranks.tsv")
    found = result.table[["lower", "upper"]]
    assert len(found) == 3051
    assert_allclose(found[:3], expected[:3], rtol=0.1)
    assert_allclose(found[3:200], expected[3:], rtol=0.05)
    assert result.summary["p_global"] == result.summary["p_largest_deviation"] == 0.001


@given(st.integers(0, 999), st.sampled_from([3, 1000]), st.integers(1, 6))
def test_envelope_against_its_literal_steps(seed, values, depths):
    curves = np.random.default_rng(seed).integers(0, values, (40, depths)).astype(float)
    curves[curves == 2] = np.inf
    vectors = [tuple(sorted(row)) for row in rankdata(curves, axis=0)]
    lengths = rankdata([sum(other < each for other in vectors) for each in vectors])
    band, _ = band_and_ranks(curves, 0.9)
    assert band.p_global == (lengths <= lengths[0]).mean()
    assert_array_equal(band.envelope, curves[lengths >= np.sort(lengths)[::-1][35]].min(axis=0))
    assert_array_equal(band.p_value, (1 + (curves[1:] <= curves[0]).sum(axis=0)) / 40)
    assert_array_equal(
        [band.lower, band.median, band.upper], np.sort(curves[1:], axis=0)[[1, 19, 37]]
    )


def test_largest_deviation_against_its_formula():
    curves = np.random.default_rng(0).random((100, 7)) * np.arange(1, 8)
    largest = ((curves.mean(axis=0) - curves) / curves.std(axis=0)).max(axis=1)
    assert band_and_ranks(curves, 0.95)[0].p_largest_deviation == (largest >= largest[0]).mean()


@given(rankings(unseen=(0, 30)))
def test_a_shuffle_keeps_lengths_ties_and_gaps(data):
    before, after = with_unseen(data), with_unseen(shuffled(data, np.random.default_rng(0)))
    assert_array_equal(np.sort(before), np.sort(after))
    assert_array_equal(before[0] == 0, after[0] == 0)


@pytest.mark.parametrize("kind", [*KINDS, "tops"])
def test_level_holds_on_random_lists(kind):
    rng = np.random.default_rng(0)
    inputs = [
        random_tops(rng, 100, [5, 9, 12]) if kind == "tops" else random_rankings(rng, 15, 3, kind)
        for _ in range(100)
    ]
    summaries = [
        engine(data, seed, permutations=19, fills=2).summary for seed, data in enumerate(inputs)
    ]
    for name in "p_global", "p_shared", "p_any":
        for level in 0.05, 0.5:
            low, high = binom.interval(0.999, len(summaries), level)
            alarms = sum(summary[name] <= level for summary in summaries)
            assert alarms <= high
            assert alarms >= low or name == "p_shared"  # whose small counts are often tied


def test_ten_planted_items_are_found():
    keys = np.random.default_rng(0).random((1000, 5))
    keys[:10] -= 1
    assert engine(Rankings.from_keys(keys)).summary["p_global"] <= 0.01


@pytest.mark.parametrize("missing", [None, "unknown"])
def test_noise_that_lacks_the_same_genes_shows_nothing(missing):
    scores = np.random.default_rng(0).random((300, 4))
    scores[:30] = np.nan
    assert not ranktool.null(scores, best="low", missing=missing, permutations=99).summary[
        "significant_any"
    ]


def test_identical_lists_give_the_smallest_p_and_never_zero():
    result = ranktool.null(dict.fromkeys("xyz", tuple("abcdefghij")), permutations=99)
    assert result.summary["p_global"] == 0.01
    assert result.table.p_value.min() == 0.01


def test_reversed_lists_and_two_items_show_nothing():
    assert ranktool.null({"x": list("abcdefgh"), "y": list("hgfedcba")}).summary["p_global"] > 0.9
    p = ranktool.null({"x": list("ab"), "y": list("ab")}).summary["p_global"]
    assert p == pytest.approx(0.5, abs=0.05)


def test_too_few_permutations():
    with pytest.raises(ranktool.InputError, match="at least 99 are needed"):
        NullOptions(permutations=98, level=0.99)


def test_empty_sets_count_as_infinite():
    table = ranktool.null(SAMPLES / "golub_ranks.tsv", epsilon=0.5, depth=5, permutations=99).table
    assert table.p_value.tolist() == [1, 1, 0.01, 0.01, 0.01]
    assert table["median"].isna().all()


def test_deep_lists_are_tested_on_a_stated_grid():
    result = engine(random_rankings(np.random.default_rng(0), 8000, 2), permutations=19)
    depths = result.columns["depth"]
    assert (depths[4999], depths[-1]) == (5000, 8000)
    assert (depths[5000:] / depths[4999:-1]).max() < 1.0102
    assert "steps of 1%" in result.notes[0]


@given(rankings(unseen=(0, 30)))
def test_order_of_rows_and_lists_changes_nothing(data):
    a, b = (engine(each, permutations=19, fills=2).table for each in (data, reordered(data)))
    pd.testing.assert_frame_equal(a, b, rtol=1e-12)


def test_items_that_top_only_some_lists_are_partial_agreement():
    rng = np.random.default_rng(0)
    keys = rng.random((600, 12))
    keys[:60] -= rng.random((60, 12)) < 0.4
    result = engine(Rankings.from_keys(keys, below=keys > 0), permutations=99)
    summary = result.summary
    assert (summary["p_global"] <= 0.05, summary["significant_any"]) == (False, True)
    assert (summary["p_shared"], summary["p_any"], summary["shown_by"]) == (
        0.01,
        0.01,
        "shared_pairs",
    )
    assert "partial" in result.finding
    assert not result.warnings


def test_opposed_lists_disagree():
    result = engine(Rankings.from_keys(np.arange(40)[:, None] * [1, -1]), permutations=99)
    assert result.summary["shown_by"] is None
    assert result.finding.startswith("The lists disagree")


def test_the_cell_cycle_lists_agree_in_part(outside):
    summary = ranktool.null(
        outside / "cell_cycle_lists.tsv", total=6206, duplicates="best", permutations=199
    ).summary
    assert (summary["p_global"], summary["p_any"]) == (1, 0.005)


@given(st.integers(0, 999), st.sampled_from([3, 1000]))
def test_joint_envelope_against_its_literal_steps(seed, values):
    low, high = np.random.default_rng(seed).integers(0, values, (2, 40, 4)).astype(float)
    ranks = np.hstack([rankdata(low, axis=0) - 1, 4 * (rankdata(-high, axis=0) - 1)])
    vectors = [tuple(sorted(row)) for row in ranks]
    _, band, p_any = joint_bands(low, high, 0.9)
    assert p_any == sum(vector <= vectors[0] for vector in vectors) / 40
    assert_array_equal(band.p_value, (high >= high[0]).mean(axis=0))
    assert_array_equal([band.lower, band.upper], np.sort(high[1:], axis=0)[[1, 37]])


def test_the_one_item_below_a_cut_counts_alike_in_the_lists_and_by_chance():
    data = ranktool.read_rankings({"x": list("abc"), "y": list("abcd")}, missing="below", total=4)
    depths = np.arange(1, 5)
    assert_array_equal(shared_pairs(data, depths), depths)
    assert_allclose(expected_pairs(data, depths), depths**2 / 4)


@given(rankings(items=(2, 30), lists=(2, 6), unseen=(0, 3)))
def test_shared_pairs_against_a_sum_over_pairs_of_lists(data):
    depths = np.arange(1, data.total + 1)
    within = (depths[:, None, None] - data.first + 1) / (data.last - data.first + 1)
    held = within.clip(0, 1) * (data.ranked | data.is_full)
    pairs = list(combinations(range(len(data.lists)), 2))
    expected = sum((held[..., a] * held[..., b]).sum(axis=1) for a, b in pairs)
    assert_allclose(shared_pairs(data, depths), expected, atol=1e-8)
    assert_allclose(shared_pairs(data, depths[1::3]), expected[1::3], atol=1e-8)
    assessed = with_unseen(data)[0] > 0
    lengths = data.extent if data.is_full else data.listed
    chances = np.minimum(depths, lengths[:, None]) / data.extent[:, None]
    by_chance = sum((assessed[a] & assessed[b]).sum() * chances[a] * chances[b] for a, b in pairs)
    assert_allclose(expected_pairs(data, depths), by_chance)
    if data.is_full:
        assert_array_equal(full_shared_pairs(data.first.T[:, None], depths)[0], expected)


def test_very_long_lists_get_fewer_shuffles_unless_the_level_or_the_user_needs_more():
    def shuffles(items, **options):
        lists = Rankings.from_keys(np.arange(2.0 * items).reshape(items, 2))
        return NullOptions(**options).shuffles_of(lists)

    assert [shuffles(items) for items in (50_000, 100_000, 600_000)] == [999, 499, 99]
    assert shuffles(600_000, level=0.99) == shuffles(600_000, permutations=499) == 499
