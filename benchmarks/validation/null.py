"""False alarms and power of `null`.

The share of data sets with p ≤ 0.05, ± its Monte Carlo error. A valid test has at most 0.05 on
random lists. "Dips" is the share whose curve falls under the pointwise 95% band somewhere, which
is why the verdict does not use that band.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error, verdict
from benchmarks.simulated import random_rankings, random_tops, raw_data


def _random_lists(kind, seed):
    rng = np.random.default_rng(seed)
    if kind == "cut off":
        return random_tops(rng, 300, [10, 15, 20, 20])
    return random_rankings(
        rng, 200 if kind == "full" else 50, 4, {"not assessed": "gaps"}.get(kind, kind)
    )


def _planted(seed, shift, top=None):
    keys = np.random.default_rng(seed).random((1000, 5))
    keys[:10] *= shift
    return ranktool.read_rankings(keys, best="low", top=top)


def measure() -> Iterator[Report]:
    rows = []
    for kind in "full", "cut off", "tied", "not assessed":
        options = {"permutations": 999} if kind == "full" else {"permutations": 99, "fills": 4}
        found = []
        for seed in range(1000):
            result = ranktool.null(_random_lists(kind, seed), seed=seed, jobs=1, **options)
            summary, band = result.summary, result.null.band
            found.append(
                [
                    summary["significant"],
                    summary["p_largest_deviation"] <= 0.05,
                    (band.observed < band.lower).any(),
                ]
            )
        found = np.array(found).T
        is_met = (0.03 if kind == "full" else 0) <= found[0].mean() <= 0.065
        rows.append([kind, options["permutations"], *map(mean_with_error, found), verdict(is_met)])
    yield Report(
        "Random lists, 1,000 inputs of four lists each",
        ["lists", "permutations", "p_global", "largest deviation", "dips", "target"],
        rows,
        "The target for p_global is at most 0.065, and at least 0.03 on full lists.",
    )
    rows = []
    for case, shift, top in (
        ("top 10", 1e-9, None),
        ("top 5%", 0.05, None),
        ("top 20%", 0.2, None),
        ("top 5%, lists cut at 50", 0.05, 50),
    ):
        summaries = [
            ranktool.null(
                _planted(seed, shift, top), seed=seed, jobs=1, permutations=199 if top else 999
            ).summary
            for seed in range(100)
        ]
        p, deviation = (
            np.array([each[name] for each in summaries])
            for name in ("p_global", "p_largest_deviation")
        )
        rows.append([case, *map(mean_with_error, (p <= 0.01, p <= 0.05, deviation <= 0.05))])
    yield Report(
        "Power: 10 items planted in 5 lists of 1,000, 100 inputs",
        ["planted within", "p_global ≤ 0.01", "p_global ≤ 0.05", "largest deviation ≤ 0.05"],
        rows,
    )
    rows = []
    for count, options in (
        (1000, {"ranker": ["welch", "correlation"], "permutations": 99}),
        (300, {"ranker": "welch", "resample": "bootstrap", "times": 4, "permutations": 19}),
        (200, {"ranker": ["lasso", "welch"], "permutations": 19, "fills": 4}),
    ):
        summaries = []
        for seed in range(count):
            data, outcome = raw_data(seed, samples=40, true=0, classes=True)
            summaries.append(
                ranktool.null(data, outcome=outcome, seed=seed, jobs=1, **options).summary
            )
        rates = (
            mean_with_error(each[name] <= 0.05 for each in summaries)
            for name in ("p_global", "p_global_random_lists")
        )
        lists = (
            "4 bootstrap lists by welch" if "times" in options else " and ".join(options["ranker"])
        )
        rows.append([lists, count, *rates])
    yield Report(
        "An outcome of pure noise: 40 samples, 30 predictors",
        ["lists", "data sets", "permuted outcome", "random lists"],
        rows,
        "The lasso is tuned again for every shuffle.",
    )
