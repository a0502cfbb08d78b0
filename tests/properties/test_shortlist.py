"""The shortlist and the verdict, on lists whose answer anyone can see, and on real noise."""

import numpy as np
import pandas as pd
import pytest

import ranktool
from benchmarks import known
from benchmarks.noise import noisy_items, yeast_studies
from benchmarks.planted import KINDS, cut_off, one_shared_item
from benchmarks.simulated import raw_data
from ranktool import Rankings
from tests.properties.lists import read, unanimous


def by_fdr(lists, permutations=39, **options):
    return ranktool.changepoint(lists, rule="fdr", permutations=permutations, jobs=1, **options)


def chosen(lists, **options):
    return by_fdr(lists, **options).tables["items"].item.tolist()


def true_and_false(items, planted):
    true = sum(int(item.removeprefix("item")) <= planted for item in items)
    return true, len(items) - true


def planted(seed, lists, items=1000, true=50, shift=3.5):
    keys = np.random.default_rng(seed).normal(size=(items, lists))
    keys[:true] -= shift
    return keys


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_the_top_of_the_signal_and_holds_the_planted_items(kind):
    lists = KINDS[kind](planted(0, 5), np.random.default_rng(0))
    items = chosen(lists)
    assert items == ranktool.signal(lists).table.item[: len(items)].tolist()
    true, false = true_and_false(items, 50)
    assert true >= 45
    assert false <= 0.15 * len(items)


def test_the_table_holds_the_finding():
    result = ranktool.changepoint(Rankings.from_keys(planted(1, 4)), permutations=39, jobs=1)
    assert result.table.rule.tolist() == ["fdr", "jump", "null"]
    size, q = result.table["items"][0], result.tables["p_values"].q_value
    assert 48 <= size <= 55
    assert result.finding.startswith(f"The shortlist is the first {size} items")
    assert q.is_monotonic_increasing
    assert q[size - 1] <= 0.1 < q[size]


def test_a_lower_rate_cuts_at_the_same_q_values():
    lists = Rankings.from_keys(planted(2, 3, shift=2.5))
    q = by_fdr(lists).tables["p_values"].q_value
    assert 0 < len(chosen(lists, fdr=0.01)) == (q <= 0.01).sum() < (q <= 0.1).sum()


def test_both_ends_share_one_rate():
    keys = planted(3, 4, true=30, shift=4)
    keys[-20:] += 4
    top, bottom = by_fdr(Rankings.from_keys(keys), ends="both").shortlist.ends
    assert 30 <= len(top) <= 34
    assert 20 <= len(bottom) <= 24


@pytest.mark.parametrize("copies", [1, 3, 50])
def test_lists_and_their_reverses_have_none(copies):
    scores = unanimous(30, copies).to_numpy()
    assert chosen(read(np.hstack([scores, -scores])), independent=True) == []


def test_one_shared_item_earns_nothing_for_those_below():
    sizes = np.array(
        [
            len(chosen(one_shared_item(np.random.default_rng(seed), 8), permutations=999))
            for seed in range(20)
        ]
    )
    assert sizes.min() == 1
    assert np.mean(1 - 1 / sizes) <= 0.1  # the false share


def test_a_shared_bottom_does_not_make_the_middle_a_top():
    keys = planted(4, 30, shift=2)
    keys[-300:] += 2
    true, false = true_and_false(chosen(Rankings.from_keys(keys)), 50)
    assert true == 50
    assert false <= 10


@pytest.mark.parametrize("lists", [12, 400])
def test_a_common_top_in_any_order_is_the_shortlist(lists):
    rng = np.random.default_rng(0)
    orders = {
        f"list{j}": [f"item{i + 1}" for i in (*rng.permutation(20), *(20 + rng.permutation(180)))]
        for j in range(lists)
    }
    true, false = true_and_false(chosen(orders), 20)
    assert true == 20
    assert false <= 3


def test_items_that_are_merely_noisy_are_no_agreement():
    results = [
        by_fdr(Rankings.from_keys(noisy_items(np.random.default_rng(seed), 4)))
        for seed in range(10)
    ]
    assert sum(result.summary["p_any"] <= 0.05 for result in results) <= 1
    assert sum(result.summary["fdr"]["items"] > 0 for result in results) <= 1
    assert "merely noisy" in results[0].finding


@pytest.mark.parametrize("sharing", [6, 3])
def test_agreement_is_still_found_among_noisy_items(sharing):
    keys = noisy_items(np.random.default_rng(0), 6)
    keys[:100, :sharing] -= 5
    assert ranktool.null(Rankings.from_keys(keys), permutations=39, jobs=1).summary[
        "significant_any"
    ]


def test_one_list_that_is_upside_down_does_not_hide_the_agreement():
    keys = planted(5, 5) * [1, 1, 1, 1, -1]
    assert ranktool.null(Rankings.from_keys(keys), permutations=39, jobs=1).summary[
        "significant_any"
    ]


def test_with_an_outcome_the_true_predictors_are_found_and_noise_is_not():
    options = {"resample": "bootstrap", "times": 5}
    data, outcome = raw_data(0, samples=120, predictors=100, true=0)
    assert chosen(data, outcome=outcome, **options) == []
    outcome = outcome + 1.5 * data.iloc[:, :4].sum(axis=1)
    assert set(data.columns[:4]) <= set(items := chosen(data, outcome=outcome, **options))
    assert len(items) <= 6


def test_six_studies_of_real_noise_seldom_agree(outside):
    sets = [yeast_studies(outside, np.random.default_rng(seed), 6) for seed in range(12)]
    assert sum(by_fdr(Rankings.from_keys(keys)).summary["p_any"] <= 0.05 for keys in sets) <= 3


def test_the_obesity_studies_have_their_leaders(outside):
    rises = chosen(sorted(outside.glob("obesity/GSE*")), direction="up")
    assert len(rises) >= 80
    assert {"PALLD", "MMP9"} <= set(rises)


def test_the_models_of_a_patchy_board_are_in_the_true_upper_half(outside):
    _, (rows, truth) = known.tasks_in(outside / "known" / "llm")
    models = chosen(known.rankings_of(rows, is_patchy=True))
    assert len(models) >= 7
    assert (pd.Series(truth)[models] <= len(truth) / 2).all()


def test_thousands_of_short_ballots_have_their_favourites():
    rng = np.random.default_rng(0)
    keys = rng.normal(size=(5, 8000)) - np.array([[0.2], [0.2], [0], [0], [0]])
    ballots = cut_off(keys, rng, (1, 6))
    assert sorted(chosen(ballots)) == ["item1", "item2"]
