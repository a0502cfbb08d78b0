"""Recovery of the signal.

Mean Pearson correlation with the truth, ± its Monte Carlo error. Borda is the mean rank. The
settings are those of the thesis's Table 4.1, with a new signal for every data set. Settings 17
and 18 differ from 1 and 4 only in a window, which `ep` does not have.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error, verdict
from benchmarks.simulated import correlation, simulated

# Items, lists, poor lists and noise.
SETTINGS = {
    1: (10, 10, 0, 0.125), 2: (10, 10, 1, 0.125), 3: (10, 10, 2, 0.125),
    4: (10, 20, 0, 0.135), 5: (10, 20, 2, 0.135), 6: (10, 20, 4, 0.135),
    7: (20, 10, 0, 0.09), 8: (20, 10, 1, 0.09), 9: (20, 10, 2, 0.09),
    11: (10, 10, 0, 0.29), 12: (10, 10, 0, 0.61), 13: (10, 20, 0, 0.29), 14: (10, 20, 0, 0.68),
    15: (20, 10, 0, 0.19), 16: (20, 10, 0, 0.55), 17: (10, 10, 0, 0.125), 18: (10, 20, 0, 0.135),
}  # fmt: skip


def ep_and_borda(count, first_seed=0, **design):
    for seed in range(first_seed, first_seed + count):
        data, truth = simulated(seed=seed, **design)
        ep = correlation(ranktool.signal(data).table, "signal", truth)
        yield ep, np.corrcoef(-data.mid_ranks.mean(axis=1), truth)[0, 1]


def measure() -> Iterator[Report]:
    rows = []
    for setting, (items, lists, poor, noise) in SETTINGS.items():
        design = {"items": items, "lists": lists, "poor": poor, "noise": noise}
        ep, borda = np.array([*ep_and_borda(200, 1000 * setting, **design)]).T
        is_met = (ep - borda).mean() >= (0.01 if poor else -0.005)
        figures = map(mean_with_error, (ep, borda, ep - borda))
        rows.append([setting, f"{items} × {lists}", poor, noise, *figures, verdict(is_met)])
    yield Report(
        "The thesis's settings, 200 data sets each",
        ["setting", "size", "poor lists", "noise", "ep", "Borda", "difference", "target"],
        rows,
        "The target is a difference of at least −0.005, and at least 0.01 where lists are poor.",
    )
    rows = []
    for top, target in (None, 0.97), (200, 0.95):
        design = {"items": 2000, "signal": "sparse", "noise": 0.5 / 2000**0.5, "top": top}
        ep, borda = np.array([*ep_and_borda(20, **design)]).T
        figures = map(mean_with_error, (ep, borda))
        rows.append(
            [f"top {top}" if top else "full", *figures, f"{target}: {verdict(ep.mean() >= target)}"]
        )
    yield Report(
        "A sparse signal, 2,000 × 10, 20 data sets", ["lists", "ep", "Borda", "target"], rows
    )
