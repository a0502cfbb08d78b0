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
from ranktool.engine.agreement.envelope import band_of
from ranktool.engine.agreement.shuffle import shuffled
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from tests.conftest import REFERENCE, SAMPLES
from tests.strategies import KINDS, rankings, reordered


def engine(data, seed=0, **options):
    return analyse(Lists(data), NullOptions(**options), Replicator(seed))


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
    band = band_of(curves, 0.9)
    assert band.p_global == (lengths <= lengths[0]).mean()
    assert_array_equal(band.envelope, curves[lengths >= np.sort(lengths)[::-1][35]].min(axis=0))
    assert_array_equal(band.p_value, (1 + (curves[1:] <= curves[0]).sum(axis=0)) / 40)
    assert_array_equal(
        [band.lower, band.median, band.upper], np.sort(curves[1:], axis=0)[[1, 19, 37]]
    )


def test_largest_deviation_against_its_formula():
    curves = np.random.default_rng(0).random((100, 7)) * np.arange(1, 8)
    largest = ((curves.mean(axis=0) - curves) / curves.std(axis=0)).max(axis=1)
    assert band_of(curves, 0.95).p_largest_deviation == (largest >= largest[0]).mean()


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
    p = [
        engine(each, seed, permutations=19, fills=2).summary["p_global"]
        for seed, each in enumerate(inputs)
    ]
    for level in 0.05, 0.5:
        low, high = binom.interval(0.999, len(p), level)
        assert low <= (np.array(p) <= level).sum() <= high


def test_ten_planted_items_are_found():
    keys = np.random.default_rng(0).random((1000, 5))
    keys[:10] -= 1
    assert engine(Rankings.from_keys(keys)).summary["p_global"] <= 0.01


@pytest.mark.parametrize("missing", [None, "unknown"])
def test_noise_that_lacks_the_same_genes_shows_nothing(missing):
    scores = np.random.default_rng(0).random((300, 4))
    scores[:30] = np.nan
    assert not ranktool.null(scores, best="low", missing=missing, permutations=99).summary[
        "significant"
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


def test_items_that_top_only_some_lists_get_a_warning():
    rng = np.random.default_rng(0)
    keys = rng.random((600, 12))
    keys[:60] -= rng.random((60, 12)) < 0.4
    result = engine(Rankings.from_keys(keys, below=keys > 0), permutations=99)
    assert not result.summary["significant"]
    assert 'method="rra"' in result.warnings[0]
