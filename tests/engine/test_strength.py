from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ranktool
from benchmarks.simulated import random_rankings, raw_data
from ranktool import Rankings
from ranktool.engine.agreement.strength import strength_of

NAMES = [f"g{number}" for number in range(1000)]


def sharing(count):
    """Two lists that share their first `count` items, and no more of their top 100."""
    return {"a": NAMES, "b": NAMES[:count] + NAMES[count:][::-1]}


@given(st.integers(0, 10**6), st.integers(4, 600), st.integers(2, 5))
def test_full_lists_give_the_literal_formula(seed, items, lists):
    rng = np.random.default_rng(seed)
    data = Rankings.from_keys(rng.normal(size=(items, 1)) + rng.normal(size=(items, lists)))
    found = strength_of(data, items)
    k = min(100, -(-items // 4))
    shared = np.mean([(a & b).sum() for a, b in combinations((data.first <= k).T, 2)])
    assert found == pytest.approx((shared - k * k / items) / (k - k * k / items))


@pytest.mark.parametrize("kind", ["full", "cut", "tied", "gaps"])
def test_copies_have_all_and_unrelated_lists_nothing(kind):
    data = random_rankings(np.random.default_rng(0), 2000, 12, kind)
    assert strength_of(data.take(lists=np.zeros(3, int)), 2000) == pytest.approx(1)
    assert strength_of(data, 2000) == pytest.approx(0, abs=0.01)


def test_cutting_lists_below_the_top_changes_nothing():
    tops = {name: order[:100] for name, order in sharing(55).items()}
    for lists in sharing(55), tops:
        assert strength_of(ranktool.read_rankings(lists, total=1000), 1000) == 0.5


def test_sets_are_compared_whole():
    sets = ranktool.read_rankings({"a": NAMES[:200], "b": NAMES[80:280]}, layout="sets", total=1000)
    summary = ranktool.null(sets, permutations=19).summary
    assert (summary["strength"], summary["strength_depth"]) == (0.5, None)


@pytest.mark.parametrize(
    ("shared", "lead"),
    [
        (100, "Agreement is strong: two lists share 100% of their top 100 beyond chance."),
        (28, "Agreement is moderate: two lists share 20% of their top 100 beyond chance."),
        (15, "Agreement is slight: two lists share 6% of their top 100 beyond chance, but 100% of"),
        (0, "The lists disagree"),
    ],
)
def test_the_finding_leads_with_the_size(shared, lead):
    finding = ranktool.null(sharing(shared), permutations=39, depth=100, independent=True).finding
    assert finding.startswith(lead)
    assert ("background=" in finding) == ("slight" in lead)


def test_what_rankers_share_on_any_outcome_is_no_strength():
    data, outcome = raw_data(0, predictors=400, true=0, classes=True)
    rankers = {"outcome": outcome, "ranker": ["welch", "correlation"]}
    assert ranktool.null(ranktool.rank(data, **rankers), permutations=19).summary["strength"] > 0.9
    assert not ranktool.null(data, **rankers, permutations=19).summary["strength_grade"]
    split = {"outcome": outcome, "resample": "bootstrap", "times": 6, "permutations": 19}
    assert ranktool.null(data, **split).summary["strength"] == pytest.approx(0, abs=0.08)


def test_three_oestrogen_studies_agree_strongly(outside):
    summary = ranktool.null(sorted(outside.glob("de_GSE*.rnk")), permutations=19, depth=100).summary
    assert summary["strength_grade"] == "strong"
