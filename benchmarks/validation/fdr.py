"""The error rate of `changepoint --rule fdr`.

There are 2,000 items. In each list an item's score is standard normal, and 100 true items are
shifted towards the top. The rate is 0.1. The false share is that of chance items among those
before the depth, and 0 where there are none. Figures are means ± their Monte Carlo errors.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.peers import SAMPLES, r_peer
from benchmarks.planted import DEPTH_CASES, cut_off, patchy, unranked_sets
from benchmarks.report import Report, mean_with_error
from ranktool import Rankings

ITEMS, TRUE = 2000, 100
TRUE_NAMES = {f"item{number + 1}" for number in range(TRUE)}
KINDS = {
    "full": lambda keys, rng: Rankings.from_keys(keys),
    "tied: scores rounded to halves": lambda keys, rng: Rankings.from_keys(np.round(2 * keys)),
    "cut off at 100 to 400": lambda keys, rng: cut_off(keys, rng, (100, 400)),
    "unranked sets of 60 to 140": lambda keys, rng: unranked_sets(keys, rng, (60, 140)),
    "patchy: 20% not assessed": lambda keys, rng: patchy(keys, rng, 0.2),
}
IDR = """{
    fit <- est.IDR(x, mu = 2.6, sigma = 1.3, rho = 0.5, p = 0.05)
    as.numeric(fit$IDR <= 0.1)
}"""  # started at the true share: from its example's 0.7, it calls every item reproducible


def _keys(rng, lists, shift):
    keys = rng.normal(size=(ITEMS, lists))
    keys[:TRUE] -= shift
    return keys


def _by_fdr(rankings, seed):
    """One fill is enough for the agreement curve, which the rule does not use."""
    return ranktool.changepoint(rankings, rule="fdr", fills=1, seed=seed, jobs=1)


def _chosen(rankings, seed=0):
    return set(_by_fdr(rankings, seed).side_tables()["items"]["item"])


def _score(chosen, true=TRUE_NAMES):
    return len(chosen & true), len(chosen - true) / max(1, len(chosen))


def _means(scores):
    true, false_share = np.array(scores).T
    return mean_with_error(true, 1), mean_with_error(false_share)


def _row(kind, lists, shift, count):
    scores = []
    for seed in range(count):
        rng = np.random.default_rng(seed)
        chosen = _chosen(KINDS[kind](_keys(rng, lists, shift), rng), seed)
        scores.append(_score(chosen, TRUE_NAMES if shift else set()))
    return [kind, lists, shift, count, *_means(scores)]


def _many_row(lists, shift, bottom, count):
    scores = []
    for seed in range(count):
        keys = _keys(np.random.default_rng(seed), lists, shift)
        keys[ITEMS - bottom :] += 2
        scores.append(
            _score(_chosen(Rankings.from_keys(keys), seed), TRUE_NAMES if shift else set())
        )
    return [lists, shift, bottom, count, *_means(scores)]


def _mean_depth(make, lists):
    verdicts = [
        _by_fdr(make(np.random.default_rng(seed), lists), seed).summary["fdr"] for seed in range(5)
    ]
    return f"{np.mean([(v['depth'] - v['fails']) * bool(v['items']) for v in verdicts]):.1f}"


def _beside_idr(case, shifts):
    ours, theirs = [], []
    for seed in range(10):
        rng = np.random.default_rng(seed)
        keys = _keys(rng, 2, shifts(rng))
        ours.append(_score(_chosen(Rankings.from_keys(keys))))
        if peer := r_peer("idr", -keys, IDR):
            theirs.append(_score({f"item{row + 1}" for row in np.flatnonzero(peer.answer)}))
    return [case, *_means(ours), *(_means(theirs) if theirs else ["skipped: not installed", ""])]


def measure() -> Iterator[Report]:
    header = ["kind", "lists", "shift (SD)", "data sets", "true items found", "false share"]
    full = [(2, 0, 200), (3, 0, 200), (2, 3, 100), (3, 3, 200), (10, 3, 50), (10, 2, 200)]
    others = [(kind, lists) for kind in list(KINDS)[1:] for lists in (2, 3, 10)]
    yield Report(
        "True items and the false share",
        header,
        [_row("full", *case) for case in full] + [_row(*case, 3, 40) for case in others],
        "With no shift, the false share is the share of data sets in which any item is found.",
    )
    many = [(5, 200), (8, 200), (12, 200), (30, 100), (200, 20)]
    yield Report(
        "More lists, and a shared bottom",
        ["lists", "shift (SD)", "items in the bottom", *header[3:]],
        [
            _many_row(lists, shift, bottom, count)
            for shift, bottom in [(2, 0), (0, 0), (2, 600), (0, 100)]
            for lists, count in many
        ],
        "The bottom's items are shifted down by 2 SD. Those between the two ends count as false.",
    )
    sizes = 3, 10, 30, 300, 1000
    yield Report(
        "The depth, as lists are added",
        ["lists", *map(str, sizes)],
        [
            [name, *(_mean_depth(make, lists) for lists in sizes)]
            for name, make in DEPTH_CASES.items()
        ],
        "Means of five data sets.",
    )
    yield Report(
        "Two lists, beside the irreproducible discovery rate",
        ["true items' shift", "ours: found", "false share", "`idr`: found", "false share"],
        [
            _beside_idr("3 SD", lambda rng: 3),
            _beside_idr("normal, with mean 3 and SD 1", lambda rng: rng.normal(3, 1, (TRUE, 1))),
        ],
        "Ten data sets each, by the R package `idr` at a global rate of 0.1, started at the true "
        "share of true items. The second row is its own model. It finds more because it fits that "
        "model and may take items from any depth; the rule fits none, and takes whole depths.",
    )
    rng, rows = np.random.default_rng(0), []
    for name, rankings in {
        "Golub ranks": ranktool.read_rankings(SAMPLES / "golub_ranks.tsv"),
        "Golub top 20": ranktool.read_rankings(SAMPLES / "golub_top20.tsv", total=3051),
        **{f"3 lists, {kind}": make(_keys(rng, 3, 3), rng) for kind, make in KINDS.items()},
    }.items():
        depths = [int(_by_fdr(rankings, seed).summary["fdr"]["depth"]) for seed in range(10)]
        rows.append([name, min(depths), max(depths)])
    yield Report("The depth over ten seeds", ["lists", "lowest", "highest"], rows)
