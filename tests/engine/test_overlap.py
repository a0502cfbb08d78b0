import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import ranktool
from benchmarks.simulated import random_rankings, random_tops
from ranktool.commands.overlap.options import OverlapOptions
from ranktool.commands.overlap.run import run
from ranktool.engine.agreement.null import shuffled
from ranktool.engine.overlap.overlap import overlap as curves
from ranktool.engine.overlap.rbo import rbo_matrices
from ranktool.engine.p_values import chance_of_at_least
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from tests.conftest import REFERENCE, SAMPLES
from tests.strategies import KINDS, AsGiven, all_fills, mixed_rankings, rankings


def overlap(data, options):
    return run(data, options, AsGiven(), Replicator())


def rbo(data, a, b, p):
    return tuple(matrix[a, b] for matrix in rbo_matrices(data, p).values())


def pair(a, b):
    """Lists such as "a bc d", in which b and c are tied."""
    places = [
        {item: i for i, group in enumerate(each.split()) for item in group} for each in (a, b)
    ]
    keys = pd.DataFrame(places).T.to_numpy(float)
    return Rankings.from_keys(keys, below=np.isnan(keys))


def test_golub_against_superranker():
    expected = pd.read_csv(REFERENCE / "golub_curves.tsv", sep="\t", index_col="depth")
    found = ranktool.overlap(SAMPLES / "golub_ranks.tsv").table.set_index("depth")
    columns = ["overlap", "average_overlap"]
    assert_allclose(found.loc[expected.index, columns], expected[columns], rtol=1e-8)


def test_reversed_lists():
    table = ranktool.overlap({"a": list("wxyz"), "b": list("zyxw")}).table
    assert_allclose(table.overlap, [0, 0, 2 / 3, 1])
    assert_allclose(table.expected, [1 / 4, 2 / 4, 3 / 4, 1])


def test_a_patchy_board_in_one_order_is_not_said_to_lack_a_majority():
    keys = np.tile(np.arange(60.0)[:, None], 12)
    keys[np.random.default_rng(0).random(keys.shape) < 0.7] = np.nan
    result = ranktool.overlap(Rankings.from_keys(keys), independent=True)
    assert result.summary["pair_shared"] > 2 * result.summary["pair_shared_by_chance"]
    assert "Most items were not assessed by a majority" in result.finding


def test_three_studies(outside):
    table = ranktool.overlap(sorted(outside.glob("de_GSE*.rnk")), missing="below", total=0).table
    assert table.shared[[9, 49, 99]].tolist() == [3, 11, 24]


@given(
    rankings(["full", "cut", "tied"], items=(2, 4), lists=(2, 3), unseen=(0, 1)), st.integers(1, 3)
)
def test_ties_against_the_mean_over_all_orders(data, at_least):
    at_least = min(at_least, len(data.lists))
    fills = np.array(all_fills(data))
    expected = [
        ((fills <= d).sum(axis=2) >= at_least).sum(axis=1).mean() for d in range(1, data.total + 1)
    ]
    result = overlap(data, OverlapOptions(at_least=at_least, depth=data.total))
    assert_allclose(result.columns["shared"], expected, atol=1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_expected_against_shuffled_lists(kind):
    rng = np.random.default_rng(1)
    data, options = random_rankings(rng, 9, 4, kind), OverlapOptions(at_least=3, depth=9)
    draws = np.array([curves(shuffled(data, rng), 3, 9)[0] for _ in range(400)]) / np.arange(1, 10)
    error = np.abs(draws.mean(axis=0) - overlap(data, options).columns["expected"])
    assert (error <= 4 * draws.std(axis=0) / 20 + 1e-12).all()


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("a b c d", "b a e c f g", (0.69075, 0.39552836, 0.83181150)),
        ("a bc d", "b a e cfg", (0.61503300, 0.35650436, 0.79278750)),
    ],
)
def test_rbo_against_its_authors(a, b, expected):
    assert (
        rbo(pair(a, b), 0, 1, 0.9)
        == rbo(pair(a, b), 1, 0, 0.9)
        == pytest.approx(expected, abs=1e-8)
    )


def test_rbo_small_cases():
    assert rbo(pair("a b c", "a b c"), 0, 1, 0.9)[0] == 1
    assert rbo(pair("a b c", "d e"), 0, 1, 0.9)[:2] == (0, 0)
    assert rbo(pair("a b c", "b"), 0, 1, 0.5)[0] == pytest.approx(5 / 24)
    assert rbo(pair("b", "a b c"), 0, 1, 0.5)[0] == pytest.approx(5 / 24)


def test_the_first_ten_ranks_carry_the_published_weight():
    top = " ".join("abcdefghij")
    assert rbo(pair(top, top), 0, 1, 0.9)[1] == pytest.approx(0.856, abs=5e-4)


@given(rankings(["cut"], items=(2, 120), lists=(2, 2)), st.sampled_from([0.3, 0.9, 0.99]))
def test_rbo_against_webbers_closed_forms(data, p):
    short, long = sorted(data.listed)
    both = data.first[data.ranked.all(axis=1)].max(axis=1)
    x = {d: (both <= d).sum() for d in range(1, long + 1)}
    k, f = (1 - p) / p, long + short - x[long]

    def h(a, b):
        return sum(p**d / d for d in range(a, b + 1))

    least = k * (sum((x[d] - x[long]) * p**d / d for d in x) - x[long] * math.log(1 - p))
    seen = sum((x[d] + x[short] * max(d - short, 0) / short) * p**d / d for d in x)
    extrapolated = k * seen + ((x[long] - x[short]) / long + x[short] / short) * p**long
    tails = short * h(short + 1, f) + long * h(long + 1, f) + x[long] * (-math.log(1 - p) - h(1, f))
    residual = p**short + p**long - p**f - k * tails
    assert rbo(data, 0, 1, p) == pytest.approx((extrapolated, least, least + residual), abs=1e-10)


def literal_rbo(data, a, b, p):
    """Corsi and Urbano's sums for one pair, item by item and depth by depth."""
    a, b = sorted((a, b), key=lambda j: data.listed[j])
    short, long = data.listed[[a, b]]
    if not short:
        return [math.nan] * 3
    d = np.arange(1, 400)[:, None]
    in_a, in_b = (
        ((d - data.first[:, j] + 1) / (data.last[:, j] - data.first[:, j] + 1)).clip(0, 1)
        * data.ranked[:, j]
        for j in (a, b)
    )
    overlap, d = (in_a * in_b).sum(axis=1), d.ravel()
    unmatched = -np.sort(-in_b * ~data.ranked[:, a], axis=1)
    typical = unmatched.sum(axis=1) / np.maximum((unmatched > 0).sum(axis=1), 1)
    unseen = np.maximum(d - short, 0)
    likely = (overlap + unseen * overlap[short - 1] / short * typical) / d
    likely[long:] = likely[long - 1]
    most = overlap + [row[:count].sum() for row, count in zip(unmatched, unseen, strict=True)]
    most[long:] = np.minimum(most[long - 1] + 2 * (d[long:] - long), d[long:])
    return [(1 - p) * p ** (d - 1.0) @ each for each in (likely, overlap / d, most / d)]


@given(mixed_rankings(), st.sampled_from([0.05, 0.5, 0.9]))
def test_rbo_of_every_pair_against_the_literal_sums(data, p):
    matrices = np.array(list(rbo_matrices(data, p).values()))
    for a, b in np.ndindex(matrices[0].shape):
        assert_allclose(matrices[:, a, b], literal_rbo(data, a, b, p), atol=1e-12)


@given(st.integers(0, 999), st.integers(1, 5))
def test_wide_ties_against_each_item_at_each_depth(seed, at_least):
    rng = np.random.default_rng(seed)
    keys = rng.integers(rng.choice([2, 10, 10**6], 5), size=(40, 5)).astype(float)
    below = keys > np.quantile(keys, rng.random(), axis=0)
    keys[(rng.random(keys.shape) < 0.1) & (seed % 2 == 0)] = np.nan
    data = Rankings.from_keys(keys, below=below & ~np.isnan(keys), total=45)
    first, last = (cells[..., None] for cells in with_unseen(data))
    within = ((np.arange(1, 31) - first + 1) / (last - first + 1)).clip(0, 1) * (first > 0)
    outcomes = np.array([ways for ways in np.ndindex(*[2] * 5) if sum(ways) >= at_least])
    chances = np.where(outcomes[..., None, None], within, 1 - within).prod(axis=1).sum(axis=0)
    assert_allclose(chance_of_at_least(at_least, within), chances, atol=1e-12)
    result = overlap(data, OverlapOptions(at_least=at_least, depth=30))
    assert_allclose(result.columns["shared"], chances.sum(axis=0), atol=1e-10)
    if at_least == 3:
        assert result.summary["majority_shared"] == pytest.approx(result.summary["shared"])


def test_many_short_lists_lead_with_their_pairs():
    data = random_tops(np.random.default_rng(0), 1000, [100] * 30)
    result, tops = overlap(data, OverlapOptions()), data.ranked.astype(int)
    mean = (tops.T @ tops)[np.triu_indices(30, 1)].mean()
    assert result.summary["pair_shared"] == pytest.approx(mean)
    assert result.summary["pair_shared_by_chance"] == pytest.approx(10)
    assert result.finding.startswith(f"In their top 100, two lists share {mean:.3g} items")
    assert "e-" not in result.finding
