"""Rounding the scores to three digits barely moves an answer.

It moves a score by 0.005 at most, against noise of 0.5, so a hundredth of each scale is allowed.
"""

import numpy as np
import pytest
from hypothesis import given, settings

import ranktool
from benchmarks.simulated import rounded
from tests.properties.lists import CONSENSUS, SEEDS, by_row, impute, noisy, null, read, with_gaps

ITEMS = 300


def both(analysis, scores, **options):
    exact, coarse = read(scores), read(rounded(scores))
    return analysis(exact, **options), analysis(coarse, **options)


@settings(max_examples=2)
@given(SEEDS)
def test_the_agreement_of_the_lists(seed):
    scores = noisy(seed, ITEMS)
    assert read(rounded(scores)).tied.any()
    exact, coarse = both(ranktool.sra, scores, fills=50)
    assert np.abs(coarse.table.sra - exact.table.sra).mean() < 0.01 * exact.table.sra.mean()
    exact, coarse = both(null, scores)
    assert coarse.summary["p_any"] == exact.summary["p_any"] == 0.01
    np.testing.assert_allclose(coarse.table.shared_expected, exact.table.shared_expected)
    exact, coarse = both(ranktool.overlap, scores)
    assert np.abs(coarse.table.pair_overlap - exact.table.pair_overlap).mean() < 0.01
    exact, coarse = both(ranktool.compare, scores)
    columns = ["pearson", "spearman", "kendall", "footrule_normalised"]
    np.testing.assert_allclose(coarse.table[columns], exact.table[columns], atol=0.01)


@pytest.mark.parametrize("name", CONSENSUS)
def test_the_consensus(name):
    items = 30 if name == "cemc" else ITEMS
    exact, coarse = both(CONSENSUS[name], noisy(0, items))
    assert np.abs(by_row(coarse, "rank") - by_row(exact, "rank")).mean() < 0.01 * items


@pytest.mark.parametrize("analysis", [ranktool.signal, impute])
def test_the_signal_moves_far_less_than_its_error(analysis):
    exact, coarse = both(analysis, with_gaps(noisy(0, ITEMS)))
    moves = (by_row(coarse, "signal") - by_row(exact, "signal")) / by_row(exact, "se")
    assert np.abs(moves).mean() < 0.25  # `impute` also draws other donors
    assert by_row(coarse, "se").mean() == pytest.approx(by_row(exact, "se").mean(), rel=0.05)


@pytest.mark.parametrize("test", ["wilcoxon", "sign", "nemenyi"])
def test_the_pairs_that_differ(test):
    exact, coarse = both(ranktool.contrast, noisy(0, 20, lists=40), test=test, jobs=1)
    assert coarse.summary["kendall_w"] == pytest.approx(exact.summary["kendall_w"], abs=0.01)
    assert abs(coarse.summary["pairs_differing"] - exact.summary["pairs_differing"]) <= 2  # of 190
