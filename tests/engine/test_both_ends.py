"""Equal emphasis on both ends, against the formula as it is written."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ranktool


def literal(ranks, epsilon=0):
    """The curve, the items entered and the pairs shared at either end, for items × lists."""
    items, rows = len(ranks), []
    for depth in range(1, (items + 1) // 2 + 1):
        ends = ranks <= depth, ranks > items - depth
        entered = (ends[0] | ends[1]).mean(axis=1) > epsilon
        sra = np.sqrt(ranks[entered].var(axis=1, ddof=1).mean()) if entered.any() else np.nan
        pairs = sum((a & b).sum() for end in ends for a, b in combinations(end.T, 2))
        rows.append((sra, entered.sum(), pairs))
    return np.array(rows).T


def frame(scores):
    return pd.DataFrame(scores, index=[f"g{row}" for row in range(len(scores))]).add_prefix("list")


@given(st.integers(0, 10**6), st.integers(3, 15), st.integers(2, 5), st.sampled_from([0, 0.5]))
def test_the_curve_equals_its_formula(seed, items, lists, epsilon):
    ranks = np.random.default_rng(seed).random((items, lists)).argsort(axis=0) + 1
    sra, entered, pairs = literal(ranks, epsilon)
    table = ranktool.sra(frame(ranks), ends="both", epsilon=epsilon).table
    assert table.sra.tolist() == pytest.approx(sra, nan_ok=True)
    assert table["items"].tolist() == entered.tolist()
    null = ranktool.null(frame(ranks), ends="both", epsilon=epsilon, permutations=19).table
    assert null.sra.tolist() == pytest.approx(sra, nan_ok=True)
    assert null.shared_pairs.tolist() == pairs.tolist()


def test_tied_lists_give_the_mean_over_their_orders():
    rng = np.random.default_rng(0)
    scores = rng.integers(0, 5, (10, 3))
    orders = (scores + rng.random((3000, 10, 3))).argsort(axis=1).argsort(axis=1) + 1
    expected = np.sqrt(np.mean([literal(ranks)[0] ** 2 for ranks in orders], axis=0))
    table = ranktool.sra(frame(scores), best="low", ends="both").table
    assert table.sra.tolist() == pytest.approx(expected, rel=0.02)


def test_the_null_is_that_of_shuffled_lists():
    rng = np.random.default_rng(0)
    shuffles = np.array([literal(rng.random((12, 3)).argsort(axis=0) + 1) for _ in range(2000)])
    null = ranktool.null(frame(rng.random((12, 3))), best="low", ends="both").table
    assert null["median"].tolist() == pytest.approx(np.median(shuffles[:, 0], axis=0), rel=0.03)
    assert null.shared_expected.tolist() == pytest.approx(shuffles[:, 2].mean(axis=0), rel=0.06)


def test_agreement_at_both_ends_ends_at_their_depth():
    scores = np.random.default_rng(0).normal(size=(500, 4))
    scores[:15] += 10
    scores[-15:] -= 10
    found = ranktool.changepoint(frame(scores), best="high", ends="both", rule=["jump", "fdr"])
    assert found.summary["jump"]["depth"] == 16
    items = found.tables["items"].query("rule == 'fdr'")["item"]
    assert {f"g{row}" for row in [*range(15), *range(485, 500)]} <= set(items)
    assert len(items) <= 40
    mirrored = ranktool.sra(frame(scores), best="low", ends="both").table
    assert mirrored.sra.tolist() == pytest.approx(
        ranktool.sra(frame(scores), best="high", ends="both").table.sra.tolist()
    )


def test_lists_with_no_bottom_are_refused():
    with pytest.raises(ranktool.InputError, match="needs the bottom of each list"):
        ranktool.sra({"x": list("ab"), "y": list("ba")}, total=10, ends="both")
