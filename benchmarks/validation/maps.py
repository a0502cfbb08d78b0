"""False alarms and power of `overlap --map`.

The share of data sets in which some peak has p ≤ 0.05, ± its Monte Carlo error. On unrelated
lists, a valid adjusted p has at most 0.05. The peak's own p shows why it needs adjusting.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import ranktool
from benchmarks.planted import cut_off, patchy
from benchmarks.report import Report, mean_with_error
from ranktool import Rankings


def _signed(scores):
    return replace(Rankings.from_keys(-scores), signed_evidence=scores)


def _related(rng, correlation):
    return _signed(rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], 100))


UNRELATED = {
    "2 signed lists of 60": lambda rng: _signed(rng.normal(size=(60, 2))),
    "3 signed lists of 500, tied": lambda rng: _signed(np.round(3 * rng.normal(size=(500, 3)))),
    "2 lists of 2,000, cut at 20 to 60": lambda rng: cut_off(rng.random((2000, 2)), rng, (20, 60)),
    "2 lists of 60, 20% not assessed": lambda rng: patchy(rng.random((60, 2)), rng, 0.2),
}


def _peaks(make, count):
    for seed in range(count):
        result = ranktool.overlap(make(np.random.default_rng(seed)), map=True, seed=seed)
        yield result.side_tables()["peaks"], result.summary["map"]


def measure() -> Iterator[Report]:
    rows = []
    for kind, make in UNRELATED.items():
        found = [
            [summary["significant"], (10 ** -peaks["log10_p"] <= 0.05).any()]
            for peaks, summary in _peaks(make, 600)
        ]
        rows.append([kind, *map(mean_with_error, np.array(found).T)])
    yield Report("Unrelated lists, 600 inputs of each kind", ["lists", "adjusted", "own p"], rows)
    rows = []
    for correlation in 0.5, -0.5:
        found = [
            [summary["concordant_pairs"], summary["discordant_pairs"]]
            for _, summary in _peaks(lambda rng, r=correlation: _related(rng, r), 40)
        ]
        rows.append([correlation, *map(mean_with_error, np.array(found).T)])
    yield Report(
        "Two signed lists of 100, 40 inputs each",
        ["correlation", "up-up or down-down", "up-down or down-up"],
        rows,
    )
