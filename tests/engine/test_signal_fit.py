"""The fit on ties, cuts and huge totals, and with counts and warm starts."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import ranktool
from benchmarks import known
from benchmarks.simulated import correlation, noisy_lists
from ranktool.engine.distinct import distinct_lists
from ranktool.engine.signal import ep
from ranktool.engine.signal.ep import fit_ep
from ranktool.engine.signal.votes import separate_votes
from ranktool.rankings import Rankings
from tests.conftest import SAMPLES
from tests.strategies import orders_something


@pytest.mark.parametrize("pattern", [[1, 2], [1, 4], [1, 3, 3], [2], [20]])
def test_many_tied_groups_lose_next_to_nothing(pattern):
    """Tied groups between single items once multiplied the precision at each group, up to NaN."""
    untied, truth = noisy_lists(0, 300, [1, 1, 1])
    group_of_position = np.repeat(np.arange(300), np.resize(pattern, 300))
    tied = ranktool.signal(Rankings.from_keys(group_of_position[untied.first - 1]))
    full = ranktool.signal(untied)
    assert tied.summary["converged"]
    assert (
        correlation(tied.table, "signal", truth) > correlation(full.table, "signal", truth) - 0.02
    )
    assert tied.table.se.mean() == pytest.approx(full.table.se.mean(), rel=0.1)


@st.composite
def mixtures(draw):
    """Related lists, each of its own kind."""
    rng, items = np.random.default_rng(draw(st.integers(0, 2**32))), draw(st.integers(2, 60))
    kinds = draw(
        st.lists(st.sampled_from(["full", "tied", "cut", "set", "gaps"]), min_size=2, max_size=6)
    )
    scores = rng.normal(size=(items, 1)) + draw(st.sampled_from([0, 0.3, 5])) * rng.normal(
        size=(items, len(kinds))
    )
    keys = scores.argsort(axis=0).argsort(axis=0).astype(float)
    below = np.zeros(keys.shape, bool)
    for j, kind in enumerate(kinds):
        if kind == "tied":
            keys[:, j] = np.cumsum(rng.random(items) < rng.random())[keys[:, j].astype(int)]
        elif kind == "gaps":
            keys[2:, j][rng.random(items - 2) < 0.5] = np.nan
        elif kind != "full":
            below[:, j] = keys[:, j] >= rng.integers(1, items + 1)
            keys[:, j] *= kind == "cut"
    return Rankings.from_keys(
        keys, below=below, total=items + draw(st.sampled_from([0, 1, 50, 10**9]))
    )


@given(mixtures().filter(orders_something))
def test_mixtures_of_all_kinds_of_list_give_finite_values(data):
    result = ranktool.bootstrap(data, resamples=5)
    assert np.isfinite(result.table.drop(columns="item")).all(axis=None)
    assert (result.table.se > 0).all()
    assert result.tables["lists"].weight.sum() == pytest.approx(1)


@pytest.mark.parametrize("total", [10_000, known.TREC_DOCUMENTS])
def test_trec_queries_with_ties(outside, total):
    for rows, _ in known.tasks_in(outside / "known" / "trec"):
        if rows.task.iloc[0] in ("350", "394"):
            result = ranktool.signal(known.rankings_of(rows, total))
            assert result.summary["converged"]
            assert result.summary["contrary_lists"] == []


@pytest.mark.parametrize("command", ["signal", "bootstrap", "impute", "aggregate"])
def test_a_breakdown_exits_1_and_writes_nothing(cli, tmp_path, monkeypatch, command):
    monkeypatch.setattr(ep, "sweep", lambda *arguments: arguments[3].fill(np.nan))
    done = cli(command, SAMPLES / "bottles.csv", "--out", tmp_path)
    assert (done.returncode, "The fit broke down" in done.stderr) == (1, True)
    assert not list(tmp_path.glob("*.tsv"))


def test_a_count_acts_as_so_many_lists():
    data = noisy_lists(0, 12, [1] * 4)[0]
    repeated = Rankings.from_keys(data.first[:, [0, 0, 0, 1, 1, 2]])
    counted = fit_ep(data, separate_votes(np.array([3.0, 2, 1, 0])), equal_noise=True)
    spelt_out = fit_ep(repeated, separate_votes(np.ones(6)), equal_noise=True)
    assert_allclose(counted.signal, spelt_out.signal, atol=2e-3)
    distinct = distinct_lists(repeated)
    assert_array_equal(distinct.counts[distinct.of_list], [3, 3, 3, 2, 2, 1])
    rows = pd.Index(distinct.rankings.items).get_indexer(repeated.items)
    assert_array_equal(distinct.rankings.first[rows][:, distinct.of_list], repeated.first)


def test_fractions_of_one_vote_act_as_one_list():
    data = noisy_lists(0, 12, [1] * 3)[0]
    split = Rankings.from_keys(data.first[:, [0, 0, 1, 2]])
    votes = replace(separate_votes(np.array([0.3, 0.7, 1, 1])), labels=np.array([0, 0, 1, 2]))
    shared = fit_ep(split, votes)
    assert_allclose(shared.signal, fit_ep(data, separate_votes(np.ones(3))).signal, atol=1e-6)


def test_influence_against_fits_without_each_list():
    data = noisy_lists(1, 30, [0.5, 1, 1, 1, 3])[0]
    result = ranktool.signal(data, influence=True)
    whole, found = (
        result.table.set_index("item")["rank"],
        result.tables["influence"].set_index("list"),
    )
    for j, name in enumerate(data.lists):
        table = ranktool.signal(data.take(lists=np.delete(np.arange(5), j))).table
        without = table.set_index("item")["rank"][whole.index]
        assert found.kendall_without[name] == pytest.approx(
            stats.kendalltau(whole, without)[0], abs=0.015
        )
        assert found.top_changed[name] == ((whole <= 10) & (without > 10)).sum()
        assert found.best_without[name] == table.item[0]
    assert found.kendall_without.is_monotonic_increasing
    assert found.index[-1] == "list5"


def test_without_one_of_two_lists_the_other_decides():
    result = ranktool.signal({"x": list("abcde"), "y": list("cabde")}, influence=True)
    assert dict(result.tables["influence"][["list", "best_without"]].to_numpy()) == {
        "x": "c",
        "y": "a",
    }
    assert result.summary["decisive_lists"] == ["x"]


def test_a_list_s_share_grows_with_the_items_that_it_assessed():
    rng = np.random.default_rng(0)
    scores = np.linspace(2, -2, 71)[:, None] + rng.normal(0, [0.5, 0.5, 0.7, 1.5, 0.1], (71, 5))
    scores[1:-1, -1] = np.nan
    board = pd.DataFrame(scores, [f"model{j}" for j in range(71)], [*"abcd", "tiny"])
    weights = ranktool.signal(board, best="high").tables["lists"].set_index("list").weight
    assert weights.idxmin() == "tiny"
    equal = ranktool.signal(board, best="high", equal_noise=True).tables["lists"].set_index("list")
    assert equal.weight["tiny"] == pytest.approx(1 / (4 * 70 + 1))
