"""False alarms when a list is copied.

The lists are random, so every alarm is false, and a valid test has at most 0.05. At that rate, the
Monte Carlo error is 0.015 for 200 inputs and 0.022 for 100; a row's cases share their inputs. An
edited copy has noise of a tenth of the scores' SD added, which swaps some neighbours. The last column
has exact copies and `--independent`, which counts them in full. A cut-off list shows half the items.

**Lists of five ranks are too short to show a copy**: independent lists often give so few items one
order. Among ten items, an edited copy is sometimes missed. If you know of a copy, say so with
`--categories`. Measured scores show an exact copy however few the items are.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.report import Report

ITEMS, EDIT = (5, 10, 20, 30), 0.1
# The noise of the copies, if there are any, and whether they count in full.
CASES = {
    "no copy": (None, False),
    "exact": (0, False),
    "edited": (EDIT, False),
    "`--independent`": (0, True),
}


def _lists(seed, items, kind, lists, copies, noise):
    rng = np.random.default_rng([seed, items])
    scores = rng.normal(size=(items, lists))
    if noise is not None:
        scores = np.hstack([scores, scores[:, :1] + noise * rng.normal(size=(items, copies))])
    if kind == "scores":
        return ranktool.read_rankings(scores, best="low")
    ranks = scores.argsort(axis=0).argsort(axis=0)
    return ranktool.Rankings.from_keys(ranks, below=(ranks >= items / 2) & (kind == "cut off"))


def _null(lists, **options):
    return ranktool.null(lists, permutations=39, **options).summary["p_any"] <= 0.05


def _rra(lists, **options):
    return ranktool.aggregate(lists, method="rra", **options).columns["q_value"].min() <= 0.05


def _contrast(lists, **options):
    return ranktool.contrast(lists, **options).differ.any()


def _report(title, alarm, kinds, *, lists, copies, inputs):
    def rate(kind, items, noise, independent):
        made = (_lists(seed, items, kind, lists, copies, noise) for seed in range(inputs))
        alarms = [
            alarm(one, independent=independent, seed=seed, jobs=1) for seed, one in enumerate(made)
        ]
        return f"{np.mean(alarms):.3f}"

    rows = [
        [kind, items, *(rate(kind, items, *case) for case in CASES.values())]
        for kind in kinds
        for items in ITEMS
    ]
    remark = f"{inputs} inputs of {lists} lists, or {lists + copies} with the copies of the first."
    return Report(title, ["lists", "items", *CASES], rows, remark)


def measure() -> Iterator[Report]:
    ranks = "full", "cut off"
    yield _report("`null`", _null, ranks, lists=3, copies=1, inputs=200)
    yield _report("`rra`: any q ≤ 0.05", _rra, ranks, lists=3, copies=1, inputs=100)
    # With fewer lists no pair could differ, and among so many one copy would change little.
    kinds = *ranks, "scores"
    yield _report("`contrast`: any pair", _contrast, kinds, lists=12, copies=5, inputs=100)
