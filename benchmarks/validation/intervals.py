"""Coverage of the bootstrap's intervals.

The share of items whose 95% interval holds the true signal or the true rank, ± its Monte Carlo
error over data sets. Noise is given over the signal's SD; 0.4 is the thesis's first setting.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error, verdict
from benchmarks.simulated import simulated

HEADER = ["case", "size", "data sets", "signal covered", "rank covered", "mean width"]


def coverage(case, count, items, lists, ratio=0.4, fit=None, **design):
    found = []
    for seed in range(count):
        data, truth = simulated(
            seed=seed, items=items, lists=lists, noise=ratio / items**0.5, **design
        )
        table = (
            ranktool.bootstrap(data, seed=seed, jobs=1, **(fit or {}))
            .table.set_index("item")
            .loc[truth.index]
        )
        best, worst = (truth.rank(ascending=False, method=each) for each in ("min", "max"))
        found.append(
            [
                ((table.lower <= truth) & (truth <= table.upper)).mean(),
                ((table.rank_lower <= worst) & (best <= table.rank_upper)).mean(),
                (table.upper - table.lower).mean(),
            ]
        )
    signal, rank, width = np.array(found).T
    row = [
        case,
        f"{items:,} × {lists}",
        count,
        mean_with_error(signal),
        mean_with_error(rank),
        width.mean(),
    ]
    return row, signal.mean()


def measure() -> Iterator[Report]:
    rows = []
    for items, ratio in (10, 0.4), (20, 0.4), (10, 1.0):
        for lists in 3, 5, 10, 20:
            row, covered = coverage(f"noise {ratio}", 200, items, lists, ratio)
            rows.append([*row, verdict(covered >= 0.9 if lists == 3 else 0.92 <= covered <= 0.98)])
    remark = "The target is 92% to 98% of the signals, and at least 90% with three lists."
    yield Report("Gaussian noise", [*HEADER, "target"], rows, remark)
    brief = {"resamples": 30}
    others = [
        coverage("Gumbel noise", 100, 20, 10, noise_shape="gumbel"),
        coverage("heavy-tailed noise", 100, 20, 10, noise_shape="heavy"),
        coverage("two poor lists", 100, 20, 10, poor=2),
        coverage("exponential signal", 100, 20, 10, signal="exponential"),
        coverage("noise 0.1", 100, 20, 10, 0.1),
        coverage("noise 0.01 (a warning is given)", 10, 300, 5, 0.01),
        coverage("top 20 only", 40, 100, 10, top=20),
        coverage("many items", 8, 1000, 10),
        coverage("sparse signal", 8, 1000, 10, 0.5, signal="sparse"),
        coverage("ga, 30 resamples", 15, 10, 10, fit={"method": "ga", **brief}),
        coverage(
            "mcmc, 30 resamples, 2,000 steps",
            15,
            10,
            10,
            fit={"method": "mcmc", "steps": 2000, **brief},
        ),
    ]
    yield Report("Other cases", HEADER, [row for row, _ in others])
