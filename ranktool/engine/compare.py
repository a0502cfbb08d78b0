"""Correlations and distances between lists: section 3.4 of the thesis."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.stats import kendalltau

from ranktool.commands.compare.options import CompareOptions
from ranktool.engine.pairs import MOST_LISTS, pair_matrices, pair_table
from ranktool.errors import InputError
from ranktool.rankings import Floats, Mask, Rankings, sort_keys, tie_intervals
from ranktool.result import Result
from ranktool.wording import quoted

MEASURES = (
    *("pearson", "spearman", "kendall", "kendall_distance", "footrule", "footrule_normalised"),
    *("euclidean", "items", "kendall_top_k"),
)

Whole = NDArray[np.integer]

_MOST_CELLS = 5e9  # pairs × items: half an hour


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CompareResult(Result):
    may_be_empty = ("*",)

    lists: tuple[str, ...]
    spearman: Floats


def compare(rankings: Rankings, options: CompareOptions) -> CompareResult:
    lists = len(rankings.lists)
    if lists > MOST_LISTS or lists**2 / 2 * len(rankings.items) > _MOST_CELLS:
        raise InputError(f"Every pair of {lists:,} lists is too many. Choose some with --columns.")
    matrices = pair_matrices(rankings, lambda a, b: measures(rankings, a, b, options))
    spearman = matrices[..., MEASURES.index("spearman")]
    summary, finding = _overview(rankings.lists, spearman)
    on_scores = (
        "pearson and euclidean use the scores, for two lists that score every item compared."
    )
    return CompareResult(
        columns=pair_table(rankings.lists, matrices, MEASURES),
        summary=summary,
        finding=finding,
        notes=() if rankings.scores is None else (on_scores,),
        lists=rankings.lists,
        spearman=spearman,
    )


def measures(rankings: Rankings, a: int, b: int, options: CompareOptions) -> list[float]:
    """Over the items that both lists assessed, ranked anew among themselves."""
    pair = [a, b]
    both = (rankings.first[:, a] > 0) & (rankings.first[:, b] > 0)
    unseen = rankings.unseen if (rankings.extent[pair] == rankings.total).all() else 0
    count = int(both.sum()) + unseen
    if count < 2:
        return [count if name == "items" else math.nan for name in MEASURES]
    # A last row stands for all the unseen items, if there are any.
    cells = np.vstack([rankings.first[:, pair][both], rankings.listed[pair] + 1]).T
    copies = np.append(np.ones(len(cells[0]) - 1), unseen)
    below = cells > rankings.listed[pair][:, None]
    ranks, ties = zip(*(_mid_ranks(each, copies) for each in cells), strict=True)
    is_cut = unseen or below[:, :-1].any()
    x, y = (not is_cut and _scores(rankings, pair, both)) or ranks
    tied_in_both = _mid_ranks(cells[0].astype(np.int64) << 32 | cells[1], copies)[1]
    pairs = count * (count - 1) / 2
    discordant = _discordant(cells[0, :-1], cells[1, :-1])
    tied_in_one = sum(ties) - 2 * tied_in_both
    concordant = pairs - discordant - tied_in_one - tied_in_both
    untied = math.sqrt((pairs - ties[0]) * (pairs - ties[1]))
    footrule = _footrule(np.array(ranks), below, copies, options)
    return [
        _correlation(x, y, copies),
        _correlation(ranks[0], ranks[1], copies),
        (concordant - discordant) / untied if untied else math.nan,
        discordant + tied_in_one / 2,
        footrule,
        footrule / (count**2 / 2),
        math.sqrt(copies @ (x - y) ** 2),
        count,
        (discordant + (tied_in_one + tied_in_both) / 2) / pairs,
    ]


def _mid_ranks(keys: Whole, copies: Floats) -> tuple[Floats, float]:
    """The mid-ranks, and the number of tied pairs."""
    groups = tie_intervals(keys)[0]
    sizes = np.bincount(groups, copies)
    return (sizes.cumsum() - (sizes - 1) / 2)[groups], float(sizes @ (sizes - 1) / 2)


def _scores(rankings: Rankings, pair: list[int], both: Mask) -> list[Floats]:
    """Turned so that both lists have the same end on top. Empty unless all are finite."""
    if rankings.scores is None or rankings.best is None:
        return []
    keys = [np.append(sort_keys(rankings.scores[both, j], rankings.best[j]), 0) for j in pair]
    return keys if np.isfinite(keys).all() else []


def _correlation(x: Floats, y: Floats, copies: Floats) -> float:
    if np.ptp(x[copies > 0]) == 0 or np.ptp(y[copies > 0]) == 0:
        return math.nan
    x, y = (each - np.average(each, weights=copies) for each in (x, y))
    x, y = x / np.abs(x).max(), y / np.abs(y).max()  # so that tiny p-values can be squared
    return float(copies @ (x * y) / math.sqrt((copies @ x**2) * (copies @ y**2)))


def _discordant(x: Whole, y: Whole) -> int:
    """Counted through SciPy's τ, after breaking the ties so that they add no discordant pair."""
    if len(x) < 2:
        return 0
    order = np.argsort(y[np.lexsort((y, x))], kind="stable")
    tau = kendalltau(order, np.arange(len(x)), method="asymptotic" if len(x) > 2 else "exact")[0]
    return round(float(1 - tau) * len(x) * (len(x) - 1) / 4)


def _footrule(ranks: Floats, below: Mask, copies: Floats, options: CompareOptions) -> float:
    if options.unlisted == "next":  # TopKLists also leaves out what neither list names
        ranks = np.where(below, (~below @ copies)[:, None] + 1, ranks)
        copies = copies * ~below.all(axis=0)
    return float(copies @ np.abs(ranks[0] - ranks[1]))


def _overview(lists: tuple[str, ...], spearman: Floats) -> tuple[dict[str, object], str]:
    known = ~np.isnan(spearman) & ~np.eye(len(lists), dtype=bool)
    if not known.any():
        return {"median_spearman": None}, "No two lists order the same pair of items."
    median = float(np.median(spearman[known]))
    finding = f"The median Spearman correlation between two lists is {median:.2f}."
    means = np.where(
        known.any(axis=1),
        np.sum(spearman, axis=1, where=known) / np.maximum(known.sum(axis=1), 1),
        np.inf,
    )
    if len(lists) == 2 or np.ptp(means[known.any(axis=1)]) < 1e-9:
        return {"median_spearman": median}, finding
    mean, outlier = min(zip(means.round(12), lists, strict=True))
    summary = {"median_spearman": median, "least_alike": outlier}
    return (
        summary,
        f"{finding} {quoted(outlier)} is the least like the others, at {mean:.2f} on average.",
    )
