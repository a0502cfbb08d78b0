"""The report's shortlist.

Of 1,000 items with Gaussian noise, 40 score higher in every list. Each row is the mean over ten
seeded tables, or three with 200 lists. The report has 99 permutations and 20 resamples, on which the
shortlist does not depend once agreement is shown. Its false discovery rate is 10%.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import planted_scores

PLANTED = {f"item{number}" for number in range(40)}


def found(seed, lists, lift):
    scores = planted_scores(np.random.default_rng(seed), lists, lift)
    report = ranktool.report(scores, best="high", permutations=99, resamples=20, jobs=1)
    shortlist = set(report.tables["shortlist"]["item"])
    return len(shortlist & PLANTED), len(shortlist - PLANTED), report.summary["depth"]


def measure() -> Iterator[Report]:
    rows = []
    for lists, lift in (3, 4), (3, 3), (3, 2), (12, 3), (12, 2), (200, 3), (200, 1):
        runs = np.array([found(seed, lists, lift) for seed in range(10 if lists < 200 else 3)])
        rows.append([lists, lift, *(mean_with_error(values, 1) for values in runs.T)])
    header = ["lists", "lift, in SD", "of the 40", "others", "depth"]
    yield Report("A planted top of 40", header, rows)
