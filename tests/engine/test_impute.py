import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import ranktool
from benchmarks.simulated import correlation, patchy_scores
from ranktool.engine.signal.impute import _from_donors, rubin
from ranktool.rankings import Rankings
from tests.conftest import REFERENCE, SAMPLES

QUICK = {"imputations": 10, "resamples": 10}
TRIALS = {"score_column": "rate", "best": "high", "weight_column": "patients"}


def test_rubins_rules_by_hand():
    se, missing, quantile = rubin(np.array([[1.0], [2], [3]]), np.array([[1.0], [2], [2]]), 0.95)
    assert se**2 == pytest.approx(3 + 4 / 3)
    assert missing == pytest.approx(4 / 13)
    assert quantile == pytest.approx(stats.t.ppf(0.975, 2 * (13 / 4) ** 2))


def test_donors_are_resampled_and_then_weighted():
    """Resamples of two donors are aa, bb, or (half the time) one of each."""
    values = np.tile([1.0, np.nan, 0.0], (40_000, 1))
    weights = np.tile([9.0, np.nan, 1.0], (40_000, 1))
    filled = _from_donors(values, np.isnan(values), weights, np.random.default_rng(0))
    assert filled[:, 1].mean() == pytest.approx(1 / 4 + 0.9 / 2, abs=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_tables_with_ties_gaps_and_cuts_are_ranked_as_scipy_ranks_each_list(seed):
    rng = np.random.default_rng(seed)
    keys = rng.choice([-np.inf, 0, 1, 2, 2.5, np.inf, np.nan], (12, 6))
    below = rng.random(keys.shape) < 0.2
    found = Rankings.from_keys(keys, below=below, total=20)
    for j, (own, under) in enumerate(zip(keys.T, below.T, strict=True)):
        ranked = ~np.isnan(own) & ~under
        extent = 20 if (ranked | under).all() else (ranked | under).sum()
        first, last = under * (ranked.sum() + 1), under * extent
        first[ranked], last[ranked] = (stats.rankdata(own[ranked], end) for end in ("min", "max"))
        assert_array_equal([found.first[:, j], found.last[:, j]], [first, last])
        assert (found.listed[j], found.extent[j]) == (ranked.sum(), extent)


def test_many_cut_off_lists_are_imputed(cli):
    arguments = ["impute", SAMPLES / "golub_top20.tsv", "--total", 3051, "--imputations", 2]
    done = cli(*arguments, "--resamples", 20, "--independent")
    assert done.returncode == 0 and "of the cells were imputed" in done.stderr


def test_observed_scores_never_change(cli, tmp_path):
    scores, _ = patchy_scores(0, 0.3)
    scores.to_csv(tmp_path / "in.csv")
    arguments = "--best high --imputations 3 --resamples 5 --keep-tables --plot-format none"
    cli("impute", tmp_path / "in.csv", *arguments.split(), "-o", tmp_path)
    tables = pd.read_csv(tmp_path / "impute_tables.tsv", sep="\t", converters={"score": float})
    assert len(tables) == 3 * scores.size
    for row in tables.itertuples():
        given = scores.loc[row.item, row.list]
        assert row.imputed == np.isnan(given)
        assert row.score in scores.loc[row.item].to_numpy() if row.imputed else row.score == given


@pytest.mark.parametrize(
    "options", [{"missing": "unknown"}, {"missing": "below"}, {"missing": "below", "total": 30}]
)
def test_observed_ranks_never_change(options):
    ranks = patchy_scores(0, 0.3)[0].rank()
    tables = ranktool.impute(ranks, keep_tables=True, **options, **QUICK).tables["tables"]
    for _, table in tables.groupby("imputation"):
        filled = table.pivot(index="item", columns="list", values="score").loc[
            ranks.index, ranks.columns
        ]
        assert_array_equal(filled.where(ranks.notna()), ranks)
        is_below = (filled > ranks.max()) | ranks.notna()
        assert is_below.all(axis=None) == (options["missing"] == "below")


def test_with_nothing_missing_it_is_the_bootstrap():
    imputed, plain = (
        each(SAMPLES / "bottles.csv").table for each in (ranktool.impute, ranktool.bootstrap)
    )
    columns = ["signal", "se", "lower", "upper"]
    assert_allclose(imputed[columns], plain[columns])
    assert (imputed.missing_information == 0).all()


@pytest.mark.slow
def test_intervals_widen_with_the_gaps_and_cover_the_truth():
    widths, covered = {}, []
    for missing in 0, 0.3, 0.6:
        for seed in range(12):
            scores, truth = patchy_scores(seed, missing)
            table = (
                ranktool.impute(scores, best="high", **QUICK)
                .table.set_index("item")
                .loc[truth.index]
            )
            widths[missing] = widths.get(missing, 0) + (table.upper - table.lower).mean()
            covered += [truth.between(table.lower, table.upper).mean()] * (missing == 0.3)
    assert widths[0] < widths[0.3] < widths[0.6]
    assert np.mean(covered) >= 0.9


@pytest.mark.slow
def test_antidepressants(outside):
    published = pd.read_csv(REFERENCE / "antidepressants_published.tsv", sep="\t", index_col=0)
    many = {"imputations": 400, "resamples": 2}  # the target is for the median over seeds
    result = ranktool.impute(
        outside / "antidepressants.tsv", reference="fluoxetine", **many, **TRIALS
    )
    assert correlation(result.table, "relative", published.cipriani_odds_ratio) >= 0.8


def test_scores_that_are_not_comparable_warn():
    """b loses to a in every trial, but also runs in easy trials where c is its rival."""
    rows = []
    for trial in range(40):
        level, better, worse = (10, "b", "c") if trial % 4 else (0, "a", "b")
        rows += [(trial, better, level + 1 + trial / 100), (trial, worse, level + trial / 100)]
    result = ranktool.impute(
        pd.DataFrame(rows, columns=["trial", "drug", "score"]), best="high", **QUICK
    )
    assert "disagree" in " ".join(result.warnings)
    assert result.table.set_index("item").direct_signal.idxmax() == "a"


def test_the_thesis_methods_take_completed_tables():
    result = ranktool.impute(
        SAMPLES / "smoking_trials.tsv", method="ga", steps=20, runs=2, **TRIALS, **QUICK
    )
    assert result.table.item.iloc[-1] in ("no_contact", "self_help")


def test_an_item_that_no_study_observed_is_kept_and_least_sure():
    noise = np.random.default_rng(0).normal(size=(30, 4))
    scores = pd.DataFrame(np.arange(30)[:, None] + noise).add_prefix("g", axis=0).add_prefix("s")
    scores.loc["g7"] = np.nan
    result = ranktool.impute(scores, best="high", resamples=20)
    table = result.table.set_index("item")
    assert "No list assessed 'g7'" in " ".join(result.warnings)
    assert table.se.idxmax() == "g7"
    assert table.signal.drop("g7").corr(scores.mean(axis=1)) > 0.98


def test_clear_refusals(cli, tmp_path):
    trials = "trial,drug,rate,n\nt1,a,.5,10\nt1,b,.4,{}\nt2,a,.3,10\nt2,b,.6,9\nt2,c,{},9\n"
    arguments = ["impute", "-", "--best", "high", "--score-column", "rate"]
    for weight in 0, -3, "":
        done = cli(*arguments, "--weight-column", "n", stdin=trials.format(weight, 0.1))
        assert (done.returncode, "line 3, column 'n': a weight" in done.stderr) == (2, True)
    for text, cause in ("t1,5\nt2,0\n", "above zero"), ("list,size\nt1,5\n", "no row for 't2'"):
        (tmp_path / "weights.csv").write_text(text)
        done = cli(*arguments, "--weights", tmp_path / "weights.csv", stdin=trials.format(5, 0.1))
        assert cause in done.stderr


def test_short_tops_of_a_huge_universe_get_the_bootstrap_and_a_warning():
    tops = {f"run{j}": [f"d{(i * (j + 1)) % 31}" for i in range(1, 11)] for j in range(5)}
    with pytest.warns(ranktool.RanktoolWarning, match="Nothing was imputed"):
        result = ranktool.impute(tops, total=500_000)
    columns = ["item", "signal", "se"]
    expected = ranktool.bootstrap(tops, total=500_000).table[columns]
    pd.testing.assert_frame_equal(result.table[columns], expected, atol=1e-9)
    assert result.table["missing_information"].isna().all()
    assert result.summary["share_imputed"] == 0
