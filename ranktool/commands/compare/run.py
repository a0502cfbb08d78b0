"""Every pair of lists: which are alike, and the fewest that would do."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ranktool.answers.fewest_lists import FewestLists
from ranktool.commands.compare.options import CompareOptions
from ranktool.commands.shared.bottom_ties import cut_above_bottom_ties
from ranktool.engine.canonical import canonical
from ranktool.engine.compare import MEASURES, compare
from ranktool.engine.distinct import first_copies
from ranktool.engine.fewest import FEWEST_ITEMS, fewest_lists
from ranktool.engine.p_values import q_values
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import by_chance, counted, figure, lines, quoted
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import MOST_PAIRED, Result, Table, pair_table

_MOST_CELLS = 5e9  # pairs × the items that a list names: about ten minutes
_ON_SCORES = "pearson and euclidean use the scores, for two lists that score every item compared."
_RATE = 0.05  # of false discoveries, among the pairs said to share more than chance
_SHORT = 0.5  # lists are short if the median one names less than this share of its items
_FEWEST_SHARED = 5  # items; on fewer, chance alone often gives a correlation of 1 or −1
_FEWEST_FOR_QUARTILES = 5  # lists, which make ten pairs


class CompareResult(Result):
    # Where two lists have under two items in common, or one of them is all ties or has no cut.
    may_be_empty = tuple(name for name in MEASURES if name != "items")

    lists: tuple[str, ...]
    likeness: Floats  # lists × lists, by the summary's measure
    fewest: FewestLists | None


def run(data: Data, options: CompareOptions, inputs: Inputs, replicator: Replicator) -> Result:
    given = inputs.rankings(data, options)
    rankings = cut_above_bottom_ties(given, inputs)
    lists = len(rankings.lists)
    stands_for = first_copies(rankings, by_scores=True) if lists > MOST_PAIRED else np.arange(lists)
    kept, copies = np.unique(stands_for, return_counts=True)
    cells = len(kept) / 2 * rankings.listed[kept].sum()
    if not 2 <= len(kept) <= MOST_PAIRED or cells > _MOST_CELLS:
        raise InputError(
            f"{lists:,} lists have too many pairs to compare. Choose some with {as_typed('columns')}."
        )
    notes, others = [] if rankings.scores is None else [_ON_SCORES], dict[str, Table]()
    if len(kept) < lists:
        notes.append(
            f"Only {len(kept):,} of the {lists:,} lists differ. The table has the first of each "
            "kind, and the summary counts them all."
        )
        names = np.array(rankings.lists, object)
        others["copies"] = {"list": names, "same_as": names[stands_for]}
        rankings = rankings.take(lists=kept)
    matrices = compare(rankings, unlisted_next=options.unlisted == "next", replicates=replicator)
    telling = _telling_pairs(matrices, rankings.total)
    summary = _summary_of(rankings, telling, copies)
    if left_out := np.triu(np.isnan(telling["items"]), 1).sum():
        notes.append(
            f"The finding and the plot leave out {counted(left_out, 'pair')} of lists with fewer "
            f"than {min(_FEWEST_SHARED, rankings.total)} items in common."
        )
    fewest, said = None, _finding(summary, lists, rankings.total)
    if options.fewest:
        others["fewest"] = _fewest_table(given, replicator)
        fewest = FewestLists.of(others["fewest"], lists)
        summary, said = summary | fewest.summary, lines(fewest.sentence, said)
    return CompareResult(
        columns=pair_table(rankings.lists, matrices),
        summary=summary,
        finding=said,
        notes=tuple(notes),
        lists=rankings.lists,
        likeness=telling[summary["measure"]],
        others=others,
        fewest=fewest,
    )


def _fewest_table(rankings: Rankings, replicator: Replicator) -> Table:
    from ranktool.engine.signal.model import fit  # slow to load

    if len(rankings.items) < FEWEST_ITEMS:
        raise InputError(
            f"{as_typed(fewest=True)} needs {FEWEST_ITEMS} items, since half of them choose the lists "
            f"and the others judge that choice. There are {len(rankings.items)}."
        )
    ordered = canonical(rankings)
    found = fewest_lists(ordered, fit(ordered).posterior.signal, replicator.generator("halves"))
    names = np.array(ordered.lists, object)[found.lists]
    return {"list": names, "agreement": found.agreement, "held_out": found.held_out}


def _telling_pairs(matrices: Mapping[str, Floats], total: int) -> dict[str, Floats]:
    """The measures, with NaN for two lists that have too few items in common.

    Two full lists always stay, as on ballots with four candidates.
    """
    is_telling = matrices["items"] >= min(_FEWEST_SHARED, total)
    return {name: np.where(is_telling, matrix, np.nan) for name, matrix in matrices.items()}


def _summary_of(
    rankings: Rankings, matrices: Mapping[str, Floats], copies: Indices
) -> dict[str, Any]:
    """`copies` counts the lists that each one stands for."""
    summary = _correlations(rankings.lists, matrices["spearman"], copies)
    shares = np.repeat(rankings.listed / np.maximum(rankings.extent, 1), copies)
    is_testable = np.triu(~np.isnan(matrices["shared_log10_p"]), 1).any()
    if np.median(shares) >= _SHORT or not is_testable or (copies > 1).any():
        return summary | {"measure": "spearman"}
    return summary | {"measure": "excess_overlap"} | _overlaps(rankings.lists, matrices)


def _correlations(lists: tuple[str, ...], spearman: Floats, copies: Indices) -> dict[str, Any]:
    pairs = (np.outer(copies, copies) - np.diag(copies)) * ~np.isnan(spearman)
    if not pairs.any():
        return {"median_spearman": None}
    values, counts = spearman[pairs > 0], pairs[pairs > 0]
    if (copies > 1).any():
        quartiles = np.quantile(values, [0.25, 0.5, 0.75], weights=counts, method="inverted_cdf")
    else:
        quartiles = np.quantile(values, [0.25, 0.5, 0.75])
    lower, median, upper = quartiles.tolist()
    summary: dict[str, Any] = {"median_spearman": median, "spearman_quartiles": [lower, upper]}
    sums = np.nansum(spearman * pairs, axis=1)
    if (copies == 1).all() and (lowest := _lowest(lists, sums, pairs.sum(axis=1).astype(float))):
        summary["least_alike_spearman"], summary["least_alike"] = lowest
    return summary


def _overlaps(lists: tuple[str, ...], matrices: Mapping[str, Floats]) -> dict[str, Any]:
    """The summary of shared items, over the pairs of lists that are both cut off."""
    log10_p = matrices["shared_log10_p"]
    tested = ~np.isnan(log10_p) & ~np.eye(len(lists), dtype=bool)
    shared, expected = (
        np.where(tested, matrices[name], 0) for name in ("shared", "shared_expected")
    )
    a, b = np.nonzero(np.triu(tested))
    highest = np.flatnonzero(log10_p[a, b] >= log10_p[a, b].max() - 1e-9)
    i, j = min(
        zip(a[highest], b[highest], strict=True), key=lambda pair: sorted(lists[k] for k in pair)
    )
    summary = {
        "mean_shared": float(shared[a, b].mean()),
        "mean_shared_expected": float(expected[a, b].mean()),
        "pairs_tested": len(a),
        "pairs_above_chance": int((q_values(10 ** -log10_p[a, b], len(a)) <= _RATE).sum()),
        "closest": {
            "list_a": lists[i],
            "list_b": lists[j],
            "shared": int(shared[i, j]),
            "shared_expected": float(expected[i, j]),
            "log10_p": float(log10_p[i, j]),
        },
    }
    if lowest := _lowest(lists, shared.sum(axis=1), expected.sum(axis=1)):
        summary["least_shared_ratio"], summary["least_shared"] = lowest
    return summary


def _lowest(lists: tuple[str, ...], sums: Floats, weights: Floats) -> tuple[float, str] | None:
    """The lowest of sums ÷ weights, with its list; None if they are all the same."""
    known = np.flatnonzero(weights)
    means = (sums[known] / weights[known]).round(12)
    if np.ptp(means) < 1e-9:
        return None
    return min(zip(means.tolist(), (lists[j] for j in known), strict=True))


def _finding(summary: Mapping[str, Any], lists: int, total: int) -> str:
    if summary["measure"] == "excess_overlap":
        return _of_short_lists(summary, lists, total)
    if summary["median_spearman"] is None:
        return "No two lists order enough of the same items to be correlated."
    if lists == 2:
        return f"The Spearman correlation of the two lists is {summary['median_spearman']:z.2f}."
    text = f"The median Spearman correlation between two lists is {summary['median_spearman']:z.2f}"
    if lists >= _FEWEST_FOR_QUARTILES:
        lower, upper = summary["spearman_quartiles"]
        text += f", and half of the pairs lie between {lower:z.2f} and {upper:z.2f}"
    if "least_alike" not in summary:
        return f"{text}."
    return lines(
        f"{text}.",
        f"{quoted(summary['least_alike'])} is the least like the others, at "
        f"{summary['least_alike_spearman']:z.2f} on average.",
    )


def _of_short_lists(summary: Mapping[str, Any], lists: int, total: int) -> str:
    why = (
        f"Most of the {total:,} items lie below the lists' cuts, so shared items say more than "
        "correlations."
    )
    closest = summary["closest"]
    evidence = (
        f"share {counted(closest['shared'], 'item')}, against "
        f"{by_chance(closest['shared_expected'])} by chance"
    )
    if lists == 2:
        p = 10 ** -closest["log10_p"]
        return lines(
            f"The two lists {evidence} (p {f'= {p:.2g}' if p > 1e-300 else '< 1e-300'}).", why
        )
    sentences = [
        f"Two lists share {figure(summary['mean_shared'])} items on average, against "
        f"{by_chance(summary['mean_shared_expected'])} by chance.",
        f"{summary['pairs_above_chance']:,} of {counted(summary['pairs_tested'], 'pair')} share "
        f"more than chance, at a false discovery rate of {_RATE}.",
    ]
    if summary["pairs_above_chance"]:
        sentences.append(
            f"The clearest is {quoted(closest['list_a'])} with {quoted(closest['list_b'])}: they "
            f"{evidence}."
        )
        if (ratio := summary.get("least_shared_ratio")) is not None:
            sentences.append(
                f"{quoted(summary['least_shared'])} shares the least with the others: "
                f"{f'{ratio:.2f}' if ratio < 10 else figure(ratio)} times what chance gives."
            )
    return lines(*sentences, why)
