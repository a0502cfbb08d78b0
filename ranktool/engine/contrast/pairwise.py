"""The leading items by mean rank, the scores that they are compared by, and each pair's test."""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
from numpy.random import Generator

from ranktool.engine.contrast import paired
from ranktool.engine.p_values import holm
from ranktool.engine.ranks import without_noise
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Rankings, sort_keys

Test = Literal["wilcoxon", "sign", "nemenyi", "wald"]

_PAIRS_A_BATCH = 500
# A convention, set between two cases: fractions beside percentages differ by a factor of about 100,
# and accuracies on two data sets by under 10.
MOST_SCALE_RATIO = 20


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


class _Cells:
    """The leading items × the lists."""

    def __init__(self, rankings: Rankings, rows: Indices, keys: Floats | None) -> None:
        self.ranks, self.below_cut = rankings.mid_ranks[rows], rankings.below_cut[rows]
        self.extent = rankings.extent
        self.keys = self.ranks / (self.extent + 1) if keys is None else keys[rows]

    def tests(self, test: Test, a: Indices, b: Indices, _: Generator, pairs: range) -> Floats:
        return np.array([self._test(test, a[pair], b[pair]) for pair in pairs], float)

    def _test(self, test: Test, a: int, b: int) -> tuple[float, ...]:
        """Wins, ties, losses, the p-value (but for the sign test) and a's lead."""
        gaps = self.ranks[b] - self.ranks[a]
        wins, ties, losses = (gaps > 0).sum(), (gaps == 0).sum(), (gaps < 0).sum()
        shared = ~np.isnan(gaps)
        if test == "wilcoxon":
            known = shared & ~(self.below_cut[a] & self.below_cut[b])
            x, y = self.keys[a, known], self.keys[b, known]
            sizes = np.abs(np.subtract(x, y, out=np.zeros(len(x)), where=x != y))  # ∞ ties with ∞
            return wins, ties, losses, *paired.signed_rank_test(np.sign(gaps[known]), sizes)
        if test == "nemenyi" and shared.any():
            return wins, ties, losses, *paired.mean_rank_test(gaps[shared], self.extent[shared])
        return wins, ties, losses, 1.0, wins - losses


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
    cells, (a, b) = _Cells(rankings, rows, keys), pairs_among(len(rows), reference)
    task = partial(cells.tests, test, a, b)
    batches = replicates.run(task, stream="pairs", count=len(a), batch=_PAIRS_A_BATCH)
    *counts, p_values, leads = np.vstack(list(batches)).T
    wins, ties, losses = np.array(counts, np.intp)
    if test == "sign":
        p_values = paired.sign_test(wins, losses)
    if test == "nemenyi" and rankings.is_complete and reference is None:
        sums = cells.ranks.sum(axis=1)
        differences = (sums[b] - sums[a]) / len(rankings.lists)
        adjusted = paired.nemenyi_test(differences, rankings.total, len(rankings.lists))
        adjusted = np.maximum(adjusted, p_values)
    else:
        adjusted, testable = np.ones(len(a)), wins + ties + losses > 0
        adjusted[testable] = holm(p_values[testable])
    return PairTests(a, b, wins, ties, losses, p_values, adjusted, leads)


def score_keys(rankings: Rankings) -> Floats | None:
    """The scores with the lowest on top; None unless every ranked cell has one.

    A cell under a cut takes its list's last score above the cut, which bounds its own.
    """
    if rankings.scores is None or rankings.best is None:
        return None
    keys, ends = np.empty_like(rankings.scores), np.array(rankings.best)
    for best in set(rankings.best):
        keys[:, ends == best] = sort_keys(rankings.scores[:, ends == best], best)
    ranked = rankings.ranked
    if np.isnan(keys[ranked]).any() or _are_positions(rankings, keys):
        return None
    return np.where(ranked, keys, np.where(ranked, keys, -np.inf).max(axis=0))


def _are_positions(rankings: Rankings, keys: Floats) -> bool:
    """Whether the numbers only repeat the places, as ranks given in a column of scores do."""
    return bool(((rankings.first <= keys) & (keys <= rankings.last))[rankings.ranked].all())


def scale_ratio(rankings: Rankings, keys: Floats) -> float:
    """How many times larger the scores are in the lists of large scores than in those of small.

    A list's size is its largest absolute score, and the tenth of the lists at either end is passed
    over. Scores within ±1 are taken for proportions, which share a scale however small they are.
    """
    sizes = np.where(rankings.ranked & np.isfinite(keys), np.abs(keys), 0).max(axis=0)
    if sizes.max() <= 1:
        return 1.0
    sizes = np.sort(sizes[sizes > 0])
    passed_over = len(sizes) // 10
    return float(sizes[-1 - passed_over] / sizes[passed_over])
