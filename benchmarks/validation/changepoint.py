"""`changepoint` on the paper's simulation, beside Hall–Schimek.

Section 5 of Ekstrøm, Gerds and Jensen: 400 samples and 1,000 predictors, 15 of them true. Each
list ranks the predictors on a bootstrap sample. Figures are medians over 100 data sets, with the
quartiles. `threshold` and `jump` use `--measure mad`; Hall–Schimek has window 6 and distance q.
Where no jump stands out, `jump` counts as finding no items.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report, mean_with_error
from benchmarks.simulated import raw_data

TRUE = {f"x{j + 1}" for j in range(15)}
CASES = [(8, q) for q in range(3, 11)] + [(lists, 5) for lists in (3, 5, 10, 50)]
QUICK = {"measure": "mad", "depth": 200, "permutations": 19, "jobs": 1}


def _quartiles(values):
    return "{1:g} ({0:g}–{2:g})".format(*np.nanquantile(values, [0.25, 0.5, 0.75]))


def measure() -> Iterator[Report]:
    found, held = defaultdict(list), defaultdict(list)
    for seed in range(100):
        data, outcome = raw_data(seed, samples=400, predictors=1000, true=15)
        every = ranktool.rank(
            data, outcome=outcome, resample="bootstrap", times=50, seed=seed, jobs=1
        ).rankings
        for lists, q in CASES:
            options = {"threshold": q, "distance": q, "window": 6, "resamples": 20, **QUICK}
            result = ranktool.changepoint(
                every.take(lists=np.arange(lists)), rule="jump", **options
            )
            selected = result.tables["items"]
            for row in result.table.itertuples():
                true = len(TRUE & set(selected.item[selected.rule == row.rule]))
                found[lists, q, row.rule].append((row.depth, row.items, true))
        options = {"threshold": 5, "distance": 5, "window": 6, **QUICK}
        own, fresh = (
            ranktool.changepoint(every.take(lists=np.arange(start, start + 8)), **options).table
            for start in (0, 8)
        )
        for rule, inside in zip(
            own.rule, fresh.depth.between(own.depth_lower, own.depth_upper), strict=True
        ):
            held[rule].append(inside)
    header = ["lists", "q", "rule", "depth", "items", "true items"]

    def rows(cases, rules):
        return [
            [
                lists,
                "" if rule == "jump" else q,
                rule,
                *map(_quartiles, np.array(found[lists, q, rule]).T),
            ]
            for lists, q in cases
            for rule in rules
        ]

    first = rows([(8, 5)], ["jump"]) + rows(CASES[:8], ["threshold", "hall-schimek"])
    yield Report("Scenario I: 8 lists", header, first)
    yield Report(
        "Scenario II: q = 5", header, rows(CASES[8:], ["jump", "threshold", "hall-schimek"])
    )
    yield Report(
        "The depth's interval",
        ["rule", "holds the depth of 8 fresh lists"],
        [[rule, mean_with_error(inside)] for rule, inside in held.items()],
        "A depth has no true value that is free of the number of lists, so this asks whether it "
        "repeats. A 95% interval for a mean holds a fresh estimate 83% of the time.",
    )
