"""The depth with an error rate, on lists whose depth anyone can see."""

import numpy as np
import pytest

import ranktool
from benchmarks.planted import evenly_spaced, noisy_tops, one_shared_item
from ranktool import Rankings
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.reproducible import reproducibility
from tests.properties.lists import read, unanimous


def by_fdr(lists):
    return ranktool.changepoint(lists, rule="fdr", fills=1, jobs=1)


def depth(lists):
    verdict = by_fdr(lists).summary["fdr"]
    return (verdict["depth"] - verdict["fails"]) * bool(verdict["items"])


@pytest.mark.parametrize(
    ("make", "sizes", "least"),
    [(evenly_spaced, (10, 100, 5000), 6), (noisy_tops, (3, 30, 300), 30)],
)
def test_more_lists_give_more_depth(make, sizes, least):
    depths = [depth(make(np.random.default_rng(0), lists)) for lists in sizes]
    assert depths == sorted(depths)
    assert depths[-1] >= least


@pytest.mark.parametrize("lists", [3, 8, 200])
@pytest.mark.parametrize("items", [8, 30])
def test_identical_lists_agree_throughout(lists, items):
    result = by_fdr(read(unanimous(items, lists)))
    assert f"throughout, to depth {items} ({items} items)" in result.finding
    assert result.tables["items"].entry_depth.tolist() == list(range(1, items + 1))


@pytest.mark.parametrize("copies", [1, 3, 50])
def test_lists_and_their_reverses_have_no_common_top(copies):
    scores = unanimous(30, copies).to_numpy()
    result = by_fdr(read(np.hstack([scores, -scores])))
    assert "No common top" in result.finding
    assert result.tables["items"].empty


def test_one_shared_item_earns_nothing_for_the_depths_below():
    depths = [depth(one_shared_item(np.random.default_rng(seed), 8)) for seed in range(20)]
    assert min(depths) == 1
    assert np.mean(1 - 1 / np.array(depths)) <= 0.1  # the share of the depth that is false


def test_the_report_gives_that_depth():
    lists = one_shared_item(np.random.default_rng(0), 8)
    assert ranktool.report(lists, resamples=20, permutations=99, jobs=1).summary["depth"] == 1


def test_a_shared_bottom_does_not_make_the_middle_a_top():
    found = []
    for seed in range(10):
        rng = np.random.default_rng(seed)
        keys = rng.normal(size=(500, 30)) + np.repeat([-2, 0, 2], [50, 300, 150])[:, None]
        result = reproducibility(Rankings.from_keys(keys), Definition("sd", 0, 500), 0.1, rng)
        chosen = result.entries < result.failure
        found.append([chosen[:50].sum(), chosen[50:].sum() / chosen.sum()])
    true, false_share = np.mean(found, axis=0)
    assert true > 49
    assert false_share < 0.1


@pytest.mark.parametrize("lists", [12, 50, 400])
def test_a_common_top_in_any_order_has_its_own_length_as_depth(lists):
    rng = np.random.default_rng(0)
    orders = {
        f"list{j}": [f"i{i}" for i in (*rng.permutation(20), *(20 + rng.permutation(180)))]
        for j in range(lists)
    }
    found = ranktool.changepoint(orders, rule="fdr").summary["fdr"]
    assert 20 <= found["depth"] - 1 == found["items"] <= 25
