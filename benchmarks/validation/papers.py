"""The papers' results beside ours.

Rows on other people's data need `RANKTOOL_OUTSIDE_DATA`. The paper's ovarian cancer data are not
at hand, so its Figures 2 and 3 are not reproduced. Its Figure 1 is in [the worked
study](../study.md), its section 5 in [changepoint](changepoint.md), and the thesis's settings in
[signal](signal.md).
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.stats import kendalltau

import ranktool
from benchmarks.peers import REFERENCE, SAMPLES, outside_data
from benchmarks.report import Report
from ranktool.engine.signal import thesis, thesis_kernels

HEADER = ["result", "published", "ours"]
TABLE_2 = {
    "welch": [2124, 896, 2600, 766, 829, 2851, 703, 2386, 2645, 2002],
    "logistic": [2124, 896, 829, 394, 766, 2670, 2939, 2386, 1834, 378],
    "elastic-net": [829, 2198, 2124, 808, 1665, 1920, 1389, 1767, 1042, 2600],
    "mic": [378, 829, 896, 1037, 2124, 808, 108, 515, 2670, 2600],
}
# Table 5.1 of the thesis, from the heaviest bottle to the lightest.
THESIS_BOTTLES = np.array([0.60, 0.43, 0.39, 0.29, 0.23, 0.24, 0.17, 0.17, 0.09, 0.12, 0.11])


def _column(path, name=None):
    frame = pd.read_csv(path, sep="\t" if path.suffix == ".tsv" else ",", index_col=0)
    return frame[name] if name else frame.iloc[:, 0]


def _fit(result, truth, column="signal"):
    values = result.table.set_index("item")[column][truth.index]
    return values.corr(truth), kendalltau(values, truth)[0]


def _both(fits):
    return "r = {:.3f}, τ = {:.2f}".format(*np.median(np.atleast_2d(fits), axis=0))


def _golub():
    raw = {
        "outcome": SAMPLES / "golub_classes.tsv",
        "ranker": list(TABLE_2),
        "penalty": 0.0239,
        "mixing": 0.3,
        "ties": "first",
    }
    ranks = ranktool.rank(SAMPLES / "golub_expression.tsv", **raw).table
    for name, published in TABLE_2.items():
        yield (
            f"Table 2, {name}",
            *(" ".join(map(str, each)) for each in (published, ranks[name].argsort()[:10] + 1)),
        )
    jump = ranktool.changepoint(ranks, rule="jump").table.depth[0]
    yield "Agreement worsens", "after depth 5", f"at depth {jump:.0f}"
    summary = ranktool.null(SAMPLES / "golub_expression.tsv", permutations=400, **raw).summary
    yield "Against random lists", "significant", f"p = {summary['p_global_random_lists']:.2g}"
    yield "Against a permuted outcome", "not significant, by eye", f"p = {summary['p_global']:.2g}"


def _thesis():
    truth, grams = (
        _column(REFERENCE / "setting1_truth.tsv"),
        _column(SAMPLES / "bottle_weights.csv"),
    )
    for method, published in (
        ("ep", ""),
        ("mcmc", "r = 0.98, τ = 0.91"),
        ("ga", "r = 0.96, τ = 0.82"),
    ):
        fits = [
            _fit(ranktool.signal(REFERENCE / "setting1_ranks.tsv", method=method, seed=seed), truth)
            for seed in range(9)
        ]
        yield f"Setting 1, {method}", published, _both(fits)
    yield "Bottles, ep", "", _both(_fit(ranktool.signal(SAMPLES / "bottles.csv"), grams))
    result = ranktool.bootstrap(SAMPLES / "bottles.csv", method="ga", steps=200, resamples=100)
    yield "Bottles, bootstrap of ga", "r = 0.99, τ = 0.85", _both(_fit(result, grams))
    yield (
        "Bottles, Borda",
        "τ = 0.89",
        f"τ = {-_fit(ranktool.aggregate(SAMPLES / 'bottles.csv', method='mean'), grams, 'score')[1]:.2f}",
    )


def _others(folder):
    odds = _column(REFERENCE / "antidepressants_published.tsv", "cipriani_odds_ratio")
    trials = {"score_column": "rate", "best": "high", "reference": "fluoxetine"}
    path = folder / "antidepressants.tsv"
    fits = [
        _fit(ranktool.impute(path, weight_column="patients", seed=seed, **trials), odds, "relative")
        for seed in range(20)
    ]
    yield "Antidepressants, impute (median of 20 seeds)", "r = 0.81, τ = 0.76", _both(fits)
    yield (
        "Antidepressants, signal",
        "",
        _both(_fit(ranktool.signal(path, **trials), odds, "relative")),
    )
    medians = _column(folder / "Fortney30_groundtruth_median.csv")
    yield (
        "Lung cancer drugs, ep on 30 of them",
        "r = 0.97, τ = 0.93, on 50",
        _both(_fit(ranktool.signal(folder / "Fortney30_input.csv"), medians)),
    )


def _bottles():
    grams = _column(SAMPLES / "bottle_weights.csv").sort_values(ascending=False)
    ranks = pd.read_csv(SAMPLES / "bottles.csv", index_col=0).loc[grams.index]
    problem, rng = thesis.problem_of(ranks.to_numpy(), 2), np.random.default_rng(0)
    ep = ranktool.signal(ranks).table.set_index("item").signal[grams.index]
    for name, values in (
        ("ep", ep),
        ("the thesis's estimate", THESIS_BOTTLES),
        ("the true grams", grams),
    ):
        signal = np.array(values, float)
        costs = [
            np.mean([thesis_kernels.evaluate(problem, signal, ratio, rng) for _ in range(2000)])
            for ratio in np.geomspace(0.03, 0.5, 20)
        ]
        fits = [np.corrcoef(signal, each)[0, 1] for each in (grams, np.sqrt(grams))]
        yield name, min(costs), *fits


def measure() -> Iterator[Report]:
    yield Report(
        "Ekstrøm, Gerds and Jensen",
        HEADER,
        [*_golub()],
        "Genes 896 and 2124 both separate the classes, and so tie under logistic. The paper does "
        "not give its elastic net's penalty or mixing; ours are 0.0239 and 0.3.",
    )
    others = [*_others(folder)] if (folder := outside_data()) else []
    yield Report("Švendová", HEADER, [*_thesis(), *others], "Setting 1 is the median over 9 seeds.")
    yield Report(
        "Why the bottles stop short of the thesis's 0.99",
        ["signal", "mean J at its best noise", "r with grams", "r with √grams"],
        [*_bottles()],
        "By the thesis's own objective, our estimate fits the ranks better than the thesis's does, "
        "and the true weights fit them worst. The ranks measure perceived weight, which grows "
        "more slowly than grams. Getting closer to the grams would mean fitting the ranks worse.",
    )
