import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ranktool
from benchmarks.simulated import simulated
from ranktool.engine.percentiles import RankTally, draws_in_a_tail, percentile_interval
from ranktool.engine.signal import resampling
from ranktool.engine.signal.scale import stability
from ranktool.engine.signal.simultaneous import count_beaten, largest_ratios, step_down
from tests.conftest import SAMPLES
from tests.strategies import reordered

BOTTLES = SAMPLES / "bottles.csv"


@pytest.mark.parametrize(("lists", "least", "most"), [(3, 0.9, 1), (10, 0.92, 0.98)])
def test_intervals_keep_their_level(lists, least, most):
    covered = []
    for seed in range(60):
        data, truth = simulated(seed=seed, items=15, lists=lists)
        table = ranktool.bootstrap(data, resamples=30).table.set_index("item").loc[truth.index]
        covered.append(truth.between(table.lower, table.upper).mean())
    assert least <= np.mean(covered) <= most


@pytest.mark.parametrize(
    "options",
    [{}, {"method": "ga", "resamples": 10}, {"method": "mcmc", "resamples": 10, "steps": 500}],
)
def test_bottles(options):
    table = ranktool.bootstrap(BOTTLES, top_k=3, **options).table.set_index("item")
    assert table.index[0] == "F"
    assert table.top_k_chance.sum() == pytest.approx(3)
    assert table.top_k_chance["F"] == 1
    true_ranks = pd.read_csv(SAMPLES / "bottle_weights.csv", index_col=0).grams.rank(
        ascending=False
    )
    assert true_ranks[table.index].between(table.rank_lower, table.rank_upper).sum() >= 8
    assert (table.rank_upper - table.rank_lower).mean() < 2.5


def test_a_lower_level_narrows_the_intervals():
    wide, narrow = (ranktool.bootstrap(BOTTLES, level=each).table for each in (0.95, 0.5))
    assert_allclose(
        (narrow.upper - narrow.lower) / (wide.upper - wide.lower), 0.6745 / 1.96, rtol=1e-3
    )


def test_stability_is_the_share_of_the_rows_interval():
    shares = stability(np.array([4.0, 2, -9]), np.array([1, 0.5, 1]))
    assert_allclose(shares, [[1, 1 / 4, 0], [1 / 2, 1, 0], [0, 0, 1]])
    assert ranktool.bootstrap(BOTTLES, show=4).tables["stability"].shape == (4, 5)


def test_order_of_rows_and_lists_changes_nothing():
    data = ranktool.read_rankings(BOTTLES)
    a, b = (ranktool.bootstrap(each).table for each in (data, reordered(data)))
    pd.testing.assert_frame_equal(a, b, check_exact=True)


@pytest.mark.parametrize("command", [ranktool.signal, ranktool.bootstrap, ranktool.impute])
def test_lists_that_cancel_out_favour_no_item(command):
    result = command({"x": list("abc"), "y": list("cba")}, reference="a")
    assert result.table["rank"].tolist() == [1, 1, 1]
    assert (result.table.filter(like="relative") > 0).all(axis=None)
    assert "disagree" not in " ".join(result.warnings)


def test_signal_and_bootstrap_give_one_estimate():
    data = simulated(items=50, lists=4, top=10)[0]
    columns = ["item", "rank", "signal"]
    pd.testing.assert_frame_equal(
        ranktool.bootstrap(data).table[columns], ranktool.signal(data).table[columns]
    )


def test_an_unsure_top_names_the_likeliest_items():
    result = ranktool.bootstrap(simulated(items=30, lists=3, noise=1)[0], top_k=2)
    likeliest = result.table.loc[result.table.top_k_chance.idxmax()]
    assert (
        f"the likeliest are '{likeliest['item']}' ({likeliest.top_k_chance:.0%})" in result.finding
    )


def test_the_step_down_gives_the_check_case_of_csranks():
    signal, se = np.array([10, 9.2, 7.6, 7, 5.2, 2]), np.array([0.5, 0.5, 0.6, 0.5, 0.4, 1])
    errors = se * np.random.default_rng(0).standard_normal((2000, len(se)))
    lower, upper = step_down(signal, np.hypot(se[:, None], se), errors, 0.95)
    assert (lower.tolist(), upper.tolist()) == ([1, 1, 2, 3, 5, 6], [2, 3, 4, 4, 5, 6])


def test_many_items_against_all_the_pairs():
    rng = np.random.default_rng(0)
    signal, se = 5 * rng.normal(size=300), rng.lognormal(0, 0.4, 300)
    pair_se = np.hypot(se[:, None], se)
    errors = se * np.random.default_rng(1).standard_normal((20, 300))
    expected = ((errors[:, :, None] - errors[:, None]) / pair_se).max(axis=(1, 2))
    assert_allclose(largest_ratios(se, np.random.default_rng(1), range(20)), expected)
    beaten, ratios = count_beaten(signal, se, 4), (signal[:, None] - signal) / pair_se
    assert ((ratios > 4.06).sum(axis=1) <= beaten).all()
    assert (beaten <= (ratios > 4).sum(axis=1)).all()


@pytest.mark.parametrize("items", [20, 150])
def test_simultaneous_intervals_hold_every_true_rank(items):
    data, truth = simulated(items=items)
    joint, marginal = (
        ranktool.bootstrap(data, simultaneous=one, top_k=3).table for one in (True, False)
    )
    true_ranks = truth.rank(ascending=False)[joint.item].to_numpy()
    assert ((joint.rank_lower <= true_ranks) & (true_ranks <= joint.rank_upper)).all()
    assert (
        1
        < (joint.rank_upper - joint.rank_lower).sum()
        / (marginal.rank_upper - marginal.rank_lower).sum()
        < 4
    )
    assert joint.may_be_top[true_ranks <= 3].all()
    assert joint.may_be_top.sum() < items / 2


def test_rank_intervals_hold_under_a_weak_signal():
    """Unit norm stretches such an estimate, which must neither blur the top nor sharpen the rest."""
    covered = []
    for seed in range(20):
        data, truth = simulated(items=100, lists=4, noise=0.2, seed=seed)
        table = ranktool.bootstrap(data, seed=seed, jobs=1).table
        true_ranks = truth.rank(ascending=False)[table.item].to_numpy()
        covered.append((table.rank_lower <= true_ranks) & (true_ranks <= table.rank_upper))
    assert 0.91 < np.mean(covered) < 0.98


@pytest.mark.parametrize("level", [0.5, 0.9, 0.99])
def test_ranks_that_come_in_batches_give_the_percentiles_of_them_all(level):
    ranks = np.random.default_rng(0).random((200, 40)).argsort() + 1
    tally = RankTally(np.array_split(ranks, 70), draws_in_a_tail(200, level), 10)
    assert np.array_equal(
        percentile_interval(tally.ends, ranks[0], level),
        percentile_interval(ranks, ranks[0], level),
    )
    assert np.array_equal(tally.in_top, (ranks <= 10).sum(axis=0))
    assert np.array_equal(tally.winners, ranks.argmin(axis=1))


def test_replicates_that_are_drawn_again_are_those_that_would_be_kept(monkeypatch):
    lists = ranktool.simulate(items=30, lists=6)
    monkeypatch.setattr(resampling, "_VALUES_A_BATCH", 500)
    kept = ranktool.bootstrap(lists).table
    monkeypatch.setattr(resampling, "_MOST_KEPT", 0)
    assert ranktool.bootstrap(lists).table.equals(kept)
