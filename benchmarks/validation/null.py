"""False alarms and power of `null`.

The share of data sets with p ≤ 0.05, ± its Monte Carlo error. A valid test has at most 0.05 on
random lists. "Dips" is the share whose curve falls under the pointwise 95% band somewhere, which
is why the verdict does not use that band. Each test has 59 shuffles, or 199 for power.
"""

from collections.abc import Iterator
from unittest.mock import patch

import numpy as np

import ranktool
from benchmarks.planted import unranked_sets
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import lacking_alike, random_rankings, random_tops, raw_data
from ranktool import Rankings
from ranktool.engine.agreement import envelope

P_VALUES = ["p_any", "p_global", "p_shared"]

RANDOM_LISTS = {
    "full: 4 of 200": lambda rng: random_rankings(rng, 200, 4),
    "full: 2 of 200": lambda rng: random_rankings(rng, 200, 2),
    "tied: 4 of 50": lambda rng: random_rankings(rng, 50, 4, "tied"),
    "cut off: 10 to 60 of 300": lambda rng: random_tops(rng, 300, [10, 15, 20, 60]),
    "unranked sets: 8 from 200": lambda rng: unranked_sets(rng.random((200, 8)), rng, (5, 30)),
    "cut off: 200 lists, 1 to 5 of 5": lambda rng: random_rankings(rng, 5, 200, "cut"),
}
PATCHY_LISTS = {
    "4 of 50, 30% not assessed": lambda rng: random_rankings(rng, 50, 4, "gaps"),
    "4 of 100 that lack the same items": lambda rng: _alike(rng, 100, 4),
    "the same, with 5 stars": lambda rng: _alike(rng, 100, 4, stars=5),
    "the same, cut at a fifth": lambda rng: _alike(rng, 100, 4, cut=0.2),
    "20 of 12 that lack the same items, with 5 stars": lambda rng: _alike(rng, 12, 20, stars=5),
}


def _alike(rng, items, lists, stars=None, cut=np.inf):
    keys = lacking_alike(rng, items, lists, stars)
    return Rankings.from_keys(keys, below=keys > cut)


def _planted(rng, items, within, top=None):
    keys = rng.random((500, 5))
    keys[:items] *= within
    return ranktool.read_rankings(keys, best="low", top=top)


def _in_some_lists(rng):
    keys = rng.random((500, 12))
    keys[:10] *= np.where(rng.random((10, 12)) < 0.25, 0.02, 1)
    return ranktool.read_rankings(keys, best="low", top=25)


def _correlated(rng, items, lists, correlation):
    common = rng.normal(size=(items, 1)) * np.sqrt(correlation / (1 - correlation))
    return Rankings.from_keys(common + rng.normal(size=(items, lists)))


RELATED_LISTS = {
    "full: 5 items in the top 5% of 5 lists of 500": lambda rng: _planted(rng, 5, 0.05),
    "full: 8 items in the top 20% of those": lambda rng: _planted(rng, 8, 0.2),
    "full: 2 lists of 200, correlation 0.14": lambda rng: _correlated(rng, 200, 2, 0.14),
    "full: 30 lists of 20, correlation 0.03": lambda rng: _correlated(rng, 20, 30, 0.03),
    "cut at 25: 5 items in the top 10% of 5 lists": lambda rng: _planted(rng, 5, 0.1, 25),
    "cut at 25: 10 items that each top a quarter of 12 lists": _in_some_lists,
}


def _results(make, count, **options):
    for seed in range(count):
        yield ranktool.null(make(np.random.default_rng(seed)), seed=seed, jobs=1, **options)


def _alarms(result, names):
    return [result.summary[name] <= 0.05 for name in names]


def _rates(rows):
    return map(mean_with_error, np.array(list(rows)).T)


def _power(make, names):
    return _rates(_alarms(one, names) for one in _results(make, 300, permutations=199))


def measure() -> Iterator[Report]:
    names = [*P_VALUES, "p_largest_deviation"]
    rows, patchy = [], {f"patchy: {kind}": make for kind, make in PATCHY_LISTS.items()}
    for kind, make in (RANDOM_LISTS | patchy).items():
        found = (
            [*_alarms(result, names), (result.columns["sra"] < result.columns["lower"]).any()]
            for result in _results(make, 1000, permutations=59, fills=None if kind in patchy else 2)
        )
        rows.append([kind, *_rates(found)])
    yield Report(
        "Random lists, 1,000 inputs of each kind",
        ["lists", *names, "dips"],
        rows,
        "A shuffling test is exact, so the rates scatter about 0.05. A row's tests share their inputs.",
    )
    rows = [[kind, *_power(make, P_VALUES)] for kind, make in RELATED_LISTS.items()]
    with patch.object(envelope, "SHARED_RANK_FACTOR", 1):
        for row, make in zip(rows, RELATED_LISTS.values(), strict=True):
            row += _power(make, ["p_any"])
    yield Report(
        "Power, 300 inputs of each kind",
        ["lists", *P_VALUES, "p_any with a factor of 1"],
        rows,
        f"`p_any` multiplies the shared pairs' ranks by {envelope.SHARED_RANK_FACTOR}. The last "
        "column has the same inputs and shuffles without that.",
    )
    names, rows = ["p_any", "p_global", "p_any_random_lists"], []
    for lists, count, options in (
        ("welch and correlation", 500, {"ranker": ["welch", "correlation"]}),
        ("4 bootstrap lists by welch", 200, {"resample": "bootstrap", "times": 4}),
        ("lasso and welch", 100, {"ranker": ["lasso", "welch"], "fills": 2}),
    ):
        found = []
        for seed in range(count):
            data, outcome = raw_data(seed, samples=40, true=0, classes=True)
            result = ranktool.null(
                data, outcome=outcome, permutations=19, seed=seed, jobs=1, **options
            )
            found.append(_alarms(result, names))
        rows.append([lists, count, *_rates(found)])
    yield Report(
        "An outcome of pure noise: 40 samples, 30 predictors, 19 shuffles",
        ["lists", "data sets", *names],
        rows,
        "The last column shows what goes wrong without `--outcome`. The lasso is tuned again for "
        "every shuffle.",
    )
