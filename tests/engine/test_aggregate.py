import itertools
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import ranktool
from benchmarks.simulated import random_rankings, random_tops
from benchmarks.timing import peak_bytes
from ranktool.commands.aggregate.methods import METHODS
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.aggregate.run import run
from ranktool.engine.aggregate import significance
from ranktool.replicates import Replicator
from tests.conftest import SAMPLES
from tests.strategies import rankings, reordered

TOY = {"L1": list("abc"), "L2": list("bad"), "L3": list("cabe")}


def engine(data, seed=0, **options):
    unchecked = Mock(rankings=lambda *_: data, background=lambda _: None)
    return run(data, AggregateOptions(**options), unchecked, Replicator(seed))


def by_item(result, column="score"):
    return result.table.set_index("item")[column].sort_index()


@pytest.mark.parametrize(
    ("options", "expected", "digits"),
    [
        ({"method": "mean"}, [1.6667, 2, 2.6667, 4, 4], 4),
        ({"method": "median"}, [2, 2, 3, 4, 4], 9),
        ({"method": "geometric"}, [1.5874, 1.8171, 2.2894, 3.9149, 4], 4),
        ({"method": "l2"}, [1.7321, 2.1602, 2.9439, 4.0825, 4], 4),
        ({"method": "mc1"}, [0.303030, 0.303030, 0.240964, 0.096970, 0.056006], 6),
        ({"method": "mc2"}, [0.625, 0.191327, 0.092764, 0.045455, 0.045455], 6),
        ({"method": "mc3"}, [0.398183, 0.294043, 0.190440, 0.066196, 0.051138], 6),
        ({"method": "rra"}, [0.024, 0.081, 0.648, 1, 1], 9),
        (
            {"method": "rra", "exact": True},
            [0.02165833, 0.06827423, 0.41749529, 0.87831622, 0.94734443],
            8,
        ),
        ({"method": "stuart"}, [0.007, 0.016, 0.124, 0.657, 0.784], 9),
    ],
)
def test_against_the_r_packages(options, expected, digits):
    result = ranktool.aggregate(TOY, total=10, unlisted="next", **options)
    assert_allclose(by_item(result), expected, atol=0.51 * 10**-digits, rtol=0)
    sign = -1 if options["method"].startswith("mc") else 1
    assert (
        by_item(result, "rank").tolist()
        == stats.rankdata(sign * np.array(expected), "min").tolist()
    )


def test_unlisted_items_take_the_mid_rank_and_gaps_are_skipped():
    assert by_item(ranktool.aggregate(TOY, method="mean", total=10))["e"] == (7 + 7 + 4) / 3
    assert by_item(ranktool.aggregate(TOY, method="mean", missing="unknown"))["c"] == (3 + 1) / 2


@pytest.mark.parametrize(
    ("m", "rho", "p"),
    [(10, 1e-16, 9.947e-16), (10, 1e-20, 9.981e-20), (50, 0.01, 0.124894), (60, 0.01, 0.132642)],
)
def test_exact_p_where_robustrankaggreg_is_wrong(m, rho, p):
    assert significance.exact_p(np.array([rho]), m) == pytest.approx(
        p, rel=6e-5 if m == 10 else 4e-6, abs=0
    )


@pytest.mark.parametrize("m", [30, 40, 800])
def test_stuart_on_all_ones_where_robustrankaggreg_is_wrong(m):
    assert significance.log_stuart(np.ones((m, 1))) == pytest.approx(0, abs=1e-9)


def test_top_cutoff_against_robustrankaggreg():
    r, visible = np.array([[0.1], [0.2], [1]]), np.array([0.15, 0.3, 0.4])
    assert np.exp(significance.log_bounded_p_of_tops(r, visible)) == pytest.approx(0.264)
    plain, aware = (
        by_item(ranktool.aggregate(TOY, total=10, method="rra", top_cutoff=each))
        for each in (False, True)
    )
    assert (aware <= plain + 1e-12).all()


@given(st.integers(1, 60), st.integers(0, 99))
def test_rho_and_the_rank_product_against_scipy(m, seed):
    r = np.sort(np.random.default_rng(seed).random((m, 5)) ** 3, axis=0)
    k = np.arange(1, m + 1)[:, None]
    assert_allclose(significance.log_rho(r), stats.binom.logsf(k - 1, m, r).min(axis=0), atol=1e-9)
    assert_allclose(
        significance.log_rank_product_p(r),
        stats.gamma.logsf(-np.log(r).sum(axis=0), m),
        atol=1e-9,
    )


@pytest.mark.parametrize("method", ["rra", "stuart", "rank-product"])
def test_many_lists_underflow_into_no_ties_and_no_zeros(method):
    table = ranktool.aggregate(
        np.tile(np.arange(1, 201)[:, None], 200), method=method, independent=True
    ).table
    assert table["rank"].tolist()[:5] == [1, 2, 3, 4, 5]
    assert table.get("p_value", table.score).min() > 0


def test_the_rank_product_keeps_its_order_where_p_rounds_to_one():
    ranks = np.tile(np.arange(1, 11)[:, None], 400)
    table = ranktool.aggregate(ranks, method="rank-product").table
    assert table.p_value[5:].min() > 1 - 1e-9
    assert table["rank"].tolist() == list(range(1, 11))
    assert table.score.is_monotonic_increasing
    r = np.full((50, 1), 0.8)
    assert significance.log_rank_product_complement(r) == pytest.approx(
        stats.gamma.logcdf(-np.log(r).sum(), 50), abs=0.01
    )


def test_cell_cycle_against_robustrankaggreg(outside):
    expected = pd.read_csv(outside / "cell_cycle_rra_top200.tsv", sep="\t", index_col=0).rra
    known = set((outside / "cell_cycle_known_genes.txt").read_text().split())
    rra, stuart = (
        ranktool.aggregate(outside / "cell_cycle_lists.tsv", total=6206, method=m)
        for m in ("rra", "stuart")
    )
    assert_allclose(by_item(rra)[expected.index], expected, rtol=1e-8)
    tops = [each.table.item[each.table["rank"] <= 200] for each in (rra, stuart)]  # with ties
    assert [top.isin(known).sum() for top in tops] == [37, 41]


@pytest.mark.parametrize("method", ["rra", "rank-product"])
def test_q_values_count_the_unseen_items(method):
    table = engine(random_tops(np.random.default_rng(0), 20_000, [20] * 5), method=method).table
    every = np.pad(table.p_value, (0, 20_000 - len(table)), constant_values=1)
    assert_allclose(table.q_value, stats.false_discovery_control(every)[: len(table)])
    assert table.q_value.min() > 0.05


@pytest.mark.parametrize("options", [{"method": "rra", "exact": True}, {"method": "rank-product"}])
def test_p_values_are_uniform_on_random_lists(options):
    p = engine(random_rankings(np.random.default_rng(0), 5000, 5), **options).table.p_value
    assert stats.kstest(p, "uniform").statistic < 0.03


def literal_distance(data, positions, distance):
    total = np.zeros(positions.shape[:-1])
    for ranks, extent in zip(data.mid_ranks.T, data.extent, strict=True):
        if distance == "footrule":
            total += np.nansum(np.abs(ranks * (data.total + 1) / (extent + 1) - positions), axis=-1)
            continue
        for i, j in itertools.combinations(range(len(ranks)), 2):
            is_ordered = abs(ranks[i] - ranks[j]) > 0
            total += (
                (ranks[i] - ranks[j]) * (positions[..., i] - positions[..., j]) < 0
                if is_ordered
                else 0.5
            )
    return total


def gap_to_optimum(data, distance, **options):
    result = engine(data, distance=distance, **options)
    found = literal_distance(data, by_item(result, "rank")[data.items].to_numpy(), distance)
    assert result.summary["distance"] == pytest.approx(found)
    every = np.array([*itertools.permutations(range(1, len(data.items) + 1))])
    return found - np.min(literal_distance(data, every, distance))


@given(rankings(items=(2, 7)))
def test_footrule_against_brute_force(data):
    assert gap_to_optimum(data, "footrule", method="footrule") == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("distance", ["kendall", "footrule"])
def test_cemc_against_brute_force(distance):
    rng = np.random.default_rng(0)
    cases = [random_rankings(rng, 7, 5, kind) for kind in ("full", "cut") * 30]
    gaps = [
        gap_to_optimum(data, distance, method="cemc", seed=seed) for seed, data in enumerate(cases)
    ]
    assert np.mean(np.array(gaps) < 1e-9) >= 0.95


@given(rankings(), st.sampled_from(["mc1", "mc2", "mc3"]))
def test_markov_chains_against_their_matrix(data, chain):
    ranks, n = data.mid_ranks, len(data.items)
    m, c = (~np.isnan(ranks[:, None] + ranks)).sum(axis=2), (ranks < ranks[:, None]).sum(axis=2)
    f = c / np.maximum(m, 1)
    moves = np.where(m > 0, {"mc1": c >= 1, "mc2": f >= 0.5, "mc3": f}[chain], 0.5) / n
    moves += np.diag(1 - moves.sum(axis=1))
    expected = np.linalg.solve((np.eye(n) - 0.85 * moves).T, np.full(n, 0.15 / n))
    assert_allclose(by_item(engine(data, method=chain))[data.items], expected, rtol=1e-9)


@pytest.mark.parametrize(
    "method", ["mean", "median", "geometric", "l2", "mc2", "mc3", "footrule", "cemc"]
)
def test_a_weight_of_three_is_the_list_three_times(method):
    weighted = ranktool.aggregate(TOY, method=method, weights={"L1": 1, "L2": 1, "L3": 3})
    repeated = ranktool.aggregate(TOY | {"L4": TOY["L3"], "L5": TOY["L3"]}, method=method)
    assert_allclose(by_item(weighted), by_item(repeated))


@given(rankings(), st.sampled_from(list(METHODS)))
def test_order_of_rows_and_lists_changes_nothing(data, method):
    a, b = (engine(each, method=method).table for each in (data, reordered(data)))
    pd.testing.assert_frame_equal(a, b, rtol=1e-12)


@pytest.mark.parametrize(
    ("data", "options", "remedy"),
    [
        (SAMPLES / "golub_top20.tsv", {"method": "rra", "independent": True}, "total="),
        (TOY, {"method": "rra", "total": 9, "weights": dict.fromkeys(TOY, 2)}, "takes no weights"),
        (TOY, {"weights": dict.fromkeys(TOY, 0)}, "above zero"),
        (SAMPLES / "golub_ranks.tsv", {"method": "cemc"}, "too costly"),
        (TOY, {"min_lists": 4}, "more than 3 lists"),
        (TOY, {"method": "borda"}, "must be one of mean"),
        (TOY, {"exact": True}, 'method="rra"'),
    ],
)
def test_clear_refusals(data, options, remedy):
    with pytest.raises(ranktool.InputError, match=remedy):
        ranktool.aggregate(data, **options)


@given(rankings(items=(2, 5), unseen=(0, 2)), st.sampled_from(list(METHODS)))
def test_only_an_item_that_no_list_assessed_lacks_a_number(data, method):
    result = engine(data, method=method)
    result.check_numbers()
    assessed = data.assessed[result.ranked.order].any(axis=1)
    result.columns["score"][assessed.argmax()] = np.nan
    with pytest.raises(ranktool.RanktoolError, match="broke down"):
        result.check_numbers()


@pytest.mark.parametrize("method", METHODS)
def test_a_huge_total_takes_no_memory(method):
    data = ranktool.read_rankings(TOY, total=200_000_000)
    assert len(engine(data, method=method).table) == 5  # and now all is imported
    assert peak_bytes(lambda: engine(data, method=method)) < 1e6
    if method in ("mc1", "mc2", "mc3", "rrf", "maic"):
        small = ranktool.aggregate(TOY, method=method)
        assert_allclose(by_item(engine(data, method=method)), by_item(small))


@pytest.mark.parametrize("method", ["mc1", "mc2", "mc3", "footrule", "cemc"])
def test_hundreds_of_copies_of_every_list_change_no_score(method):
    data = ranktool.read_rankings({"x": list("abcd"), "y": list("acbd"), "z": list("bacd")})
    once, copied = (engine(data.take(lists=np.tile([0, 1, 2], n)), method=method) for n in (1, 300))
    assert_allclose(by_item(copied), by_item(once))
    assert copied.summary.get("distance", 0) == 300 * once.summary.get("distance", 0)


def test_the_lists_column_counts_ranked_cells_and_min_lists_only_filters():
    every = ranktool.aggregate(TOY, method="rra", total=10).table
    assert list(every) == ["item", "rank", "score", "p_value", "q_value", "lists"]
    assert every.lists.tolist() == [3, 3, 2, 1, 1]
    kept = ranktool.aggregate(TOY, method="rra", total=10, min_lists=2)
    pd.testing.assert_frame_equal(kept.table, every[:3])
    assert kept.notes[-1] == "min_lists=2 left out 2 items."


LONE_LEADER = {"x": list("zabcd"), "y": list("bacd"), "w": list("cabd")}


def test_an_item_that_leads_on_one_list_alone_is_named_and_both_remedies_work():
    result = ranktool.aggregate(LONE_LEADER, method="mean", missing="unknown")
    assert result.summary["best"] == "z"
    assert "1 of the top 2 items ('z') was assessed by a single list" in result.warnings[0]
    for remedy in {"missing": "unknown", "min_lists": 2}, {"missing": "below", "total": 5}:
        result = ranktool.aggregate(LONE_LEADER, method="mean", **remedy)
        assert (result.summary["best"], result.table["rank"][0], result.warnings) == ("a", 1, ())


def test_a_single_list_is_no_advantage_in_a_sum():
    assert not ranktool.aggregate(LONE_LEADER, missing="unknown", method="rrf").warnings


def test_a_tie_for_first_place_is_said():
    assert " tie for first place" in ranktool.aggregate(TOY, method="mc1").finding
    assert "all the items tie" in ranktool.aggregate({"x": ["a", "b"], "y": ["b", "a"]}).finding
    assert "tie" not in ranktool.aggregate(TOY).finding


@pytest.mark.parametrize(
    ("options", "ignored"),
    [
        ({"method": "mean", "rrf_k": 10, "unlisted": "next"}, "rrf_k"),
        ({"method": "rrf", "rrf_k": 10, "unlisted": "next"}, "unlisted"),
        ({"method": "cemc", "unlisted": "next"}, "unlisted"),
        ({"method": "cemc", "distance": "footrule", "unlisted": "next"}, ""),
        ({"method": "maic", "weights": dict.fromkeys(TOY, 2)}, "weights"),
        ({"method": "maic", "categories": dict.fromkeys(TOY, "lab")}, ""),
        ({"method": "mean", "categories": dict.fromkeys(TOY, "lab")}, "categories"),
    ],
)
def test_options_that_do_nothing_are_named(options, ignored):
    warnings = ranktool.aggregate(TOY, total=9, **options).warnings
    assert [text.split()[0] for text in warnings if "Condorcet" not in text] == ignored.split()
