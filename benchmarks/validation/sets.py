"""Known groups, both directions and both ends.

Each rate is ± its Monte Carlo error. "Called" is the share of runs with p ≤ 0.05. "Any item" is the
share with some q ≤ 0.1, which is the false discovery rate where nothing differs.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import ranktool
from benchmarks.peers import outside_data
from benchmarks.report import Report, mean_with_error
from benchmarks.studies import collection

RATE, RUNS = 0.1, 400


def _frame(scores):
    return pd.DataFrame(scores, index=[f"g{row}" for row in range(len(scores))]).add_prefix("list")


def _compared(frame, labels, seed, **keywords):
    sheet = pd.DataFrame({"list": frame.columns, "arm": labels})
    keywords = {"best": "high", "permutations": 199, "seed": seed, **keywords}
    return ranktool.groups(frame, attributes=sheet, known="arm", **keywords)


def _random_labels() -> Report:
    diseases = pd.read_csv(outside_data() / "diseases/scores.tsv.gz", sep="\t", index_col=0)

    def real(rng, lists):
        return diseases.iloc[::5, rng.choice(diseases.shape[1], lists, replace=False)]

    def short(rng, lists):
        return _frame(np.linspace(1, 0, 8)[:, None] + rng.normal(size=(8, lists)))

    def long(rng, lists):
        return _frame(collection(rng, lists))

    kinds = {
        "6 diseases (a fifth of their genes), 3 and 3": (real, [3, 3], {}),
        "15 diseases, 8 and 7": (real, [8, 7], {}),
        "6 long lists, 3 and 3": (long, [3, 3], {}),
        "12 long lists, in three groups": (long, [4, 4, 4], {}),
        "12 lists cut at 100, 4 and 8": (long, [4, 8], {"top": 100}),
        "600 lists of 8 items, 300 and 300": (short, [300, 300], {}),
        "600 lists of their top 3, 40 and 560": (short, [40, 560], {"top": 3}),
    }
    rows = []
    for name, (make, sizes, keywords) in kinds.items():
        labels = np.repeat([*"abc"][: len(sizes)], sizes)
        results = [
            _compared(make(np.random.default_rng(seed), sum(sizes)), labels, seed, **keywords)
            for seed in range(RUNS)
        ]
        called = [one.summary["p_value"] <= 0.05 for one in results]
        at_a_tenth = [one.summary["p_value"] <= 0.1 for one in results]
        any_item = [one.others["items"]["q_value"].min() <= RATE + 1e-9 for one in results]
        rows.append([name, *map(mean_with_error, (called, at_a_tenth, any_item))])
    remark = "Three lists against three can be split in ten ways, so their p is never below 0.1."
    return Report("Random labels", ["lists", "called", "p ≤ 0.1", "any item"], rows, remark)


def _real_groups() -> Report:
    sheet = pd.read_csv(outside_data() / "diseases/attributes.tsv", sep="\t")
    chosen = sheet.list[sheet["class"].isin(["cancer", "neuro"])].tolist()
    rows = []
    for best in "high", "abs":
        path = outside_data() / "diseases/scores.tsv.gz"
        found = ranktool.groups(path, columns=chosen, best=best, attributes=sheet, known="class")
        counts = [int((found.others["items"]["q_value"] <= rate).sum()) for rate in (0.1, 0.05)]
        rows.append([best, found.summary["p_value"], *counts])
    header = ["--best", "p", "genes at q ≤ 0.1", "at q ≤ 0.05"]
    return Report("8 cancers against 7 neurological diseases", header, rows)


def _rises_and_falls() -> Report:
    def by_rra(frame, seed):
        table = ranktool.aggregate(frame, direction="both", method="rra").table
        return table[table.q_value <= RATE]

    def by_depth(frame, seed):
        return ranktool.changepoint(frame, direction="both", rule="fdr", seed=seed).tables["items"]

    def by_both_ends(frame, seed):
        found = ranktool.changepoint(frame, best="high", ends="both", rule="fdr", seed=seed)
        table = found.tables["items"]
        return table.assign(set=np.where(frame.loc[table["item"]].mean(axis=1) > 0, "up", "down"))

    ways = {
        "aggregate --method rra --direction both": by_rra,
        "changepoint --direction both": by_depth,
        "changepoint --ends both": by_both_ends,
    }
    rows = []
    for name, find in ways.items():
        for lists, rises, falls in (4, 0, 0), (4, 30, 30), (4, 30, 0), (12, 0, 0), (12, 30, 30):
            truth = np.repeat([1, -1, 0], [rises, falls, 1000 - rises - falls])
            false, true = [], []
            for seed in range(RUNS // 2):
                noise = np.random.default_rng(seed).normal(size=(1000, lists))
                found = find(_frame(3 * truth[:, None] + noise), seed)
                signs = np.where(found.set == "up", 1, -1)
                is_true = truth[[int(item[1:]) for item in found["item"]]] == signs
                false.append((~is_true).sum() / max(len(is_true), 1))
                true.append(is_true.sum())
            rows.append([name, lists, f"{rises}, {falls}", np.mean(true), mean_with_error(false)])
    header = ["at a rate of 0.1", "lists", "rises, falls", "true items found", "false share"]
    return Report("Rises and falls among 1,000 items, moved by 3 SD", header, rows)


def _null_of_both_ends() -> Report:
    rows = []
    for name, decimals in ("full", 9), ("rounded to whole numbers", 0):
        called = []
        for seed in range(RUNS):
            frame = _frame(np.random.default_rng(seed).normal(0, 3, (100, 4)).round(decimals))
            result = ranktool.null(
                frame, best="high", ends="both", permutations=99, fills=2, seed=seed
            )
            called.append(result.summary["significant_any"])
        rows.append([name, mean_with_error(called)])
    return Report("null --ends both on 4 random lists of 100 items", ["lists", "called"], rows)


def _exports() -> Report:
    import gseapy
    import pytrec_eval

    runs = outside_data() / "known/trec"
    fused = ranktool.aggregate(runs / "lists.tsv.gz", by="task", method="rrf", export="trec")
    read = pytrec_eval.parse_run(fused.exported["aggregate.run"].splitlines())
    scores = {(task, item): score for task, own in read.items() for item, score in own.items()}
    is_same = scores == fused.table.set_index(["set", "item"]).score.to_dict()
    truth = pd.read_csv(runs / "truth.tsv", sep="\t", dtype={"task": str})
    judged = {task: dict.fromkeys(own["item"], 1) for task, own in truth.groupby("task")}
    measures = pytrec_eval.RelevanceEvaluator(judged, {"map"}).evaluate(read)
    precision = np.mean([one["map"] for one in measures.values()])
    rows = [
        ["pytrec_eval", "the fused TREC runs", is_same, f"mean average precision {precision:.3f}"]
    ]
    lists = np.random.default_rng(0).normal(size=(1000, 4)) + 3 * (np.arange(1000) < 30)[:, None]
    with tempfile.TemporaryDirectory() as folder:
        for method in "mean", "rra", "rrf":
            result = ranktool.aggregate(_frame(lists), best="high", method=method, export="rnk")
            path = Path(folder, "aggregate.rnk")
            path.write_text(result.exported["aggregate.rnk"])
            planted = {"planted": [f"g{row}" for row in range(30)]}
            found = gseapy.prerank(rnk=str(path), gene_sets=planted, permutation_num=100, threads=1)
            is_same = list(found.ranking.index[:20]) == list(result.columns["item"][:20])
            score = f"enrichment score {found.res2d.ES[0]:.2f} for the 30 planted"
            rows.append(["GSEApy", f"--method {method}", is_same, score])
    return Report(
        "--export, as others read it",
        ["reader", "file", "read as written", "its result"],
        rows,
    )


def measure() -> Iterator[Report]:
    if not outside_data():
        return
    yield _exports()
    yield _real_groups()
    yield _random_labels()
    yield _rises_and_falls()
    yield _null_of_both_ends()
