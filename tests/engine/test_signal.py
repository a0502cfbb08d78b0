import itertools
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import ranktool
from benchmarks.simulated import correlation, simulated
from ranktool.engine.canonical import canonical
from ranktool.engine.signal import thesis, thesis_kernels
from ranktool.engine.signal.covariance import open_gap_variances
from ranktool.engine.signal.ep import fit_ep
from ranktool.engine.signal.learning import DEGREES
from ranktool.engine.signal.propagation import truncation
from ranktool.engine.signal.scale import unit
from ranktool.engine.signal.votes import separate_votes
from ranktool.rankings import Rankings
from tests.conftest import REFERENCE, SAMPLES
from tests.strategies import orders_something, rankings, reordered

NAN = np.nan
BOTTLES = SAMPLES / "bottles.csv"


def closed_form_j(observed, other, window):
    problem = thesis.problem_of(np.array(observed), window)
    problem.table[:, len(other[0]) :] = len(other) + 1 - np.array(other)
    return thesis_kernels.objective(problem)


def literal_j(observed, other, window):
    """Equations 4.6 and 4.14."""
    items, total = len(observed), 0
    for height in range(1, window + 1):
        for bounds in itertools.product(range(1, items + 1), repeat=height):
            for k in range(items - height + 1):
                a, b = (
                    (bounds >= each[k : k + height].T).all(axis=1).mean()
                    for each in (observed, other)
                )
                total += (a - b) ** 2
    return total / window


@given(rankings(["full"], items=(3, 5)), st.integers(1, 3), st.integers(0, 99))
def test_j_against_equation_4_14(data, window, seed):
    other = np.random.default_rng(seed).permuted(data.first, axis=0)
    assert closed_form_j(data.first, other, window) == pytest.approx(
        literal_j(data.first, other, window), abs=1e-9
    )


@pytest.mark.parametrize(("window", "expected"), [(1, 2 / 3), (2, 14 / 9), (3, 74 / 27)])
def test_j_check_values(window, expected):
    a, b = (
        [[1, 1, 2], [3, 2, 1], [2, 4, 3], [4, 3, 4]],
        [[2, 1, 4], [1, 2, 1], [3, 3, 2], [4, 4, 3]],
    )
    assert closed_form_j(a, b, window) == pytest.approx(expected)


@given(rankings(["full"], lists=(3, 6)))
def test_median_correlation_against_numpy(data):
    expected = np.median(np.corrcoef(data.first.T)[np.triu_indices(len(data.lists), 1)])
    assert thesis.problem_of(data.first, 1).correlation == pytest.approx(expected, abs=1e-12)


def test_gelman_rubin_on_known_chains():
    chains = np.random.default_rng(0).normal(size=(4, 5000, 2))
    chains[:2, :, 1] += 2  # the variance of the means is then 4/3
    factors = thesis.gelman_rubin(chains.mean(axis=1), chains.var(axis=1, ddof=1), 5000)
    assert_allclose(factors, [1, np.sqrt(1 + 5 / 4 * 4 / 3)], atol=0.03)


@pytest.mark.parametrize("t", [-30, -8.001, -7.999, -1, 0, 5])
def test_truncation_against_scipy(t):
    mean, variance = stats.truncnorm(-t, np.inf).stats()
    assert truncation(float(t)) == pytest.approx((mean, variance), rel=1e-6)


@pytest.mark.parametrize("t", [-9, -59, -61, -1000, -(10**9)])
def test_the_far_tail_against_the_continued_fraction_in_exact_arithmetic(t):
    mean = rest = Fraction(0)
    for k in range(80, 0, -1):
        mean, rest = k / (mean - t), mean
    expected = float(mean - t), float(mean * (rest - mean))
    assert truncation(float(t)) == pytest.approx(expected, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    "keys",
    [
        [[1, 1, 2], [2, 3, 1], [3, 2, 4], [4, 4, 3]],
        [[1, 1, 2], [2, 2, 1], [2, 2, 3], [2, 3, 3]],  # cut off, and tied
        [[1, 2, 1], [2, 1, 3], [2, 2, 2], [4, 4, 3]],  # a tied group between two items
        [[1, 1, 2], [1, 2, 1], [3, 3, NAN], [3, NAN, 3]],  # two tied groups meet; gaps
    ],
)
def test_ep_against_importance_sampling(keys):
    data = Rankings.from_keys(np.array(keys, float))
    posterior, rng = (
        fit_ep(data, separate_votes(np.ones(len(data.lists)))),
        np.random.default_rng(0),
    )
    signals = np.sqrt(posterior.prior.squared_scale) * rng.standard_t(DEGREES, (100_000, 4))
    weights = np.ones(len(signals))
    for first, variance in zip(data.first.T, posterior.noise_variances, strict=True):
        scores = signals + np.sqrt(variance) * rng.normal(size=(10, *signals.shape))
        above, below = np.nonzero((first[:, None] > 0) & (first[:, None] < first))
        weights *= (scores[..., above] > scores[..., below]).all(axis=-1).mean(axis=0)
    exact = np.average(signals, axis=0, weights=weights)
    assert_allclose(posterior.signal, unit(exact), atol=0.05)
    assert posterior.means.std() == pytest.approx(exact.std(), rel=0.15)


def test_open_gaps_against_their_sum():
    data = Rankings.from_keys(np.array([[1, 1], [2, 3], [3, 2], [4, 4], [5, 5]]))
    u = unit(np.array([5.0, 3, 2.9, 1, 0]))
    moves = [
        (np.eye(5) - 1 / 5 - np.outer(u, u))
        @ (np.arange(5) < k)
        / (5**1.5 * stats.norm.pdf(stats.norm.ppf(k / 5)))
        for k in (1, 3, 4)
    ]
    assert_allclose(open_gap_variances(data, u), np.sum(np.square(moves), axis=0))


@pytest.mark.parametrize(("method", "least"), [("ep", 0.98), ("mcmc", 0.95), ("ga", 0.95)])
def test_the_thesis_setting_1(method, least):
    truth = pd.read_csv(REFERENCE / "setting1_truth.tsv", sep="\t", index_col=0).truth
    result = ranktool.signal(REFERENCE / "setting1_ranks.tsv", method=method)
    assert correlation(result.table, "signal", truth) >= least
    assert (result.table.signal.sum(), (result.table.signal**2).sum()) == pytest.approx((0, 1))
    assert ("traces" in result.tables) == (method != "ep")


@pytest.mark.parametrize("command", [ranktool.signal, ranktool.bootstrap, ranktool.impute])
def test_options_that_ep_ignores_are_named(command):
    said = command(BOTTLES, steps=50, runs=3, window=1, step_size=0.2).warnings
    ignored = [text.split()[0] for text in said if 'does nothing with method="ep"' in text]
    assert sorted(ignored) == ["runs", "step_size", "steps", "window"]


def test_short_chains_warn():
    result = ranktool.signal(BOTTLES, method="mcmc", steps=50, step_size=0.001)
    assert "not converged" in " ".join(result.warnings)


def test_bottles():
    grams = pd.read_csv(SAMPLES / "bottle_weights.csv", index_col=0).grams
    assert correlation(ranktool.signal(BOTTLES).table, "signal", grams) >= 0.96


def test_fortney(outside):
    truth = pd.read_csv(outside / "Fortney30_groundtruth_median.csv", index_col=0).iloc[:, 0]
    assert (
        correlation(ranktool.signal(outside / "Fortney30_input.csv").table, "signal", truth) >= 0.98
    )


@pytest.mark.parametrize("name", ["00024-00000001.soc", "00025-00000001.soc"])
def test_preflib_true_order(outside, name):
    items = ranktool.signal(outside / name).table.item.tolist()
    assert items == sorted(items, key=int)


@pytest.mark.parametrize(("top", "least"), [(None, 0.97), (200, 0.95)])
def test_a_sparse_signal(top, least):
    data, truth = simulated(items=2000, signal="sparse", noise=0.5 / 2000**0.5, top=top)
    assert correlation(ranktool.signal(data).table, "signal", truth) >= least


def test_poor_lists_are_named():
    data, _ = simulated(items=40, poor=2)
    assert ranktool.signal(data).summary["poor_lists"] == ["list10", "list9"]
    assert (ranktool.signal(data, equal_noise=True).tables["lists"].noise.round(9) == 1).all()


def test_one_node_acts_as_all_the_unseen_items():
    data, _ = simulated(items=1500, lists=4, top=30)
    keys = data.first[(data.first <= 30).any(axis=1)]
    votes = separate_votes(np.ones(len(data.lists)))
    sparse = fit_ep(canonical(Rankings.from_keys(keys, below=keys > 30, total=1500)), votes)
    dense = np.sort(fit_ep(canonical(data), votes).means)[-len(keys) :]
    assert_allclose(np.sort(sparse.signal), unit(dense), atol=0.01)


ORDER = tuple("abcdefgh")


@pytest.mark.parametrize("command", [ranktool.signal, ranktool.bootstrap])
@pytest.mark.parametrize(
    ("lists", "warning"),
    [
        ([ORDER] * 3, "identical"),
        ([ORDER] * 4 + [ORDER[::-1]], "'4' ran against the consensus"),
        ([ORDER, ORDER[::-1]], "no more than chance"),
        (["ab", "ab"], "no more than chance"),
        (["abcd", "bacd", "acbd", "abdc", "ab"], None),
        (["abc", "bac", "xyz", "xzy"], "2 groups that share no item"),
    ],
)
def test_awkward_lists(command, lists, warning):
    result = command({str(j): list(each) for j, each in enumerate(lists)}, missing="unknown")
    assert np.isfinite(result.table.drop(columns="item")).all(axis=None)
    assert (result.table.se > 0).all()
    assert warning in " ".join(result.warnings) if warning else not result.warnings


def test_an_item_of_one_list_is_a_note():
    lists = {"x": [*"abc"], "y": [*"bac"], "z": [*"abcz"]}
    result = ranktool.signal(lists, missing="unknown")
    assert "1 item ('z') had a place in one list only." in result.notes
    assert "one list only" not in " ".join(result.warnings)


@given(rankings(unseen=(0, 5)).filter(orders_something))
def test_any_lists_give_finite_values_in_any_order(data):
    a, b = (ranktool.signal(each).table for each in (data, reordered(data)))
    assert np.isfinite(a[["signal", "se"]]).all(axis=None)
    pd.testing.assert_frame_equal(a, b, check_exact=True)


def test_relative():
    table = ranktool.signal(BOTTLES, reference="A").table.set_index("item")
    assert_allclose(table.relative, (1 - table.signal) / (1 - table.signal["A"]))
    with pytest.raises(ranktool.InputError, match="not an item"):
        ranktool.signal(BOTTLES, reference="Z")


@pytest.mark.parametrize("method", ["mcmc", "ga"])
@pytest.mark.parametrize("options", [{}, {"top": 3}])
def test_the_thesis_methods_point_to_ep(method, options):
    with pytest.raises(ranktool.InputError, match='method="ep"'):
        ranktool.signal(SAMPLES / "golub_ranks.tsv", method=method, **options)


def test_simulate_gives_the_thesis_correlation():
    """Table 4.1 has a median Spearman correlation of 0.84 in setting 7."""
    tables = [simulated(items=20, noise=0.09, seed=seed)[0].first for seed in range(30)]
    medians = [np.median(np.corrcoef(each.T)[np.triu_indices(10, 1)]) for each in tables]
    assert np.mean(medians) == pytest.approx(0.84, abs=0.03)


def test_simulated_poor_lists_and_cuts():
    data, truth = simulated(items=4, lists=50, poor=0.5, noise=0)
    taus = [stats.kendalltau(-each, truth)[0] for each in data.first.T]
    assert min(taus[:25]) == 1
    assert max(taus[25:]) < 0.5
    assert sorted(ranktool.simulate(items=5, top=2).table.list1) == [1, 2, 3, 3, 3]
