"""More copies of a unanimous list never make an answer less sure."""

import numpy as np
import pytest

import ranktool
from tests.properties.lists import CONSENSUS, by_row, impute, null, read, unanimous, with_gaps

ITEMS = 12
COPIES = 3, 6, 20, 200
LISTS = [read(unanimous(ITEMS, copies)) for copies in COPIES]
IN_ORDER = np.arange(1, ITEMS + 1)


def never_rises(values):
    return (np.diff(values, axis=0) <= 1e-12).all()


@pytest.mark.parametrize("lists", LISTS, ids=COPIES)
def test_the_agreement_is_perfect(lists):
    assert (ranktool.sra(lists).table.sra == 0).all()
    assert null(lists).summary["p_any"] == 0.01
    np.testing.assert_allclose(ranktool.overlap(lists).table.shared, IN_ORDER)
    np.testing.assert_allclose(ranktool.compare(lists).table[["spearman", "kendall"]], 1)


@pytest.mark.parametrize("name", CONSENSUS)
def test_the_consensus_is_the_list(name):
    ranks = np.array([by_row(CONSENSUS[name](lists), "rank") for lists in LISTS])
    assert never_rises(-ranks)  # a tie may only be resolved
    assert never_rises(-ranks.T)
    assert (ranks[:, 0] < ranks[:, 1]).all()
    if name != "rra":  # whose p-values reach 1, and so tie, at the foot
        assert (ranks == IN_ORDER).all()


@pytest.mark.parametrize("name", ["rra", "rank-product"])
def test_the_p_values_of_the_top_fall(name):
    assert never_rises([by_row(CONSENSUS[name](lists), "p_value")[:3] for lists in LISTS])


@pytest.mark.parametrize("test", ["wilcoxon", "sign", "nemenyi"])
def test_the_p_values_of_the_pairs_fall(test):
    results = [ranktool.contrast(lists, test=test, jobs=1) for lists in LISTS[1:]]
    assert never_rises([result.table.p_adjusted for result in results])
    assert never_rises([result.summary["p_value"] for result in results])
    assert results[-1].summary["pairs_differing"] > results[0].summary["pairs_differing"]


def test_the_errors_of_the_signal_do_not_grow():
    assert never_rises([by_row(ranktool.signal(lists), "se").mean() for lists in LISTS])


def test_imputing_keeps_the_order_and_its_errors_do_not_grow():
    results = [impute(read(with_gaps(unanimous(ITEMS, copies)))) for copies in COPIES]
    assert all((by_row(result, "rank") == IN_ORDER).all() for result in results)
    assert never_rises([by_row(result, "se").mean() for result in results])
