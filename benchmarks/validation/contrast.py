"""The error rate of contrast.

Each row is 1,000 simulated tables at the 5% level. A score is the list's own level plus Gaussian
noise. A false pair is one that is said to differ though its items are alike; the figures are the
shares of runs with any, whose Monte Carlo error is at most 0.007. "Overall" is the share in which
Friedman's or Skillings and Mack's test rejects.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import chdtrc

import ranktool
from benchmarks.report import Report
from benchmarks.simulated import random_tops
from ranktool.engine.contrast.friedman import friedman
from ranktool.engine.contrast.pairwise import compare_pairs, leading_items, score_keys

RUNS = 1000
TESTS = ("wilcoxon", "sign", "nemenyi")
DESIGNS = {
    "2 items × 12 lists": {"items": 2, "lists": 12},
    "5 × 20": {"items": 5, "lists": 20},
    "5 × 20, 20% missing": {"items": 5, "lists": 20, "missing": 0.2},
    "8 × 80": {"items": 8, "lists": 80},
    "8 × 80, 40% missing": {"items": 8, "lists": 80, "missing": 0.4},
    "5 × 40, scores rounded to few values": {"items": 5, "lists": 40, "step": 1.5},
    "6 × 40, top 3": {"items": 6, "lists": 40, "top": 3},
    "the first 6 of 500 × 30": {"items": 500, "lists": 30},
    "the first 6 of 500 × 30, 30% missing": {"items": 500, "lists": 30, "missing": 0.3},
    "the first 6 of 100 × 30, with 8 alike far ahead": {"items": 100, "lists": 30, "ahead": 8},
}


class OneBatch:
    """Runs the pairs at once: starting a replicator would take longer than the tests."""

    def run(self, task, shared, *, count, **_):
        yield task(shared, None, range(count))


def table(rng, items, lists, missing=0.0, step=None, top=None, ahead=0):
    scores = rng.normal(size=(items, lists)) + rng.uniform(5, 10, lists)
    scores[:ahead] += 3
    if step:
        scores = (scores / step).round()
    scores[rng.random(scores.shape) < missing] = np.nan
    below = (-scores).argsort(axis=0).argsort(axis=0) >= top if top else None
    data = ranktool.Rankings.from_keys(-scores, below=below)
    return replace(data, scores=scores, best=("high",) * lists)


def measure() -> Iterator[Report]:
    rows = []
    for seed, (name, design) in enumerate(DESIGNS.items()):
        rng, errors = np.random.default_rng(seed), []
        show = 6 if design["items"] >= 100 else 30
        for _ in range(RUNS):
            data = table(rng, **design)
            leaders, keys = leading_items(data, show)[0], score_keys(data)
            found = [compare_pairs(data, leaders, test, keys, OneBatch()) for test in TESTS]
            errors.append(
                [*(one.p_adjusted.min() <= 0.05 for one in found), friedman(data).p_value <= 0.05]
            )
        *pairs, overall = np.mean(errors, axis=0)
        rows.append([name, *pairs, "" if "ahead" in design else overall])
    yield Report("False pairs", ["design", *TESTS, "overall"], rows)

    rows = []
    for lists, depth, total in (6, 10, 5000), (3, 20, 10_000), (12, 50, 2000):
        rng = np.random.default_rng(lists)
        found = [friedman(random_tops(rng, total, np.full(lists, depth))) for _ in range(RUNS)]
        plain = np.mean([chdtrc(one.degrees, one.statistic) <= 0.05 for one in found])
        ours = np.mean([one.p_value <= 0.05 for one in found])
        rows.append([f"{lists} lists of the top {depth} of {total:,}", ours, plain])
    yield Report(
        "The overall test on short, unrelated lists",
        ["design", "rejected", "by the chi-square law alone"],
        rows,
    )
