"""Recovery of the signal.

Mean Pearson correlation with the truth, ± its Monte Carlo error. Borda is the mean rank. The
settings are those of the thesis's Table 4.1, with a new signal for every data set. Settings 17
and 18 differ from 1 and 4 only in a window, which `ep` does not have.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import correlation, noisy_lists, simulated

# Items, lists, poor lists and noise.
SETTINGS = {
    1: (10, 10, 0, 0.125), 2: (10, 10, 1, 0.125), 3: (10, 10, 2, 0.125),
    4: (10, 20, 0, 0.135), 5: (10, 20, 2, 0.135), 6: (10, 20, 4, 0.135),
    7: (20, 10, 0, 0.09), 8: (20, 10, 1, 0.09), 9: (20, 10, 2, 0.09),
    11: (10, 10, 0, 0.29), 12: (10, 10, 0, 0.61), 13: (10, 20, 0, 0.29), 14: (10, 20, 0, 0.68),
    15: (20, 10, 0, 0.19), 16: (20, 10, 0, 0.55), 17: (10, 10, 0, 0.125), 18: (10, 20, 0, 0.135),
}  # fmt: skip


# Items, each list's noise, the copies as (original, added noise), and where the lists are cut.
FIVE = [1.2] * 5
UNEQUAL = {
    "5 lists at noise 1.2": (400, FIVE),
    "the same, and 2 near-copies of one": (400, FIVE, [(0, 0.2)] * 2),
    "the same, and 10 near-copies of one": (400, FIVE, [(0, 0.2)] * 10),
    "the same, and 6 copies of one at SD 0.5": (400, FIVE, [(0, 0.5)] * 6),
    "the same, and 2 copies of one at SD 1": (400, FIVE, [(0, 1)] * 2),
    "the same, and 2 near-copies each of two": (400, FIVE, [(0, 0.2), (1, 0.2)] * 2),
    "the top 100 of 5 lists and 2 near-copies": (2000, FIVE, [(0, 0.2)] * 2, 100),
    "5 short lists and 2 near-copies": (30, FIVE, [(0, 0.2)] * 2),
    "5 very short lists and 2 exact copies": (12, FIVE, [(0, 0)] * 2),
    "2 lists and a near-copy": (400, [1.2] * 2, [(0, 0.2)]),
    "6 lists at noise 0.4, and 4 random ones": (150, [0.4] * 6 + [1e6] * 4),
    "2 lists at noise 0.3, and 4 at noise 2": (1000, [0.3] * 2 + [2] * 4),
    "the same, and 2 near-copies of a poor one": (1000, [0.3] * 2 + [2] * 4, [(2, 0.2)] * 2),
    "1 list at noise 0.2, and 4 at noise 1.5": (500, [0.2] + [1.5] * 4),
    "60 lists at noise 0.5": (10, [0.5] * 60),
}


def copies_and_unequal_lists(case, items, noises, copies=(), top=None):
    fits, found, false = [], [], []
    sources = {f"list{j + 1}": j for j in range(len(noises))}
    sources |= {f"list{len(noises) + 1 + k}": j for k, (j, _) in enumerate(copies)}
    for seed in range(40):
        data, truth = noisy_lists(seed, items, noises, copies, top)
        result, equal = ranktool.signal(data), ranktool.signal(data, equal_noise=True)
        borda = np.corrcoef(-data.mid_ranks.mean(axis=1), truth)[0, 1]
        fits.append([*(correlation(one.table, "signal", truth) for one in (result, equal)), borda])
        votes = [[sources[name] for name in names] for names in result.summary["shared_votes"]]
        found.append(sum(len(vote) - len(set(vote)) for vote in votes))
        false.append(any(len(set(vote)) > 1 for vote in votes))
    share_found = f"{np.mean(found) / len(copies):.0%}" if copies else ""
    return [
        case,
        f"{items:,}",
        *map(mean_with_error, np.array(fits).T),
        share_found,
        f"{np.mean(false):.0%}",
    ]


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
        figures = map(mean_with_error, (ep, borda, ep - borda))
        rows.append([setting, f"{items} × {lists}", poor, noise, *figures])
    yield Report(
        "The thesis's settings, 200 data sets each",
        ["setting", "size", "poor lists", "noise", "ep", "Borda", "difference"],
        rows,
    )
    rows = []
    for top in None, 200:
        design = {"items": 2000, "signal": "sparse", "noise": 0.5 / 2000**0.5, "top": top}
        ep, borda = np.array([*ep_and_borda(20, **design)]).T
        figures = map(mean_with_error, (ep, borda))
        rows.append([f"top {top}" if top else "full", *figures])
    yield Report("A sparse signal, 2,000 × 10, 20 data sets", ["lists", "ep", "Borda"], rows)
    yield Report(
        "Copies and unequal lists, 40 data sets each",
        ["case", "items", "ep", "ep, equal noise", "Borda", "copies found", "false copies"],
        [copies_and_unequal_lists(case, *design) for case, design in UNEQUAL.items()],
        "The signal has SD 1. A near-copy is its original's scores plus noise of SD 0.2, unless "
        "another is given. The last columns are the share of the copies that share their "
        "original's vote, and the share of data sets in which independent lists share one.",
    )
