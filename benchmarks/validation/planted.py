"""A planted answer, in long lists and rounded scores.

Twelve lists score the items with Gaussian noise. The first 5% of the items score 6 SD higher, and
the very first 14. Each size is one seeded table, taken as it is and rounded to three significant
digits. For `impute` a tenth of the cells are missing. For `compare` and `groups` there are two
camps of three lists, each list its camp's signal plus half as much noise.

A cell is 1 for a perfect answer, and bold below 0.9.

| analysis | the cell |
| --- | --- |
| `sra` | 1 − the curve's share of what unrelated lists give, at a tenth of the planted depth |
| `null` | 1 if p is the smallest that 99 shuffles allow |
| `changepoint` | the Jaccard index of the planted items and those that `fdr` selects at 0.05 |
| `overlap` | the share of their tops that two lists have in common, at the planted depth |
| `compare` | the share of the lists whose closest list is in their own camp |
| `groups` | 1 if the groups are the camps |
| `contrast` | 1 if the first item leads, and is told from the next four |
| the others | the share of the planted items that rank above all the rest |
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

import ranktool
from benchmarks.report import Report
from benchmarks.simulated import planted_top, rounded
from ranktool.commands.aggregate.methods import METHODS

SIZES, FOUND = (200, 2000, 20_000), 0.9


@dataclass(frozen=True)
class Study:
    top: set[str]
    lists: ranktool.Rankings
    with_gaps: ranktool.Rankings
    camps: ranktool.Rankings  # a list's name starts with its camp


@cache
def study(items, is_rounded):
    rng = np.random.default_rng(items)
    scores = planted_top(rng, items)
    camps = np.repeat(rng.normal(size=(items, 2)), 3, axis=1) + rng.normal(0, 0.5, (items, 6))
    camps = pd.DataFrame(camps, scores.index, ["a1", "a2", "a3", "b1", "b2", "b3"])
    is_missing = rng.random(scores.shape) < 0.1
    if is_rounded:
        scores, camps = rounded(scores), rounded(camps)
    tables = scores, scores.mask(is_missing), camps
    return Study(
        set(scores.index[: items // 20]), *(ranktool.read_rankings(t, best="high") for t in tables)
    )


def _share_on_top(table, top):
    is_planted = table.item.isin(top)
    return (table["rank"][is_planted] < table["rank"][~is_planted].min()).mean()


def _consensus(analysis, one, **options):
    return _share_on_top(analysis(one.lists, **options).table, one.top)


def _impute(one):
    result = ranktool.impute(one.with_gaps, imputations=3, resamples=20, jobs=1)
    return _share_on_top(result.table, one.top)


def _sra(one):
    result = ranktool.sra(one.lists, depth=len(one.top) // 10)
    return 1 - result.summary["share_of_chance_at_last"]


def _changepoint(one):
    result = ranktool.changepoint(one.lists, rule="fdr", fdr=0.05, jobs=1)
    selected = set(result.tables["items"].item)
    return len(selected & one.top) / len(selected | one.top)


def _compare(one):
    pairs = ranktool.compare(one.camps).table.sort_values("spearman", ascending=False)
    closest = {
        name: next(pair for pair in zip(pairs.list_a, pairs.list_b, strict=True) if name in pair)
        for name in one.camps.lists
    }
    return np.mean([a[0] == b[0] for a, b in closest.values()])


def _groups(one):
    table = ranktool.groups(one.camps, jobs=1).table
    return sorted(table.groupby("group").list.agg(lambda names: "".join(names.str[0]))) == [
        "aaa",
        "bbb",
    ]


def _contrast(one):
    summary = ranktool.contrast(one.lists, show=5, jobs=1).summary
    return summary["best"] == "item0" and not summary["not_told_from_best"]


CHECKS = {
    "sra": _sra,
    "null": lambda one: ranktool.null(one.lists, permutations=99, jobs=1).summary["p_any"] == 0.01,
    "changepoint": _changepoint,
    "overlap": lambda one: ranktool.overlap(one.lists, depth=len(one.top)).table.pair_overlap.iloc[
        -1
    ],
    "compare": _compare,
    "groups": _groups,
    "contrast": _contrast,
    "signal": partial(_consensus, ranktool.signal),
    "bootstrap": partial(_consensus, ranktool.bootstrap, resamples=50, jobs=1),
    "impute": _impute,
    **{
        f"aggregate {name}": partial(_consensus, ranktool.aggregate, method=name)
        for name in METHODS
    },
}


def _cell(check, one):
    try:
        score = float(check(one))
    except ranktool.InputError:
        return "refused"
    return f"{score:.2f}" if score >= FOUND else f"**{score:.2f}**"


def measure() -> Iterator[Report]:
    designs = [(items, is_rounded) for items in SIZES for is_rounded in (False, True)]
    yield Report(
        "Found, by the number of items",
        ["analysis", *(f"{items:,}{' rounded' * is_rounded}" for items, is_rounded in designs)],
        [
            [f"`{name}`", *(_cell(check, study(*design)) for design in designs)]
            for name, check in CHECKS.items()
        ],
        "`cemc` takes at most 150 items, and `footrule` 5,000.",
    )
