"""Strength, and the test against a background.

"Called" is the share of sets with `p_background` ≤ 0.05, and "any item" the share with some
`q_background` ≤ 0.1; among unrelated lists that is the false discovery rate. Each is ± its Monte
Carlo error, from 199 draws a test. The simulated studies (`benchmarks/studies.py`) have 1,000 items
with a usual level, modules that move together, and noise of uneven size. Related lists raise 30
items by twice the noise. Unless a row says otherwise, 5 lists are set against 60.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from unittest.mock import patch

import numpy as np
import pandas as pd

import ranktool
from benchmarks.peers import outside_data
from benchmarks.real_sets import studies as oestrogen_studies
from benchmarks.report import Report, mean_with_error
from benchmarks.studies import PLANTED, collection, shown, studies
from ranktool.commands.shared.background import Background
from ranktool.engine.agreement.strength import strength_of
from ranktool.engine.background import comparison
from ranktool.engine.p_values import q_values
from ranktool.replicates import Replicator

RATE, DRAWS, SHIFT = 0.1, 199, 2.0


def _repeated(seed, shift, *, categories):
    """Three studies, of which the first gave three lists that differ by a little noise."""
    rng = np.random.default_rng(seed)
    scores = collection(rng, 63)
    scores[:PLANTED, :3] += shift
    main = shown(scores[:, [0, 0, 0, 1, 2]] + rng.normal(0, 0.3, (1000, 5)), "full", rng)
    others = shown(scores[:, 3:] + rng.normal(0, 0.3, (1000, 60)), "full", rng, "other")
    return replace(main, categories=tuple("aaabc")) if categories else main, others


def _of_another_kind(seed, shift, *, share):
    """That share of the items have another usual level in the main lists."""
    main, others = studies(seed, shift=shift)
    rows, moved = np.arange(1000), round(share * 1000)
    rows[-moved:] = np.random.default_rng(seed).permutation(rows[-moved:])
    return replace(main.take(items=rows), names=main.items), others


KINDS = {
    **{
        f"{own} against {others}": partial(studies, own=own, others=others)
        for own, others in (
            *((kind, kind) for kind in ("full", "cut", "patchy", "sets")),
            *((kind, "full") for kind in ("cut", "patchy", "sets")),
            *(("full", kind) for kind in ("cut", "patchy", "sets")),
        )
    },
    "2 lists": partial(studies, lists=2),
    "20 lists": partial(studies, lists=20),
    "against 20": partial(studies, background=20),
    "against 10": partial(studies, background=10),
    "against 5": partial(studies, background=5),
    "3 of 5 lists from one study, in one category": partial(_repeated, categories=True),
}
MISFITS = {
    "3 of 5 lists from one study, with no categories": partial(_repeated, categories=False),
    **{
        f"{share:.0%} of the items have another usual level": partial(_of_another_kind, share=share)
        for share in (1, 0.5, 0.25)
    },
}


def _tested(main, others, seed, draws=DRAWS):
    """The p-value, the rows of the items at q ≤ 0.1, and whether there was a warning."""
    background = Background(main, others, Replicator(seed), draws)
    p = background.comparison.item_p_values
    found = background.rows[q_values(p, np.isfinite(p).sum()) <= RATE]
    return background.comparison.p_value, found, bool(background.warnings)


def _means(rows):
    return map(mean_with_error, np.array(list(rows), float).T)


def _false_alarms(pairs):
    outcomes = (_tested(*pair, seed) for seed, pair in enumerate(pairs))
    return _means([p <= 0.05, len(found) > 0, warned] for p, found, warned in outcomes)


def _power(make, count=100):
    outcomes = (_tested(*make(seed, shift=SHIFT), seed) for seed in range(count))
    return _means(
        [
            p <= 0.05,
            (found < PLANTED).sum() / PLANTED,
            (found >= PLANTED).sum() / max(len(found), 1),
        ]
        for p, found, _ in outcomes
    )


def _unrelated(make, count):
    return _false_alarms(make(seed, shift=0.0) for seed in range(count))


def _simulations():
    yield Report(
        "Unrelated lists, 400 sets of each kind",
        ["lists", "called", "any item", "warned"],
        [[kind, *_unrelated(make, 400)] for kind, make in KINDS.items()],
    )
    yield Report(
        "Related lists, 100 sets of each kind",
        ["lists", "called", "share of the 30 found", "false share"],
        [[kind, *_power(make)] for kind, make in KINDS.items()],
    )
    yield Report(
        "Unrelated lists that break an assumption, 100 sets of each kind",
        ["lists", "called", "any item", "warned"],
        [[kind, *_unrelated(make, 100)] for kind, make in MISFITS.items()],
        "Whatever sets your lists apart from the background counts as agreement. The warning sees "
        "a large misfit, but not a small one.",
    )
    rows = []
    for prior in 0, 20, 100, 1000:
        with patch.object(comparison, "PRIOR_LISTS", prior):
            kinds = ("full against full", "sets against sets", "against 20")
            rows.append([prior, *(list(_power(KINDS[kind], 50))[1] for kind in kinds)])
    yield Report(
        "The share of the 30 that is found, by the prior of the items' variances",
        ["lists' worth", *kinds],
        rows,
        f"{comparison.PRIOR_LISTS} is used, so that a large background decides each item's variance.",
    )


def _unrelated_diseases(attributes, rng):
    """Four to six, each of another class, and with no series in common."""
    while True:
        classes = rng.choice(attributes["class"].unique(), rng.integers(4, 7), replace=False)
        chosen = [rng.choice(np.flatnonzero(attributes["class"] == one)) for one in classes]
        series = " ".join(attributes.series[chosen]).split()
        if len(series) == len(set(series)):
            return np.array(chosen)


def _diseases(outside):
    table, rng = outside / "diseases" / "scores.tsv.gz", np.random.default_rng(0)
    every = {best: ranktool.read_rankings(table, best=best) for best in ("abs", "high")}
    attributes = pd.read_csv(outside / "diseases" / "attributes.tsv", sep="\t", index_col="list")
    attributes = attributes.loc[list(every["abs"].lists)].reset_index()
    sets = {
        "unrelated": [_unrelated_diseases(attributes, rng) for _ in range(200)],
        "drawn at random": [rng.permutation(42)[: rng.integers(4, 7)] for _ in range(200)],
    }
    rows = []
    for kind, chosen in sets.items():
        for best, lists in every.items():
            mains = [lists.take(lists=one) for one in chosen]
            strengths = [strength_of(main, 100) for main in mains]
            sizes = np.quantile(strengths, [0.5, 1]).round(3)
            rows.append([kind, best, *sizes, *_false_alarms((main, lists) for main in mains)])
    oestrogen = ranktool.null(oestrogen_studies(outside), permutations=19).summary["strength"]
    yield Report(
        "Signatures of 42 diseases: 200 sets of four to six, against the others",
        ["diseases", "`--best`", "median strength", "largest", "called", "any item", "warned"],
        rows,
        "Unrelated diseases are each of another class, and share no data. They agree less than "
        "those drawn at random, which the test is exact for. Three studies of oestrogen's effect "
        f"have a strength of {oestrogen:.2f}.",
    )
    rows = []
    for name in "cancer", "neuro", "immune", "vascular":
        for best, lists in every.items():
            main = lists.take(lists=np.flatnonzero(attributes["class"] == name))
            summary = ranktool.null(main, background=lists, depth=100).summary
            q = ranktool.aggregate(main, background=lists).columns["q_background"]
            warned = "yes" if summary["background_in_doubt"] else "no"
            found = [summary["strength"], summary["p_background"], sum(q <= RATE), sum(q <= 0.05)]
            rows.append([f"{name} ({len(main.lists)})", best, *found, warned])
    yield Report(
        "Each class of disease against the others, with the default draws",
        ["class", "`--best`", "strength", "p", "genes at q ≤ 0.1", "at q ≤ 0.05", "warned"],
        rows,
        "The neurological diseases do not follow the usual order of the others, hence the warning.",
    )


def measure() -> Iterator[Report]:
    yield from _simulations()
    if outside := outside_data():
        yield from _diseases(outside)
