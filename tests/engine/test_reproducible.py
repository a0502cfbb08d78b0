import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import stats

import ranktool
from benchmarks.simulated import random_rankings, random_tops
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.reproducible import Entering, Places, forward_stop, reproducibility
from ranktool.rankings import Rankings
from tests.conftest import SAMPLES
from tests.strategies import KINDS, rankings, reordered

GOLUB = SAMPLES / "golub_ranks.tsv"
BAR = 1e-9  # an ε that stands for the bar of `lists_beyond_chance`


def engine(data, epsilon=0):
    definition = Definition("sd", epsilon, data.total)
    return reproducibility(data, definition, 0.1, np.random.default_rng(0))


def unrelated(kind, rng, lists):
    if kind == "tops":
        return random_tops(rng, 3000, rng.integers(100, 400, lists))
    if kind == "three levels":
        return Rankings.from_keys(rng.integers(3, size=(1000, lists)))
    if kind == "sets":
        keys = rng.random((2000, lists))
        return Rankings.from_keys(np.ones_like(keys), below=keys > rng.uniform(0.1, 0.3, lists))
    return random_rankings(rng, 1000, lists, kind)


@pytest.mark.parametrize(("lists", "epsilon"), [(2, 0), (6, 0), (6, 0.2), (20, BAR)])
@pytest.mark.parametrize("kind", [*KINDS, "tops", "three levels", "sets"])
def test_chance_items_have_valid_p_values_and_terms_of_mean_one(kind, lists, epsilon):
    rng = np.random.default_rng(0)
    data = unrelated(kind, rng, lists)
    places = Places(data)
    needed = np.full(len(data.items), Definition("sd", epsilon, 0).lists_to_enter(lists))
    if epsilon is BAR:
        needed = places.lists_beyond_chance()
    entering = Entering(places, needed, data.total)
    rows = entering.rows[:600]
    block = places.below(rows, entering.depths[:600], needed[rows])
    terms, p = block.forward_stop_terms(np.zeros(1), rng), block.p_values(np.zeros(1))
    assert abs(terms.mean() - 1) < 3.5 / np.sqrt(len(terms))  # a term's SD is at most 1
    for level in 0.01, 0.1, 0.5:
        assert (p <= level).sum() <= stats.binom.ppf(0.9995, len(p), level)


def test_p_values_of_full_lists_are_fishers_on_the_other_ranks():
    data = random_rankings(np.random.default_rng(0), 50, 4)
    best, *others = np.sort(data.first).T
    shares = (np.array(others) - best + 1) / (50 - best + 1)
    assert_allclose(engine(data).p_values, stats.combine_pvalues(shares, axis=0).pvalue)


def test_an_item_in_a_few_of_many_short_lists_has_a_small_p():
    keys = np.full((601, 30), np.inf)
    keys[np.arange(600), np.arange(600) // 20] = np.arange(600) % 20 + 2
    keys[600, :3] = 1
    p = engine(Rankings.from_keys(keys, below=np.isinf(keys), total=20_000)).p_values
    assert stats.binom.sf(1, 29, 1 / 20_000) < p[600] < 0.001
    assert (p[:600] == 1).all()


def test_forward_stop_takes_the_last_whole_depth_within_the_rate():
    entries = np.array([1, 1, 2, 3, 3, 5, 6, 6.0])
    assert forward_stop(entries, np.array([0.3, 0, 0.1, 0, 0, 0.15, 0, 1]), 0.1) == 6
    assert forward_stop(entries, np.array([0, 1, 0, 0, 0, 0, 0, 0]), 0.1) == 1
    assert forward_stop(entries, np.full(8, 0.05), 0.1) is None


@given(rankings(items=(2, 20), unseen=(0, 5)))
def test_order_of_rows_and_lists_changes_nothing(data):
    other = reordered(data)
    a, b = engine(data), engine(other)
    assert a.failure == b.failure
    assert_allclose(a.p_values, pd.Series(b.p_values, other.items)[data.items])


def test_planted_items_are_found_at_the_rate():
    found = []
    for seed in range(12):
        keys = np.random.default_rng(seed).normal(size=(1000, 3))
        keys[:50] -= 3
        data = Rankings.from_keys(keys)
        chosen = data.first.min(axis=1) < engine(data).failure
        found.append([chosen[:50].sum(), chosen[50:].sum() / chosen.sum()])
    true, false_share = np.mean(found, axis=0)
    assert true > 38
    assert 0.03 < false_share < 0.12


def test_golub_whatever_the_seed_and_whatever_the_rules():
    result = ranktool.changepoint(GOLUB, rule="fdr", seed=1)
    assert result.table[["depth", "items"]].to_numpy().tolist() == [[127, 228]]
    assert "if the lists are independent" in result.finding
    items, every = result.tables["items"], result.tables["p_values"].set_index("item")
    assert_allclose(items.p_value, every.p_value[items.item])
    assert_allclose(every.q_value, stats.false_discovery_control(every.p_value))
    default = ranktool.changepoint(GOLUB, permutations=19)
    assert default.table.rule.tolist() == ["jump", "null"]
    assert default.summary["fdr"] == result.summary["fdr"]
    assert "down to depth 126 (228 items)" in default.finding
    assert ranktool.changepoint(GOLUB, rule="fdr", fdr=0.01).table["items"][0] < 228


def test_lists_from_one_data_set_get_a_warning():
    result = ranktool.changepoint(
        SAMPLES / "golub_expression.tsv",
        outcome=SAMPLES / "golub_classes.tsv",
        ranker=["welch", "correlation"],
        rule="fdr",
        depth=20,
    )
    assert "not independent" in result.warnings[-1]


@pytest.mark.parametrize(("items", "is_suggested"), [(9, False), (200, True)])
def test_rra_is_suggested_only_among_many_items(items, is_suggested):
    names = [f"g{number}" for number in range(items)]
    lists = {"x": names, "y": names[::-1]}
    finding = ranktool.changepoint(lists, rule="fdr").finding
    assert "no depth is reproducible" in finding
    assert ("rra" in finding) == is_suggested
