"""How many groups, and which.

Simulated lists order a signal of SD 1 plus Gaussian noise. Unless a row says otherwise, there are
60 items, the noise has SD 0.7, and the camps' signals are unrelated. "Placed" is the share of the
lists, random ones apart, that are in their own camp's group under the best matching of the two.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment
from sklearn.metrics import adjusted_rand_score

import ranktool
from benchmarks.camps import camps
from benchmarks.peers import outside_data
from benchmarks.report import Report
from ranktool.engine.distinct import distinct_lists
from ranktool.engine.groups.camps import find_camps
from ranktool.replicates import Replicator

ONE_RUNS, CAMP_RUNS, ROUNDED_RUNS = 100, 25, 5
ONE_CAMP = {
    "14 lists": {"sizes": [14]},
    "10 lists and 4 random ones": {"sizes": [10], "random": 4, "noise": 0.4},
    "14 lists with noise 0.3, 1 and 3": {"sizes": [14], "noise": [0.3, 1, 3]},
    "7 lists with noise 0.3, and 7 with noise 2.5": {"sizes": [14], "noise": [0.3, 2.5]},
    "14 lists with heavy-tailed noise": {"sizes": [14], "heavy": True},
    "5 lists with noise 1.2, and 2 near-copies of one": {"sizes": [5], "noise": 1.2, "copies": [0, 0]},
    "6 lists with noise 1, and 5 near-copies of three": {"sizes": [6], "noise": 1, "copies": [0, 0, 1, 1, 2]},
    "12 lists of the top 5, 15 or 100 of 150": {"sizes": [12], "items": 150, "top": [5, 15, 100]},
    "the same with a sparse signal": {"sizes": [12], "items": 150, "top": [5, 15, 100], "sparse": True},
    "8 lists and 5 random ones, the top 20 of 1,000": {
        "sizes": [8], "items": 1000, "top": 20, "random": 5, "noise": 0.4
    },
    "30 lists of 30 items, 60% missing": {"sizes": [30], "items": 30, "missing": 0.6},
    "30 lists of 6 items with noise 0.5, 1 and 2": {"sizes": [30], "items": 6, "noise": [0.5, 1, 2]},
    "200 lists of 8 items on 3 levels": {"sizes": [200], "items": 8, "levels": 3},
    "2,000 ballots on 5 items, cut at 1 to 5": {
        "sizes": [2000], "items": 5, "top": [1, 2, 3, 5], "noise": 1.5
    },
}  # fmt: skip
CAMPS = {
    "9 and 5": {"sizes": [9, 5]},
    "9 and 5 with noise 0.2": {"sizes": [9, 5], "noise": 0.2},
    "9 and 5 with noise 1.5": {"sizes": [9, 5], "noise": 1.5},
    "9 and 5 with signals that correlate at 0.7": {"sizes": [9, 5], "shared": 0.7},
    "9 with noise 1, and 5 with noise 0.3": {"sizes": [9, 5], "noise": [1] * 9 + [0.3] * 5},
    "3 and 3": {"sizes": [3, 3]},
    "20, and 3 reversed": {"sizes": [20, 3], "opposed": True},
    "8, 6, 4 and 3, and 3 random lists": {"sizes": [8, 6, 4, 3], "random": 3},
    "9 and 5, the top 30 of 1,000": {"sizes": [9, 5], "items": 1000, "top": 30},
    "20 and 12, 30 items, half missing": {"sizes": [20, 12], "items": 30, "missing": 0.5},
    "60 and 30, 10 items on 3 levels": {"sizes": [60, 30], "items": 10, "levels": 3},
    "600 and 400 ballots on 6 items, cut at 2 to 6": {"sizes": [600, 400], "items": 6, "top": [2, 3, 6]},
}  # fmt: skip


def placed(found, truth) -> float:
    counts = pd.crosstab(found[truth >= 0], truth[truth >= 0]).to_numpy()
    return counts[linear_sum_assignment(counts, maximize=True)].sum() / counts.sum()


def runs(design, count):
    """Each list's group beside its camp. The groups' signals are not needed, and are not fitted."""
    for seed in range(1000, 1000 + count):
        data, truth = camps(seed, **design)
        distinct = distinct_lists(data)
        found = find_camps(distinct.rankings, distinct.counts, None, Replicator())
        yield found.probabilities.argmax(axis=0)[distinct.of_list], truth


def right_runs(sizes, items, decimals) -> int:
    design = {"sizes": sizes, "items": items, "noise": 0.5, "decimals": decimals}
    return sum(placed(*outcome) == 1 for outcome in runs(design, ROUNDED_RUNS))


def measure() -> Iterator[Report]:
    rows = [
        [name, sum(not found.any() for found, _ in runs(design, ONE_RUNS))]
        for name, design in ONE_CAMP.items()
    ]
    yield Report(f"One camp, {ONE_RUNS} runs each", ["design", "runs that say one"], rows)

    rows = []
    for name, design in CAMPS.items():
        outcomes = list(runs(design, CAMP_RUNS))
        right = sum(found.max() == truth.max() for found, truth in outcomes)
        rows.append([name, right, np.mean([placed(*outcome) for outcome in outcomes])])
    header = ["camps", "runs with the right number", "placed"]
    yield Report(f"Several camps, {CAMP_RUNS} runs each", header, rows)

    rows = [
        [f"{items:,}", decimals, *(right_runs(sizes, items, decimals) for sizes in ([3, 3], [6]))]
        for items in (300, 3000, 20_000)
        for decimals in (0, 1, 2, 3)
    ]
    yield Report(
        f"Rounded scores, {ROUNDED_RUNS} runs each",
        ["items", "decimals", "3 and 3: runs with every list placed", "6: runs that say one"],
        rows,
        "Six lists with noise 0.5.",
    )

    if outside := outside_data():
        yield from other_peoples_lists(outside / "known" / "groups")


def other_peoples_lists(folder) -> Iterator[Report]:
    result = ranktool.groups(folder / "apa.tsv", transpose=True, missing="below")
    orders = result.tables["signal"].groupby("group").item.agg(" ".join)
    yield Report(
        "The 1980 election of the American Psychological Association",
        ["group", "ballots", "order of the candidates"],
        list(zip(orders.index, result.summary["sizes"], orders, strict=True)),
        "The number of groups was chosen. A and C were research psychologists, D and E clinical "
        "ones, and B a community psychologist (Diaconis 1988).",
    )
    truth = pd.read_csv(folder / "cluster_data_truth.tsv", sep="\t", dtype=str)
    truth, rows = truth.set_index(truth.columns[0]).iloc[:, -1].astype(int), []
    for wanted in None, 3:
        table = ranktool.groups(folder / "cluster_data.tsv", transpose=True, groups=wanted).table
        found, known = table.group.to_numpy(), truth[table.list].to_numpy()
        figures = found.max(), placed(found, known), adjusted_rand_score(known, found)
        rows.append([f"`--groups {wanted}`" if wanted else "chosen", *figures])
    yield Report(
        "`cluster_data` of BayesMallows",
        ["number", "groups", "placed", "adjusted Rand index"],
        rows,
        "Three Mallows samples of 20 lists of 5 items, with centres close together: only 44 of the "
        "60 lists are nearer to their own centre than to any other.",
    )
