"""Correlations and distances between two lists: Švendová 2017, section 3.4."""

import math

import numpy as np
from numpy.random import Generator

from ranktool.engine.compare_kernels import Lists, pair_sums
from ranktool.engine.overlap.hypergeometric import log_tail
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Rankings, sort_keys

# In the order of the table's columns.
MEASURES = (
    "pearson",
    "spearman",
    "kendall",
    "kendall_distance",
    "footrule",
    "footrule_normalised",
    "euclidean",
    "items",
    "kendall_top_k",
    "shared",
    "shared_expected",
    "excess_overlap",
    "shared_log10_p",
)

_CELLS_A_BATCH = 2_000_000  # a tenth of a second, between two reports of progress


def compare(
    rankings: Rankings, *, unlisted_next: bool = False, replicates: Replicates | None = None
) -> dict[str, Floats]:
    """Each measure as lists × lists. With `unlisted_next`, the footrule ranks the unlisted k + 1."""
    count = len(rankings.lists)
    lists, pairs = _lists_of(rankings), np.column_stack(np.triu_indices(count))
    shared = lists, pairs, unlisted_next
    if replicates is None:
        values = _measures(*shared, None, range(len(pairs)))
    else:
        batch = _CELLS_A_BATCH * count // (len(lists.named) + count)
        batches = replicates.run(_measures, *shared, stream="pairs", count=len(pairs), batch=batch)
        values = np.hstack(list(batches))
    matrices, (a, b) = np.empty((len(MEASURES), count, count)), pairs.T
    matrices[:, a, b] = matrices[:, b, a] = values
    found = dict(zip(MEASURES, matrices, strict=True))
    has_all_scores = lists.scores.shape[1] == rankings.total and np.isfinite(lists.scores).all()
    if has_all_scores and rankings.below_cut.any():  # the loops see only what lies above the cuts
        found |= _of_scores(lists.scores)
    return found


def _of_scores(scores: Floats) -> dict[str, Floats]:
    from scipy.spatial.distance import pdist, squareform  # slow to load

    with np.errstate(invalid="ignore"):
        return {"pearson": np.asarray(np.corrcoef(scores)), "euclidean": squareform(pdist(scores))}


def _lists_of(rankings: Rankings) -> Lists:
    first = np.array(rankings.first.T, np.int32, order="C")
    owners, rows = np.nonzero(rankings.ranked.T)
    scores = np.empty((len(first), 0))
    if rankings.scores is not None and rankings.best is not None:
        scores = np.array([*map(sort_keys, rankings.scores.T, rankings.best)])
    if rankings.is_complete:
        in_common = np.full((len(first), len(first)), float(rankings.total))
    else:
        assessed, has_unseen = (first > 0).astype(float), rankings.extent == rankings.total
        in_common = assessed @ assessed.T + rankings.unseen * np.outer(has_unseen, has_unseen)
    named = rows[np.lexsort((first[owners, rows], owners))]
    return Lists(first, scores, named, np.searchsorted(owners, range(len(first) + 1)), in_common)


def _measures(
    lists: Lists, pairs: Indices, unlisted_next: bool, _: Generator | None, batch: range
) -> Floats:
    """Measures × pairs. Two lists with under two items in common have none but `items`."""
    pairs = pairs[batch.start : batch.stop]
    sums, items = pair_sums(lists, pairs, unlisted_next), lists.in_common[*pairs.T]
    found = sums | _of_orders(sums, items) | _of_shared_items(sums, items)
    return np.array(
        [
            items if name == "items" else np.where(items < 2, np.nan, found[name])
            for name in MEASURES
        ]
    )


def _of_orders(sums: dict[str, Floats], items: Floats) -> dict[str, Floats]:
    """Kendall's τ-b and distance; and the share of discordant pairs, with a half for each tie
    (Fagin and others 2003)."""
    item_pairs, discordant = items * (items - 1) / 2, sums["discordant"]
    tied_in_a, tied_in_b, tied_in_both = (sums[f"tied_in_{which}"] for which in ("a", "b", "both"))
    tied_in_one = tied_in_a + tied_in_b - 2 * tied_in_both
    concordant = item_pairs - discordant - tied_in_one - tied_in_both
    untied = np.sqrt((item_pairs - tied_in_a) * (item_pairs - tied_in_b))
    return {
        "kendall": _ratio(concordant - discordant, untied),
        "kendall_distance": discordant + tied_in_one / 2,
        "kendall_top_k": _ratio(discordant + (tied_in_one + tied_in_both) / 2, item_pairs),
        "footrule_normalised": _ratio(sums["footrule"], items**2 / 2),
    }


def _of_shared_items(sums: dict[str, Floats], items: Floats) -> dict[str, Floats]:
    """The excess is 0 if the lists share what chance gives, and 1 if one holds all of the other's
    items. There is no p-value if a list names every item, or no item."""
    shared = sums["shared"]
    short, long = np.sort([sums["named_by_a"], sums["named_by_b"]], axis=0)
    expected, log10_p = _ratio(short * long, items), np.full(len(items), np.nan)
    tested = (short > 0) & (long < items)
    log_p = log_tail(shared[tested], short[tested], long[tested], items[tested])
    log10_p[tested] = 0 - log_p / math.log(10)
    return {
        "shared_expected": expected,
        "excess_overlap": _ratio(shared - expected, short - expected),
        "shared_log10_p": log10_p,
    }


def _ratio(above: Floats, below: Floats) -> Floats:
    """NaN where `below` is 0."""
    return above / np.where(below == 0, np.nan, below)
