import math

import numpy as np
import pandas as pd
import pytest

import ranktool
from ranktool.engine.agreement.hall_schimek import top_length
from ranktool.rankings import Rankings
from tests.conftest import SAMPLES

GOLUB = SAMPLES / "golub_ranks.tsv"


def ones_then_zeros(ones, length=100):
    return np.arange(length) < ones


def test_golub():
    result = ranktool.changepoint(GOLUB, threshold=100, permutations=99, independent=True)
    curve = ranktool.sra(GOLUB).table.set_index("depth")
    crossing = curve.index[curve.sra >= 100][0]
    assert result.table[["rule", "depth", "items"]].to_numpy().tolist()[1:] == [
        ["jump", 6, curve["items"][5]],
        ["null", 3051, 3051],
        ["threshold", crossing, curve["items"][crossing - 1]],
    ]
    assert "as wide as by chance (null)? At no depth" in result.finding
    selected = result.tables["items"].query("rule == 'jump'")
    assert (len(selected), selected.entry_depth.max()) == (curve["items"][5], 5)


def test_depths_with_an_empty_set_are_skipped():
    table = ranktool.changepoint(GOLUB, epsilon=0.5, threshold=1, permutations=99).table
    assert dict(zip(table.rule, table.depth, strict=True))["threshold"] == 3
    assert table.depth.min() == 3


def test_identical_lists_never_fail():
    lists = dict.fromkeys("xyz", tuple("abcdef"))
    table = ranktool.changepoint(lists, threshold=1, window=2).table[1:]
    assert table.depth.tolist() == table["items"].tolist() == [6] * 4


def test_a_jump_in_noise_is_called_meaningless():
    result = ranktool.changepoint(np.random.default_rng(0).random((50, 3)), best="low", rule="jump")
    assert result.finding.startswith("There is no evidence that the lists agree")


def test_a_planted_top_is_found_with_a_tight_interval():
    keys = np.random.default_rng(0).random((300, 8))
    keys[:12] -= 1
    result = ranktool.changepoint(
        Rankings.from_keys(keys), rule="jump", threshold=20, permutations=99
    )
    assert result.table.drop(columns="rule").to_numpy().tolist() == [[13, 12, 13, 13]] * 2


def test_a_gradual_decline_has_a_wide_interval():
    keys = np.linspace(0, 3, 300)[:, None] ** 0.3 + np.random.default_rng(0).normal(
        0, 0.1, (300, 6)
    )
    row = ranktool.changepoint(Rankings.from_keys(keys), rule="threshold", threshold=20).table.iloc[
        0
    ]
    assert row.depth_lower < row.depth < row.depth_upper


@pytest.mark.parametrize(
    ("stream", "window", "k"),
    [
        (np.array([each == "1" for each in "111011110111001000100000100000"]), 5, 12),
        *((ones_then_zeros(t), 10, k) for t, k in [(5, 6), (10, 10), (20, 20), (30, 30)]),
        *((ones_then_zeros(t), 4, t + 1) for t in (5, 10, 20, 30)),
        (ones_then_zeros(19, 20), 10, 16),
        (ones_then_zeros(20, 20), 10, 20),
        (ones_then_zeros(0), 10, math.nan),
    ],
)
def test_hall_schimek_against_topklists(stream, window, k):
    assert top_length(stream, window) == pytest.approx(k, nan_ok=True)


def test_hall_schimek_on_the_breast_lists(outside):
    result = ranktool.changepoint(
        outside / "breast_lists.tsv", rule="hall-schimek", distance=6, window=10
    )
    assert result.tables["pairs"].k.tolist() == [8, 8, 10, 12, 10, 14]
    assert (result.summary["k"], result.table.depth[0]) == (14, 15)


def test_hall_schimek_chooses_its_own_settings():
    keys = np.random.default_rng(0).random((500, 3))
    keys[:30] = np.arange(-30, 0)[:, None] + 4 * keys[:30] - 4
    result = ranktool.changepoint(Rankings.from_keys(keys), rule="hall-schimek")
    assert 28 <= result.summary["k"] <= 32
    assert 2 <= result.resolved["distance"] <= 5


def test_a_window_as_long_as_the_lists_is_refused():
    with pytest.raises(ranktool.InputError, match="Lower window="):
        ranktool.changepoint(SAMPLES / "bottles.csv", rule="hall-schimek", window=11)


def test_an_unknown_rule_is_an_error():
    with pytest.raises(ranktool.InputError, match="rule must be one of fdr, jump, null"):
        ranktool.changepoint(GOLUB, rule="elbow")


@pytest.mark.parametrize(
    ("options", "ignored"),
    [
        ({"rule": "threshold", "threshold": 2, "permutations": 19}, ["permutations"]),
        ({"rule": "hall-schimek", "measure": "mad", "fills": 3}, ["measure", "fills"]),
        ({"rule": "jump", "measure": "mad", "permutations": 19}, []),
    ],
)
def test_options_that_no_chosen_rule_uses_get_a_warning(options, ignored):
    warnings = ranktool.changepoint(SAMPLES / "bottles.csv", resamples=20, **options).warnings
    assert [text.split()[0] for text in warnings if "does nothing" in text] == ignored


def jump_of(keys, **options):
    data = Rankings.from_keys(np.asarray(keys, float))
    return ranktool.changepoint(data, rule="jump", permutations=19, resamples=20, **options)


@pytest.mark.parametrize("added", [1, 2, 10])
def test_unanimous_genes_on_top_only_shift_the_jump(added):
    ranks = pd.read_csv(GOLUB, sep="\t", index_col=0).to_numpy()
    top = np.tile(-np.arange(added)[:, None], 4)
    assert jump_of(np.vstack([top, ranks]), depth=100).summary["jump"]["depth"] == 6 + added


@pytest.mark.parametrize("unanimous", [1, 3, 40])
def test_a_unanimous_top_over_noise_ends_where_the_noise_begins(unanimous):
    keys = np.random.default_rng(0).random((300, 4))
    keys[:unanimous] = -1 - np.arange(unanimous)[:, None]
    assert jump_of(keys).summary["jump"]["depth"] == unanimous + 1


def test_an_even_decline_has_no_jump_even_under_a_unanimous_winner():
    keys = np.arange(50)[:, None] + np.random.default_rng(0).normal(0, 10, (50, 30))
    keys[0] = -100
    result = jump_of(keys)
    verdict = result.summary["jump"]
    assert (verdict["fails"], verdict["stands_out"], verdict["items"]) == (False, False, 0)
    assert math.isnan(result.table.depth[0])
    assert "no jump stands out" in result.finding
