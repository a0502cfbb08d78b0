"""Correlations and distances between two lists: Švendová 2017, section 3.4."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ranktool.engine.overlap.hypergeometric import log_tail
from ranktool.engine.pairs import pair_matrices
from ranktool.rankings import Floats, Rankings, sort_keys, tie_intervals

Whole = NDArray[np.integer]

_FEW_ITEMS = 200  # up to here, looking at every pair of items beats sorting


class Pair:
    """Two lists, over the items that both assessed, ranked anew among themselves.

    Arrays have a column for each item that either list names, and a last one for all the rest.
    `copies` says how many items each column stands for.
    """

    def __init__(self, rankings: Rankings, a: int, b: int, *, unlisted_next: bool) -> None:
        self._rankings, self._lists, self._unlisted_next = rankings, [a, b], unlisted_next
        first, listed = rankings.first[:, self._lists].T, rankings.listed[self._lists]
        assessed = (first[0] > 0) & (first[1] > 0)
        self._rows = assessed & ((first[0] <= listed[0]) | (first[1] <= listed[1]))
        has_unseen = (rankings.extent[self._lists] == rankings.total).all()
        self.cells = np.column_stack([first[:, self._rows], listed + 1])
        self.copies = np.ones(self.cells.shape[1])
        self.copies[-1] = np.count_nonzero(assessed & ~self._rows) + rankings.unseen * has_unseen
        self.below = self.cells > listed[:, None]
        self.items = int(self.copies.sum())
        self.item_pairs = self.items * (self.items - 1) / 2

    @cached_property
    def _ranked(self) -> list[tuple[Floats, float]]:
        return [_mid_ranks(cells, self.copies) for cells in self.cells]

    @cached_property
    def ranks(self) -> Floats:
        return np.array([ranks for ranks, _ in self._ranked])

    @cached_property
    def values(self) -> Floats:
        """The scores, turned to have the same end on top; the ranks unless all are finite."""
        scores, best = self._rankings.scores, self._rankings.best
        if scores is None or best is None or self.copies[self.below.any(axis=0)].any():
            return self.ranks
        keys = [np.append(sort_keys(scores[self._rows, j], best[j]), 0) for j in self._lists]
        return np.array(keys) if np.isfinite(keys).all() else self.ranks

    @cached_property
    def tied_in_both(self) -> float:
        """How many pairs of items both lists tie."""
        return _mid_ranks(self.cells[0].astype(np.int64) << 32 | self.cells[1], self.copies)[1]

    @cached_property
    def tied_in_one(self) -> float:
        return sum(ties for _, ties in self._ranked) - 2 * self.tied_in_both

    @cached_property
    def discordant(self) -> int:
        """How many pairs of items the lists order oppositely."""
        return _discordant(*self.cells[:, :-1])

    def kendall(self) -> float:
        """Kendall's τ-b."""
        concordant = self.item_pairs - self.discordant - self.tied_in_one - self.tied_in_both
        untied = math.sqrt(math.prod(self.item_pairs - ties for _, ties in self._ranked))
        return (concordant - self.discordant) / untied if untied else math.nan

    def kendall_top_k(self) -> float:
        """The share of discordant pairs, with a half for each tie (Fagin and others 2003)."""
        return (self.discordant + (self.tied_in_one + self.tied_in_both) / 2) / self.item_pairs

    @cached_property
    def lengths(self) -> list[int]:
        """How many of the items each list names."""
        return [int(np.count_nonzero(~below)) for below in self.below]

    @property
    def shared(self) -> int:
        return int(np.count_nonzero(~self.below.any(axis=0)))

    @property
    def shared_expected(self) -> float:
        return math.prod(self.lengths) / self.items

    def excess_overlap(self) -> float:
        """0 if the lists share what chance gives, and 1 if one holds all of the other's items."""
        room = min(self.lengths) - self.shared_expected
        return (self.shared - self.shared_expected) / room if room else math.nan

    def shared_log10_p(self) -> float:
        """−log10 of the chance of sharing as many; none if a list names every item, or no item."""
        if not min(self.lengths) or max(self.lengths) == self.items:
            return math.nan
        a, b = sorted(self.lengths)
        return 0 - float(log_tail(self.shared, a, b, self.items)) / math.log(10)

    def footrule(self) -> float:
        ranks, copies = self.ranks, self.copies
        if self._unlisted_next:  # TopKLists also leaves out what neither list names
            ranks = np.where(self.below, (~self.below @ copies)[:, None] + 1, ranks)
            copies = copies * ~self.below.all(axis=0)
        return float(copies @ np.abs(ranks[0] - ranks[1]))


# In the order of the table's columns.
MEASURES: dict[str, Callable[[Pair], float]] = {
    "pearson": lambda pair: _correlation(pair.values, pair.copies),
    "spearman": lambda pair: _correlation(pair.ranks, pair.copies),
    "kendall": Pair.kendall,
    "kendall_distance": lambda pair: pair.discordant + pair.tied_in_one / 2,
    "footrule": Pair.footrule,
    "footrule_normalised": lambda pair: pair.footrule() / (pair.items**2 / 2),
    "euclidean": lambda pair: math.sqrt(pair.copies @ (pair.values[0] - pair.values[1]) ** 2),
    "items": lambda pair: pair.items,
    "kendall_top_k": Pair.kendall_top_k,
    "shared": lambda pair: pair.shared,
    "shared_expected": lambda pair: pair.shared_expected,
    "excess_overlap": Pair.excess_overlap,
    "shared_log10_p": Pair.shared_log10_p,
}


def compare(rankings: Rankings, *, unlisted_next: bool = False) -> dict[str, Floats]:
    """Each measure as lists × lists. With `unlisted_next`, the footrule ranks the unlisted k + 1."""

    def measures(a: int, b: int) -> list[float]:
        pair = Pair(rankings, a, b, unlisted_next=unlisted_next)
        if pair.items < 2:
            return [pair.items if name == "items" else math.nan for name in MEASURES]
        return [measure(pair) for measure in MEASURES.values()]

    return dict(zip(MEASURES, pair_matrices(rankings, measures), strict=True))


def _mid_ranks(keys: Whole, copies: Floats) -> tuple[Floats, float]:
    """The mid-ranks, and the number of tied pairs."""
    groups = tie_intervals(keys)[0]
    sizes = np.bincount(groups, copies)
    return (sizes.cumsum() - (sizes - 1) / 2)[groups], float(sizes @ (sizes - 1) / 2)


def _correlation(values: Floats, copies: Floats) -> float:
    if not np.ptp(values[:, copies > 0], axis=1).all():
        return math.nan
    x, y = (row - (row * copies).sum() / copies.sum() for row in values)
    x, y = x / np.abs(x).max(), y / np.abs(y).max()  # so that tiny p-values can be squared
    return float(copies @ (x * y) / math.sqrt((copies @ x**2) * (copies @ y**2)))


def _discordant(x: Whole, y: Whole) -> int:
    """Counted through SciPy's τ, after breaking the ties so that they add no discordant pair."""
    if len(x) <= _FEW_ITEMS:
        return int(np.count_nonzero((x[:, None] < x) & (y[:, None] > y)))
    from scipy.stats import kendalltau

    order = np.argsort(y[np.lexsort((y, x))], kind="stable")
    tau = kendalltau(order, np.arange(len(x)), method="asymptotic")[0]
    return round(float(1 - tau) * len(x) * (len(x) - 1) / 4)
