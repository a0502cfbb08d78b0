"""The leading items by mean rank, and the test of each pair of them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr

from ranktool.engine.contrast.nemenyi import nemenyi_test
from ranktool.engine.contrast.paired import holm, sign_test, signed_rank_test
from ranktool.engine.ranks import without_noise
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask, Rankings

Test = Literal["wilcoxon", "sign", "nemenyi"]

_PAIRS_A_BATCH = 500


@dataclass(frozen=True)
class PairTests:
    """Each pair a < b of the leading items, counted over the lists that assessed both."""

    a: Indices
    b: Indices
    wins: Indices  # of a
    ties: Indices
    losses: Indices
    p_value: Floats
    p_adjusted: Floats
    lead: Floats  # positive where the test favours a


@dataclass(frozen=True)
class _Cells:
    """The leading items × the lists."""

    ranks: Floats  # NaN where not assessed
    keys: Floats
    below_cut: Mask
    extent: Indices
    test: Test


def leading_items(rankings: Rankings, most: int) -> tuple[Indices, Floats]:
    """The rows of the first items, best first, and their mean ranks.

    The ranks of a list that skips items are stretched to span them all. In choosing the items, a
    skipped cell counts as the middle rank, so that one lucky list does not make a leader.
    """
    lists = rankings.assessed.sum(axis=1)
    stretched = rankings.mid_ranks * ((rankings.total + 1) / (rankings.extent + 1))
    sums = np.nansum(np.sort(stretched, axis=1), axis=1)  # sorted, to round alike in any order
    filled = without_noise(sums + (len(rankings.lists) - lists) * (rankings.total + 1) / 2)
    rows = np.flatnonzero(lists)
    rows = rows[filled[rows] <= np.sort(filled[rows])[:most][-1]]
    rows = rows[np.argsort(rankings.items[rows], kind="stable")]
    rows = rows[np.sort(np.argsort(filled[rows], kind="stable")[:most])]
    mean_ranks = sums[rows] / lists[rows]
    order = np.argsort(without_noise(mean_ranks), kind="stable")
    return rows[order], mean_ranks[order]


def compare_pairs(
    rankings: Rankings, rows: Indices, test: Test, keys: Floats | None, replicates: Replicates
) -> PairTests:
    """Without `keys`, Wilcoxon's test ranks the differences of relative rank."""
    if test == "nemenyi" and rankings.total == 2:  # the same test, and exact
        test = "sign"
    ranks = rankings.mid_ranks[rows]
    cells = _Cells(
        ranks=ranks,
        keys=ranks / (rankings.extent + 1) if keys is None else keys[rows],
        below_cut=rankings.below_cut[rows],
        extent=rankings.extent,
        test=test,
    )
    a, b = np.triu_indices(len(rows), 1)
    batches = replicates.run(_test_pairs, cells, stream="pairs", count=len(a), batch=_PAIRS_A_BATCH)
    *counts, p_values, leads = np.vstack(list(batches)).T
    wins, ties, losses = np.array(counts, np.intp)
    if test == "sign":
        p_values = sign_test(wins, losses)
    if test == "nemenyi" and rankings.is_complete:
        differences = (ranks.sum(axis=1)[b] - ranks.sum(axis=1)[a]) / len(rankings.lists)
        adjusted = nemenyi_test(differences, rankings.total, len(rankings.lists))
        adjusted = np.maximum(adjusted, p_values)
    else:
        adjusted, testable = np.ones(len(a)), wins + ties + losses > 0
        adjusted[testable] = holm(p_values[testable])
    return PairTests(a, b, wins, ties, losses, p_values, adjusted, leads)


def _test_pairs(cells: _Cells, _: Generator, pairs: range) -> Floats:
    """For each pair: wins, ties, losses, the p-value (but for the sign test) and a's lead."""
    first, second = np.triu_indices(len(cells.ranks), 1)
    found = []
    for a, b in zip(first[pairs], second[pairs], strict=True):
        gaps = cells.ranks[b] - cells.ranks[a]
        wins, ties, losses = (gaps > 0).sum(), (gaps == 0).sum(), (gaps < 0).sum()
        shared = ~np.isnan(gaps)
        p_value, lead = 1.0, float(wins - losses)
        if cells.test == "wilcoxon":
            known = shared & ~(cells.below_cut[a] & cells.below_cut[b])
            sizes = _distances(cells.keys[a, known], cells.keys[b, known])
            p_value, lead = signed_rank_test(np.sign(gaps[known]), sizes)
        elif cells.test == "nemenyi" and shared.any():
            p_value, lead = _mean_rank_test(gaps[shared], cells.extent[shared])
        found.append((wins, ties, losses, p_value, lead))
    return np.array(found, float)


def _distances(a: Floats, b: Floats) -> Floats:
    """|a − b|, which is 0 between equal infinities too."""
    distances: Floats = np.abs(np.subtract(a, b, out=np.zeros(len(a)), where=a != b))
    return distances


def _mean_rank_test(gaps: Floats, sizes: Indices) -> tuple[float, float]:
    """The normal p-value and z. Two ranks of k differ by chance with variance k (k + 1) / 6."""
    z = float((gaps / (sizes + 1)).sum() / np.sqrt((sizes / (sizes + 1)).sum() / 6))
    return 2 * float(ndtr(-abs(z))), z
