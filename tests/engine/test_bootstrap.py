import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ranktool
from benchmarks.simulated import simulated
from ranktool.engine.signal.stability import stability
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
