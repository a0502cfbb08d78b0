"""The leading items by mean rank, and the test of each pair of them."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr

from ranktool.engine.contrast.nemenyi import nemenyi_test
from ranktool.engine.contrast.paired import sign_test, signed_rank_test
from ranktool.engine.p_values import holm
from ranktool.engine.ranks import without_noise
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask, Rankings

Test = Literal["wilcoxon", "sign", "nemenyi", "wald"]

_PAIRS_A_BATCH = 500


@dataclass(frozen=True)
class PairTests:
    """Pairs a < b of the leading items, counted over the lists that assessed both."""

    a: Indices
    b: Indices
    wins: Indices  # of a
    ties: Indices
    losses: Indices
    p_value: Floats = field(default_factory=lambda: np.empty(0))
    p_adjusted: Floats = field(default_factory=lambda: np.empty(0))
    lead: Floats = field(default_factory=lambda: np.empty(0))  # positive where the test favours a


@dataclass(frozen=True)
class _Cells:
    """The leading items × the lists."""

    ranks: Floats  # NaN where not assessed
    keys: Floats
    below_cut: Mask
    extent: Indices
    test: Test
    pairs: tuple[Indices, Indices]


def pairs_among(items: int, reference: int | None = None) -> tuple[Indices, Indices]:
    """All the pairs a < b, or those of one item."""
    a, b = np.triu_indices(items, 1)
    is_tested = np.ones(len(a), bool) if reference is None else (a == reference) | (b == reference)
    return a[is_tested], b[is_tested]


def leading_items(rankings: Rankings, most: int, kept: int | None = None) -> tuple[Indices, Floats]:
    """The rows of the first items, best first, and their mean ranks.

    The ranks of a list that skips items are stretched to span them all. In choosing the items, a
    skipped cell counts as the middle rank, so that one lucky list does not make a leader. The row
    `kept` is among them wherever it ranks.
    """
    lists = rankings.assessed.sum(axis=1)
    stretched = rankings.mid_ranks * ((rankings.total + 1) / (rankings.extent + 1))
    sums = np.nansum(np.sort(stretched, axis=1), axis=1)  # sorted, to round alike in any order
    filled = without_noise(sums + (len(rankings.lists) - lists) * (rankings.total + 1) / 2)
    if kept is not None:
        filled[kept] = -np.inf
    rows = np.flatnonzero(lists)
    rows = rows[filled[rows] <= np.sort(filled[rows])[:most][-1]]
    rows = rows[np.argsort(rankings.items[rows], kind="stable")]
    rows = rows[np.sort(np.argsort(filled[rows], kind="stable")[:most])]
    mean_ranks = sums[rows] / lists[rows]
    order = np.argsort(without_noise(mean_ranks), kind="stable")
    return rows[order], mean_ranks[order]


def compare_pairs(
    rankings: Rankings,
    rows: Indices,
    test: Test,
    keys: Floats | None,
    replicates: Replicates,
    reference: int | None = None,
) -> PairTests:
    """Without `keys`, Wilcoxon's test ranks the differences of relative rank.

    `reference` is a place among the `rows`.
    """
    if test == "nemenyi" and rankings.total == 2:  # the same test, and exact
        test = "sign"
    ranks = rankings.mid_ranks[rows]
    cells = _Cells(
        ranks=ranks,
        keys=ranks / (rankings.extent + 1) if keys is None else keys[rows],
        below_cut=rankings.below_cut[rows],
        extent=rankings.extent,
        test=test,
        pairs=pairs_among(len(rows), reference),
    )
    a, b = cells.pairs
    batches = replicates.run(_test_pairs, cells, stream="pairs", count=len(a), batch=_PAIRS_A_BATCH)
    *counts, p_values, leads = np.vstack(list(batches)).T
    wins, ties, losses = np.array(counts, np.intp)
    if test == "sign":
        p_values = sign_test(wins, losses)
    if test == "nemenyi" and rankings.is_complete and reference is None:
        differences = (ranks.sum(axis=1)[b] - ranks.sum(axis=1)[a]) / len(rankings.lists)
        adjusted = nemenyi_test(differences, rankings.total, len(rankings.lists))
        adjusted = np.maximum(adjusted, p_values)
    else:
        adjusted, testable = np.ones(len(a)), wins + ties + losses > 0
        adjusted[testable] = holm(p_values[testable])
    return PairTests(a, b, wins, ties, losses, p_values, adjusted, leads)


def _test_pairs(cells: _Cells, _: Generator, pairs: range) -> Floats:
    """For each pair: wins, ties, losses, the p-value (but for the sign test) and a's lead."""
    first, second = cells.pairs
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
