"""Coverage of the bootstrap's intervals.

The share of items whose 95% interval holds the true signal or the true rank, ± its Monte Carlo
error over data sets. Noise is given over the signal's SD; 0.4 is the thesis's first setting.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import noisy_lists, simulated

HEADER = ["case", "size", "data sets", "signal covered", "rank covered", "mean width"]


def coverage(case, count, items, lists, ratio=0.4, fit=None, copies=0, levels=None, **design):
    found = []
    for seed in range(count):
        if copies:
            data, truth = noisy_lists(seed, items, [ratio] * lists, [(0, ratio / 6)] * copies)
        else:
            data, truth = simulated(
                seed=seed, items=items, lists=lists, noise=ratio / items**0.5, **design
            )
        if levels:
            data = ranktool.Rankings.from_keys((data.first - 1) * levels // items, items=data.items)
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
    return [
        case,
        f"{items:,} × {lists}",
        count,
        mean_with_error(signal),
        mean_with_error(rank),
        width.mean(),
    ]


def simultaneous(items, lists, ratio, count):
    """How often all the true ranks are held, and the mean width, with and without the option."""
    found = []
    for seed in range(count):
        data, truth = simulated(seed=seed, items=items, lists=lists, noise=ratio / items**0.5)
        for is_joint in True, False:
            table = ranktool.bootstrap(data, simultaneous=is_joint, seed=seed, jobs=1).table
            ranks = truth.rank(ascending=False)[table.item].to_numpy()
            held = ((table.rank_lower <= ranks) & (ranks <= table.rank_upper)).all()
            found.append([held, (table.rank_upper - table.rank_lower + 1).mean()])
    joint, marginal = np.array(found[::2]), np.array(found[1::2])
    shares = [mean_with_error(one[:, 0]) for one in (joint, marginal)]
    return [
        f"{items:,} × {lists}",
        ratio,
        count,
        *shares,
        joint[:, 1].mean(),
        marginal[:, 1].mean(),
    ]


def measure() -> Iterator[Report]:
    rows = []
    for items, ratio in (10, 0.4), (20, 0.4), (10, 1.0):
        for lists in 3, 5, 10, 20:
            rows.append(coverage(f"noise {ratio}", 200, items, lists, ratio))
    yield Report("Gaussian noise", HEADER, rows)
    brief = {"resamples": 30}
    others = [
        coverage("Gumbel noise", 100, 20, 10, noise_shape="gumbel"),
        coverage("heavy-tailed noise", 100, 20, 10, noise_shape="heavy"),
        coverage("two poor lists", 100, 20, 10, poor=2),
        coverage("exponential signal", 100, 20, 10, signal="exponential"),
        coverage("noise 0.1", 100, 20, 10, 0.1),
        coverage("noise 0.01 (a warning is given)", 10, 300, 5, 0.01),
        coverage("top 20 only", 40, 100, 10, top=20),
        coverage("ratings on 5 levels", 40, 100, 10, 1.0, levels=5),
        coverage("noise 1.2", 40, 100, 5, 1.2),
        coverage("noise 1.2, and 3 near-copies of one list", 40, 100, 5, 1.2, copies=3),
        coverage("a weak signal: noise 2", 40, 100, 4, 2.0),
        coverage("noise 2, and the top 60 only", 12, 1000, 12, 2.0, top=60),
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
    yield Report("Other cases", HEADER, others)
    designs = (5, 2.0, 150), (20, 0.4, 100), (20, 2.0, 100), (300, 1.0, 20)
    yield Report(
        "Rank intervals for all items at once",
        [
            "size",
            "noise",
            "data sets",
            "all held",
            "all held by the marginal ones",
            "width",
            "marginal width",
        ],
        [
            simultaneous(items, lists, ratio, count)
            for items, ratio, count in designs
            for lists in (5, 15, 50)
        ],
        "With `--simultaneous`: the share of data sets in which every 95% interval holds its true "
        "rank, and the mean number of ranks in an interval.",
    )
