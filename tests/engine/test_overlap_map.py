import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import ranktool
from ranktool.engine.overlap.hypergeometric import log_tail
from ranktool.engine.overlap.maps import adjusted_p_values, overlap_maps
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from tests.strategies import rankings

CHECK = pd.DataFrame(
    {
        "one": [6, 5, 4, 3, 2, 1, -1, -2, -3, -4, -5, -6],
        "two": [5, 6, 3, 4, -1, 1, 2, -4, -2, -6, -3, -5],
    },
    list("abcdefghijkl"),
)


def signed(scores):
    return replace(Rankings.from_keys(-scores), signed_evidence=scores)


@pytest.mark.parametrize("options", [{"best": "high"}, {"best": "abs"}, {"direction": "down"}])
def test_the_peaks_that_redribbon_gives(options):
    tables = ranktool.overlap(CHECK, map=True, **options).tables
    peaks = tables["peaks"].set_index("quadrant")
    assert peaks.index.tolist() == ["up-up", "down-down", "up-down", "down-up"]
    assert_allclose(peaks.log10_p[:2] * math.log(10), [6.2046, 6.6746], atol=5e-5)
    assert peaks[["depth_a", "depth_b", "shared"]][:2].to_numpy().tolist() == [[4] * 3, [5] * 3]
    items = tables["peak_items"].groupby("quadrant").item.agg(lambda names: "".join(sorted(names)))
    assert (items["up-up"], items["down-down"]) == ("abcd", "hijkl")


@given(st.integers(1, 300), st.floats(0, 1), st.floats(0, 1))
def test_tails_against_whole_number_arithmetic(total, share_a, share_b):
    a, b = round(share_a * total), round(share_b * total)
    ways = [math.comb(a, k) * math.comb(total - a, b - k) for k in range(min(a, b) + 1)]
    exact = [math.log(sum(ways[k:])) - math.log(sum(ways)) for k in range(len(ways))]
    assert_allclose(log_tail(np.arange(len(ways)), a, b, total), exact, atol=1e-10)


def test_a_tail_far_below_the_smallest_double():
    assert log_tail(10_000, 10_000, 10_000, 20_000) == pytest.approx(
        -math.log(math.comb(20_000, 10_000))
    )


@given(rankings(items=(2, 12), lists=(2, 3), unseen=(0, 4)))
def test_cells_against_sets_with_ties_cuts_and_gaps(data):
    first = with_unseen(data)[0]
    for one in overlap_maps(data):
        cells = first[list(one.lists)]
        ranks = stats.rankdata(cells[:, (cells > 0).all(axis=0)], "max", axis=1)
        for quadrant in one.quadrants:
            in_a, in_b = (
                ranks[0] <= quadrant.a.depths[:, None],
                ranks[1] <= quadrant.b.depths[:, None],
            )
            a, b, shared = in_a.sum(axis=1), in_b.sum(axis=1), in_a.astype(int) @ in_b.T
            assert (a.tolist(), b.tolist()) == (
                quadrant.a.depths.tolist(),
                quadrant.b.depths.tolist(),
            )
            assert a[-1] <= data.listed[one.lists[0]]
            assert quadrant.shared.tolist() == shared.tolist()
            p = stats.hypergeom.sf(shared - 1, ranks.shape[1], a[:, None], b)
            assert_allclose(10**-quadrant.log10_p, p)


def test_opposite_studies_light_only_the_discordant_quadrants():
    rng = np.random.default_rng(0)
    scores = rng.normal(size=(2000, 1)) * [1, -1] + rng.normal(0, 0.7, (2000, 2))
    result = ranktool.overlap(scores, best="abs", map=True)
    peaks = result.tables["peaks"]
    assert peaks.quadrant[peaks.p_adjusted < 1].tolist() == ["up-down", "down-up"]
    assert "only in opposite directions" in result.finding


def test_the_adjusted_p_against_a_count_of_all_orders():
    """Only equal or opposite signs throughout give so high a peak: 2 in 70 splits of 8 items."""
    maps = overlap_maps(signed(np.tile([[4.0], [3], [2], [1], [-1], [-2], [-3], [-4]], 2)))
    found = [adjusted_p_values(maps, Replicator(seed))[0][0] for seed in range(4)]
    assert np.mean(found) == pytest.approx(2 / 70, abs=3 * np.sqrt(2 / 70 / 4000))


def test_the_order_of_rows_and_lists_changes_no_peak():
    rng = np.random.default_rng(0)
    scores = np.round(rng.normal(size=(150, 2)) + 0.55 * rng.normal(size=(150, 1)), 1)
    a, b = (
        ranktool.overlap(signed(table), map=True).tables["peaks"].iloc[:2]
        for table in (scores, scores[::-1, ::-1])
    )
    assert a.p_adjusted.between(0.002, 0.9).any()  # so that shuffles were needed
    assert_allclose(a[["shared", "log10_p", "p_adjusted"]], b[["shared", "log10_p", "p_adjusted"]])


def test_lists_with_no_sign_get_the_plain_map_for_every_pair():
    lists = {name: list("abcdefghijklmnopqrst") for name in "xyz"}
    result = ranktool.overlap(lists, map=True)
    peaks = result.tables["peaks"]
    assert peaks.quadrant.tolist() == ["top-top"] * 3
    assert_allclose(peaks.log10_p, math.log10(math.comb(20, 10)))
    assert (peaks.p_adjusted >= 3 * 10**-peaks.log10_p).all()
    assert result.summary["map"]["concordant_pairs"] == 3
    assert "map" not in ranktool.overlap(lists).tables
