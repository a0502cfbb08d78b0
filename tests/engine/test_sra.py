import itertools
import math
import statistics
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import ranktool
from benchmarks.simulated import random_rankings, random_tops
from ranktool.commands.sra.options import SraOptions
from ranktool.commands.sra.run import run
from ranktool.engine.agreement.below_cuts import CutCurves
from ranktool.engine.agreement.cells import cells_of
from ranktool.engine.agreement.curve import curve_by_chance
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.fills import Filler
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from tests.conftest import REFERENCE, SAMPLES
from tests.strategies import AsGiven, all_fills, rankings, reordered

MEASURES = st.sampled_from(["sd", "mad"])
EPSILONS = st.sampled_from([0, 0.25, 0.5, 0.75])


def engine(data, **options):
    """Without the reader's refusal of lists that order nothing."""
    return run(data, SraOptions(**options), AsGiven(), Replicator())


def spread(row, measure):
    if measure == "sd":
        return statistics.variance(row)
    return statistics.median(abs(rank - statistics.median(row)) for rank in row)


def stretched(rows):
    """Each item's places in the lists that assessed it. A rank of 0 is not assessed."""
    stretches = [Fraction(len(rows) + 1, max(ranks) + 1) for ranks in zip(*rows, strict=True)]
    return [[rank * by for rank, by in zip(row, stretches, strict=True) if rank] for row in rows]


def literal_curve(rows, measure="sd", epsilon=0, both_ends=False):
    """Equations 2.2, 2.4 and 2.6, before the root."""
    items = [(row, float(spread(row, measure))) for row in stretched(rows) if len(row) > 1]
    curve = []
    for depth in range(1, len(rows) + 1):
        top, bottom = depth + 0.5, len(rows) + 0.5 - depth if both_ends else math.inf
        members = [
            own
            for row, own in items
            if sum(place <= top or place >= bottom for place in row) / len(row) > epsilon
        ]
        curve.append(sum(members) / len(members) if members else math.nan)
    return np.array(curve)


def mean_over(curves):
    counts = (~np.isnan(curves)).sum(axis=0)
    return np.where(counts, np.nansum(curves, axis=0) / np.maximum(counts, 1), np.nan)


@pytest.mark.parametrize(
    ("column", "options"),
    [("sd", {}), ("mad", {"measure": "mad"}), ("sd_epsilon_0.5", {"epsilon": 0.5})],
)
def test_golub_against_superranker(column, options):
    expected = pd.read_csv(REFERENCE / "golub_curves.tsv", sep="\t")
    curve = ranktool.sra(SAMPLES / "golub_ranks.tsv", **options).table.set_index("depth")
    assert_allclose(curve.sra[expected.depth], expected[column], rtol=1e-8)


def test_golub_top20_against_superranker():
    expected = pd.read_csv(REFERENCE / "golub_top20_curve.tsv", sep="\t")
    curve = ranktool.sra(SAMPLES / "golub_top20.tsv", total=3051, depth=40).table
    assert_allclose(curve.sra, expected.sd, rtol=0.02)


def test_table_1_of_the_paper():
    result = ranktool.sra({"R1": list("ABCDE"), "R2": list("ACDBE"), "R3": list("BAECD")})
    assert result.table["items"].tolist() == [2, 3, 5, 5, 5]
    items = result.tables["items"]
    assert dict(zip(items.item, items.entry_depth, strict=True)) == {
        "A": 1,
        "B": 1,
        "C": 2,
        "D": 3,
        "E": 3,
    }
    assert result.table.sra[0] == pytest.approx(math.sqrt((1 / 3 + 7 / 3) / 2))


@given(rankings(["full"], lists=(2, 8)), MEASURES, EPSILONS)
def test_against_the_literal_definition(data, measure, epsilon):
    curve = engine(data, measure=measure, epsilon=epsilon).columns["sra"]
    expected = literal_curve(data.first.tolist(), measure, epsilon)
    assert_allclose(curve ** (2 if measure == "sd" else 1), expected, atol=1e-12)


@given(rankings(["gaps"], items=(3, 14), lists=(2, 6)), MEASURES, EPSILONS, st.booleans())
def test_patchy_lists_against_the_literal_definition(data, measure, epsilon, both_ends):
    result = engine(data, measure=measure, epsilon=epsilon, ends="both" if both_ends else "top")
    curve = result.columns["sra"] ** (2 if measure == "sd" else 1)
    expected = literal_curve(data.first.tolist(), measure, epsilon, both_ends)
    assert_allclose(curve, expected[: len(curve)], atol=1e-12)
    assert result.summary["fills"] == 0
    # The default depth lets in every item that two lists assessed.
    entries = result.tables["items"].entry_depth
    assert result.columns["items"][-1] == (data.assessed.sum(axis=1) > 1).sum() == entries.count()
    assert result.columns["items"].tolist() == [(entries <= d).sum() for d in result.table.depth]


def test_patchy_scores_in_one_order_agree_with_no_options():
    scores = np.tile(-np.arange(2000.0)[:, None], 6) + 2000.5
    scores[np.random.default_rng(0).random(scores.shape) < 0.4] = np.nan
    scores[np.arange(2000), np.arange(2000) % 6] = np.nan  # no item is in every list
    frame = pd.DataFrame(scores).rename(index="gene{}".format, columns="study{}".format)
    summary = ranktool.sra(frame, best="high").summary
    assert summary["share_of_chance_at_top"] < 0.02 and summary["share_of_chance_at_last"] < 0.05


def test_epsilon_is_strict_where_its_product_rounds_down():
    assert Definition("sd", 0.29, 1).entry_depths(np.arange(1, 101)[:, None]) == [30]


@given(rankings(["cut", "tied"], items=(2, 4), lists=(2, 3), unseen=(0, 1)), EPSILONS)
def test_exact_depths_against_the_mean_over_all_fills(data, epsilon):
    expected = mean_over([literal_curve(rows, "sd", epsilon) for rows in all_fills(data)])
    curve = engine(data, epsilon=epsilon, depth=data.total, fills=1).columns["sra"]
    first, last = with_unseen(data)
    exact = [not ((first <= d) & (d < last)).any() for d in range(1, data.total + 1)]
    assert_allclose(curve[exact] ** 2, expected[exact], atol=1e-12)


@given(rankings(items=(2, 4), lists=(2, 3), unseen=(0, 1)), MEASURES, EPSILONS)
def test_fills_against_the_mean_over_all_fills(data, measure, epsilon):
    curves = np.array([literal_curve(rows, measure, epsilon) for rows in all_fills(data)])
    result = engine(data, measure=measure, epsilon=epsilon, depth=data.total, fills=20_000)
    expected = mean_over(curves)
    variance = mean_over((curves - expected) ** 2)
    error = np.sqrt(variance / np.maximum(20_000 * (~np.isnan(curves)).mean(axis=0), 1))
    found = result.columns["sra"] ** (2 if measure == "sd" else 1)
    assert_array_equal(np.isnan(found), np.isnan(expected))
    assert not (np.abs(found - expected) > 5 * error + 1e-9).any()


@given(rankings(items=(2, 4), lists=(2, 3), unseen=(0, 1)))
def test_item_table_against_all_fills(data):
    items = engine(data).tables["items"].set_index("item").loc[data.items]
    fills = [stretched(rows) for rows in all_fills(data)]
    for row, found in enumerate(items.itertuples()):
        places = np.array([fill[row] for fill in fills], float)
        mean = places.mean() if places.size else math.nan
        variance = places.var(axis=1, ddof=1).mean() if places.shape[1] > 1 else math.nan
        assert_allclose([found.mean_rank, found.spread**2], [mean, variance], atol=1e-12)


@pytest.mark.parametrize("epsilon", [0, 0.4])
@pytest.mark.parametrize("is_patchy", [False, True])
def test_leaving_out_the_unseen_items_changes_nothing(epsilon, is_patchy):
    keys = np.array([[1, 1, 9], [2, 9, 9], [2, 9, 1], [9, 2, 9], [4, 9, 9]], float)
    whole = np.vstack([keys, np.full((95, 3), 9)])
    if is_patchy:
        whole[4:, 1] = np.nan
    sparse = Rankings.from_keys(whole[:5], below=whole[:5] == 9, total=100)
    dense = Rankings.from_keys(whole, below=whole == 9)
    assert Filler(sparse, 7).items < Filler(dense, 7).items
    a, b = (engine(each, depth=7, epsilon=epsilon, fills=30_000).table for each in (sparse, dense))
    assert_allclose(a.sra, b.sra, rtol=0.02)
    assert_allclose(a["items"], b["items"], atol=0.02)


def test_a_huge_total_costs_little():
    data = random_rankings(np.random.default_rng(0), 30, 3, "cut", unseen=10**8)
    assert Filler(data, 30).items < 120
    assert np.isfinite(engine(data, fills=50).columns["sra"]).all()


@given(rankings(unseen=(0, 200)), MEASURES, EPSILONS)
def test_order_of_rows_and_lists_changes_nothing(data, measure, epsilon):
    a, b = (engine(e, measure=measure, epsilon=epsilon, fills=20) for e in (data, reordered(data)))
    pd.testing.assert_frame_equal(a.table, b.table, rtol=1e-12)
    items = [each.tables["items"].set_index("item").sort_index() for each in (a, b)]
    pd.testing.assert_frame_equal(*items, rtol=1e-12)


@given(rankings(["cut", "tied", "gaps"]))
def test_names_change_nothing(data):
    renamed = replace(data, names=data.items[::-1], lists=data.lists[::-1])
    pd.testing.assert_frame_equal(engine(data, fills=20).table, engine(renamed, fills=20).table)


def test_each_stacks_the_sets(cli):
    files = SAMPLES / "bottles.csv", REFERENCE / "setting1_ranks.tsv"
    table = cli("sra", *files, "--each").table
    assert table.groupby("set").size().to_dict() == {"bottles": 11, "setting1_ranks": 10}
    assert_array_equal(table.sra[:11], cli("sra", files[0]).table.sra)


def test_depth_past_the_end_is_clipped_with_a_note(cli):
    done = cli("sra", SAMPLES / "bottles.csv", "--depth", 99)
    assert len(done.table) == 11
    assert "clipped to 11" in done.stderr


def test_large_and_small_tied_groups_get_their_own_positions():
    keys = np.column_stack([np.arange(1300) // 600, np.arange(1300) // 3])
    data = Rankings.from_keys(np.random.default_rng(0).permuted(keys, axis=0))
    ranks = Filler(data, 1300).draw(np.random.default_rng(0), 400)
    assert (np.sort(ranks, axis=2) == np.arange(1, 1301)).all()
    assert ((data.first.T[:, None] <= ranks) & (ranks <= data.last.T[:, None])).all()
    widths = (data.last - data.first + 1).T
    assert (np.abs(ranks.mean(axis=1) - data.mid_ranks.T) < 5 * widths / np.sqrt(12 * 400)).all()


@given(rankings(["cut"], items=(2, 4), lists=(2, 3), unseen=(0, 1)))
def test_exact_means_below_the_cuts_against_all_fills(data):
    fills, depths = np.array(all_fills(data)), np.arange(1, data.total + 1)
    entered = fills.min(axis=2) <= depths[:, None, None]
    sums, sizes = (entered * fills.var(axis=2, ddof=1)).sum(axis=2), entered.sum(axis=2)
    spreads, items = CutCurves(cells_of(data), depths).curves(np.random.default_rng(0), 1)
    assert_allclose(items, sizes.mean(axis=1))
    assert_allclose(spreads, sums.mean(axis=1) / sizes.mean(axis=1), atol=1e-12)


def test_filling_only_the_ties_agrees_with_filling_everything():
    rng = np.random.default_rng(0)
    keys = np.round(rng.normal(size=(900, 8)) + rng.normal(size=(900, 1)), 1)
    data = Rankings.from_keys(keys, below=keys > np.linspace(-3, -1, 8))
    quick, literal = engine(data).table, engine(data, fills=1000).table
    assert_allclose(quick.sra, literal.sra, rtol=0.01)
    assert_allclose(quick["items"], literal["items"], rtol=0.01)


def test_a_huge_total_does_not_blur_a_unanimous_top():
    keys = np.tile(np.arange(60.0)[:, None], 40)
    data = Rankings.from_keys(keys, below=keys >= np.arange(20, 60), total=10**9)
    result = engine(data)
    assert result.summary["fills"] == 0
    assert (result.columns["sra"][:20] == 0).all()
    assert (result.columns["sra"][20:] > 1e7).all()


def test_the_chance_level_against_all_pairs_of_orders():
    orders = np.array(list(itertools.permutations(range(1, 6))))
    spreads, entries = (orders - orders[0]) ** 2 / 2, np.minimum(orders, orders[0])
    for depth in range(1, 6):
        found = curve_by_chance(Definition("sd", 0, 5), 2, 5, depth)
        assert found**2 == pytest.approx(spreads[entries <= depth].mean())


def test_short_lists_are_reported_as_a_share_of_chance():
    result = engine(random_tops(np.random.default_rng(0), 20_000, [50] * 8))
    assert result.summary["share_of_chance_at_last"] == pytest.approx(1, abs=0.01)
    assert "100% as much as in unrelated lists" in result.finding
