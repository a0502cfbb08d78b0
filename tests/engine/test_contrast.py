import itertools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import ranktool
from benchmarks.boards import board
from benchmarks.simulated import random_tops
from ranktool import InputError, Rankings
from ranktool.engine.contrast.cliques import bars, cliques
from ranktool.engine.contrast.friedman import friedman
from ranktool.engine.contrast.paired import range_tail, signed_rank_test
from ranktool.engine.p_values import holm
from ranktool.engine.unseen import with_unseen
from tests.strategies import rankings, reordered

# The expected values for this table are those of autorank, cd-diagram and R's Skillings.Mack.
CHECK = pd.DataFrame(
    [
        [90, 85, 78, 92, 70, 88, 81, 95],
        [88, 86, 74, 89, 70, 82, 76, 87],
        [83, 80, 75, 81, 61, 84, 70, 85],
        [80, 71, 62, 83, 55, 72, 70, 78],
    ],
    index=list("ABCD"),
    dtype=float,
).add_prefix("set")


def contrast(scores=CHECK, **options):
    return ranktool.contrast(scores, best="high", **options)


def test_the_check_table_gives_the_peers_values():
    result = contrast()
    expected = {"friedman": 18.8462, "kendall_w": 0.7853, "critical_difference": 1.6583}
    assert {key: round(result.summary[key], 4) for key in expected} == expected
    assert result.summary["p_value"] == pytest.approx(0.000294, abs=5e-7)
    assert result.summary["iman_davenport"] == pytest.approx(25.597, abs=5e-4)
    assert (result.table.p_value * 128).tolist() == [4, 1, 1, 6, 1, 4]
    assert result.table.loc[0, ["wins", "ties", "losses"]].tolist() == [6, 1, 1]
    assert result.table.better.fillna("").tolist() == ["", "A", "A", "", "B", ""]
    assert result.tables["items"].mean_rank.tolist() == [1.1875, 2.0625, 2.9375, 3.8125]
    assert result.tables["items"].groups.tolist() == ["a", "a,b", "b,c", "c"]
    assert result.summary["not_told_from_best"] == ["B"]


def test_nemenyi_gives_the_peers_values():
    adjusted = contrast(test="nemenyi").table.p_adjusted.round(4).tolist()
    assert adjusted == [0.5274, 0.0339, 0.0003, 0.5274, 0.0339, 0.5274]


def test_missing_cells_give_the_statistic_of_skillings_and_mack():
    scores = CHECK.copy()
    scores.iloc[0, 4] = scores.iloc[3, 1] = np.nan
    result = contrast(scores)
    assert result.summary["friedman"] == pytest.approx(16.217583, abs=1e-6)
    assert result.summary["p_value"] == pytest.approx(0.001023, abs=1e-6)
    assert result.summary["critical_difference"] is None
    assert result.table[["wins", "ties", "losses"]].sum(axis=1).tolist() == [7, 7, 6, 8, 7, 7]


def test_many_ties_are_corrected_for_beside_missing_cells_too():
    keys = np.random.default_rng(0).integers(0, 2, (6, 30)).astype(float)
    expected = stats.friedmanchisquare(*keys).statistic
    unassessed = np.vstack([keys, np.full(30, np.nan)])
    assert friedman(Rankings.from_keys(unassessed)).statistic == pytest.approx(expected)


def test_the_ucr_table_in_any_row_order(outside):
    rows = pd.read_csv(outside / "known/ucr/accuracy.tsv", sep="\t")
    first, second = (
        contrast(table, list_column="dataset", item_column="classifier")
        for table in (rows, rows.sample(frac=1, random_state=0))
    )
    assert first.table.equals(second.table)
    assert round(first.summary["friedman"], 4) == 424.9815
    assert round(first.summary["critical_difference"], 4) == 1.3030
    alike = first.table[first.table.better.isna()]
    assert dict(zip(alike.item_a + "-" + alike.item_b, alike.p_value.round(5), strict=True)) == {
        "mlp-cnn": 0.29297,
        "mlp-twiesn": 0.01457,
        "cnn-twiesn": 0.01644,
        "twiesn-mcdcnn": 0.82658,
    }


@given(rankings(("full", "cut", "tied"), unseen=(0, 3)) | rankings(("gaps",), items=(4, 9)))
def test_the_statistic_is_the_literal_quadratic_form(data):
    sums, covariance = np.zeros(data.total), np.zeros((data.total, data.total))
    for first, last in zip(*with_unseen(data), strict=True):
        held = np.flatnonzero(first)
        k = len(held)
        scores = math.sqrt(12 / (k + 1)) * ((first + last)[held] / 2 - (k + 1) / 2)
        sums[held] += scores
        covariance[np.ix_(held, held)] += scores.var() / max(k - 1, 1) * (k * np.eye(k) - 1)
    if covariance.any():
        found = friedman(data)
        assert found.statistic == pytest.approx(sums @ np.linalg.pinv(covariance, 1e-10) @ sums)
        assert found.degrees == np.linalg.matrix_rank(covariance)


def test_one_chance_meeting_of_short_lists_is_no_proof():
    keys = np.full((59, 2), np.nan)
    keys[:30, 0], keys[29:, 1] = np.arange(30), np.arange(30)
    found = friedman(Rankings.from_keys(keys, below=np.isnan(keys), total=9000))
    assert stats.chi2.sf(found.statistic, found.degrees) < 0.05
    assert found.p_value == pytest.approx(stats.hypergeom.sf(0, 9000, 30, 30), rel=0.1)


@given(st.lists(st.integers(-4, 4), min_size=1, max_size=9))
def test_wilcoxon_is_exact_with_ties_and_zeros(differences):
    signs, sizes = np.sign(differences), np.abs(differences).astype(float)
    signed = signs * stats.rankdata(sizes)
    flips = np.array(list(itertools.product((-1, 1), repeat=len(signs)))) @ signed
    assert signed_rank_test(signs, sizes) == (
        (abs(flips) >= abs(signed.sum())).mean(),
        signed.sum(),
    )


def test_many_lists_give_scipys_p_values():
    scores = pd.DataFrame(np.random.default_rng(0).integers(20, 40, (2, 200)), ["a", "b"])
    a, b = scores.to_numpy()
    scores = scores.add_prefix("set")
    expected = stats.wilcoxon(a, b, zero_method="pratt").pvalue
    assert contrast(scores).table.p_value[0] == pytest.approx(expected)
    expected = stats.binomtest((a > b).sum(), (a != b).sum()).pvalue
    for test in "sign", "nemenyi":
        assert contrast(scores, test=test).table.p_adjusted[0] == pytest.approx(expected)


def test_the_range_is_scipys_and_keeps_its_far_tail():
    for width, count in (1, 3), (4, 9), (7, 2000):
        expected = stats.studentized_range.sf(width, count, np.inf)
        assert range_tail(width, count) == pytest.approx(expected, rel=1e-7)
    assert range_tail(30, 2) == pytest.approx(math.erfc(15), rel=1e-7, abs=0)


def test_holm_steps_down():
    assert holm(np.array([0.04, 0.01, 0.03, 0.6])) == pytest.approx([0.09, 0.04, 0.09, 0.6])


@given(st.integers(0, 2**32), st.integers(2, 9), st.floats(0, 1))
def test_bars_and_letters_follow_the_tests(seed, count, density):
    rng = np.random.default_rng(seed)
    upper = np.triu(rng.random((count, count)) < density, 1)
    differ, ranks = upper | upper.T, np.sort(rng.integers(0, 12, count)).astype(float)
    spans = {tuple(np.flatnonzero((a <= ranks) & (ranks <= b))) for a in ranks for b in ranks}
    clean = [set(span) for span in spans if len(span) > 1 and not differ[np.ix_(span, span)].any()]
    longest = [span for span in clean if not any(span < other for other in clean)]
    assert sorted(map(list, bars(ranks, differ))) == sorted(map(sorted, longest))
    share = np.zeros_like(differ)
    for members in cliques(differ):
        share[np.ix_(members, members)] = True
    assert (share == ~differ).all()


@given(rankings(lists=(6, 12), unseen=(0, 2)), st.sampled_from(["sign", "wilcoxon", "nemenyi"]))
def test_any_lists_give_one_answer_in_any_order(data, test):
    if (data.first.max(axis=0) > 1).sum() < 2:
        return
    first, second = (ranktool.contrast(one, test=test, show=4) for one in (data, reordered(data)))
    pd.testing.assert_frame_equal(first.table, second.table, rtol=1e-12)
    pd.testing.assert_frame_equal(first.tables["items"], second.tables["items"])
    assert first.summary["friedman"] == pytest.approx(second.summary["friedman"])
    assert first.table.p_value.between(0, first.table.p_adjusted).all()


def test_scores_on_unlike_scales_get_the_sign_test():
    scaled = CHECK * 10.0 ** np.arange(8)
    result = contrast(scaled)
    assert result.table.equals(contrast(test="sign").table)
    assert "do not look comparable" in result.warnings[0]
    asked = contrast(scaled, test="wilcoxon")
    assert asked.summary["test"] == "wilcoxon"
    assert 'prefer test="sign"' in asked.warnings[0]
    assert contrast(scaled / 1e10).summary["test"] == "wilcoxon"


def test_ranks_are_not_taken_for_scores():
    ranks = CHECK.rank(ascending=False)
    assert ranktool.contrast(ranks, best="low").summary["test"] == "sign"
    assert "differences of rank" in ranktool.contrast(ranks, test="wilcoxon").warnings[0]


def test_scores_under_a_cut_are_not_used():
    lowered = CHECK.where(CHECK.rank(ascending=False, method="min") <= 2, 5)
    assert contrast(lowered, top=2).table.equals(contrast(top=2).table)


def test_too_few_lists_are_refused_with_the_number_needed():
    with pytest.raises(InputError, match=r"5 lists.*at least 6"):
        contrast(CHECK.iloc[:, :5])
    with pytest.raises(InputError, match=r"4 lists.*at least 5"):
        contrast(CHECK.iloc[:, :4], test="nemenyi")
    with pytest.raises(InputError, match="at least 9"):
        contrast(level=0.995)


def test_a_correction_that_no_pair_could_pass_is_named():
    lists = {f"judge{number}": list("abcdef") for number in range(8)}
    finding = ranktool.contrast(lists).finding
    assert finding.startswith("There are too few lists")
    assert "takes 10 lists" in finding
    assert "show=4" in finding
    assert ranktool.contrast(lists, show=4).summary["pairs_differing"] == 6


def test_a_pair_that_goes_against_the_mean_ranks_names_its_winner():
    orders = ["bacde"] * 75 + ["acdeb"] * 25
    result = ranktool.contrast({f"judge{j}": list(order) for j, order in enumerate(orders)})
    assert result.table.loc[0, ["item_a", "item_b", "better"]].tolist() == ["a", "b", "b"]
    assert "but loses to 'b'" in result.finding
    assert "It beats 'a' by 75 lists to 25" in result.warnings[0]


def test_items_that_never_meet_are_named():
    keys = np.full((4, 16), np.nan)
    keys[:2, :8] = keys[2:, 8:] = [[1], [2]]
    for test in None, "sign":
        result = ranktool.contrast(Rankings.from_keys(keys), test=test)
        assert (result.summary["degrees_of_freedom"], result.summary["pairs_differing"]) == (2, 2)
        assert "2 groups that share no item" in result.warnings[-1]
    assert "both items of 4 pairs" in result.warnings[0]


def test_a_huge_total_contrasts_the_first_items():
    data = random_tops(np.random.default_rng(0), 60, np.full(8, 20))
    huge = Rankings.from_keys(data.first, below=data.below_cut, total=200_000_000)
    result = ranktool.contrast(huge, show=5)
    assert len(result.table) == 10
    assert "first 5 of 200,000,000 items" in result.notes[0]
    assert result.summary["items_differ"]


def test_items_that_never_meet_are_told_apart_through_a_common_rival():
    lists = {f"x{j}": {"strong": 2.0, "middle": 1.0} for j in range(15)}
    lists |= {f"y{j}": {"middle": 200.0, "weak": 100.0} for j in range(15)}
    table = ranktool.contrast(lists, best="high").table.set_index(["item_a", "item_b"])
    assert table.loc[("strong", "weak"), ["wins", "losses", "better"]].tolist() == [0, 0, "strong"]


def test_the_scale_of_a_patchy_list_does_not_matter():
    rng = np.random.default_rng(0)
    scores = board(rng, np.linspace(2, -2, 10), 20, 0.6)
    rescaled = np.exp(scores / np.nanmax(abs(scores), axis=0)) * rng.lognormal(0, 4, 20)
    one, other = (ranktool.contrast(x, best="high") for x in (scores, rescaled))
    assert one.summary["test"] == "wald"
    pd.testing.assert_frame_equal(one.table, other.table)


def test_models_of_a_tier_are_not_told_apart_though_the_weak_are_seldom_run():
    rng, skills, false, true = np.random.default_rng(0), np.repeat([2.0, 1, 0], 4), 0, 0
    for _ in range(40):
        scores = board(rng, skills, 20, 0.6, weak_missing=True)
        table = ranktool.contrast(Rankings.from_keys(-scores), jobs=1).table.dropna()
        a, b = (skills[table[side].str[4:].astype(int) - 1] for side in ("item_a", "item_b"))
        false, true = false + (a <= b).any(), true + (a > b).sum()
    assert false <= stats.binom.ppf(0.99, 40, 0.05)
    assert true > 40 * 10


@pytest.mark.parametrize("test", ["wilcoxon", "sign", "nemenyi", "wald"])
def test_a_reference_corrects_for_its_own_pairs_alone(test):
    all_pairs = ranktool.contrast(CHECK, best="high", test=test).table
    own = all_pairs[(all_pairs.item_a == "C") | (all_pairs.item_b == "C")]
    result = ranktool.contrast(CHECK, best="high", test=test, reference="C")
    assert result.table.p_value.tolist() == pytest.approx(own.p_value.tolist())
    assert result.table.p_adjusted.tolist() == pytest.approx(holm(own.p_value.to_numpy()))
    assert result.finding.startswith("'C' beats")


def test_a_reference_among_pairs_is_not_called_idle():
    result = ranktool.contrast("sample_data/teas.csv")
    last = result.tables["items"].item.iloc[-1]
    against = ranktool.contrast("sample_data/teas.csv", reference=last)
    assert len(against.table) == len(result.tables["items"]) - 1
    assert against.warnings == result.warnings
