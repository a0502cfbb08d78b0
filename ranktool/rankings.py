"""Ranked lists: the interval of positions that each list gives each item."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ranktool.effects import Effects

Floats = NDArray[np.float64]
Positions = NDArray[np.int32]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Names = NDArray[np.object_]
Best = Literal["low", "high", "abs", "zero"]  # "zero" is "abs" reversed

NOT_ASSESSED = 0
_LONG_FOR_ARGSORT = 100_000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Rankings:
    """Several ranked lists of the same items. Make one with `ranktool.read_rankings`.

    Each cell is the interval of positions `first..last` that an item may hold in a list: 7..7
    when ranked seventh, 5..7 when tied, 21..3051 when absent from a top 20 of 3051, and 0..0 when
    the list did not assess it. The intervals of a list tile the positions 1..`extent`.

    Items that no list names have no row; `total` counts them. They lie in the last group of a
    list whose extent is `total`, and any other list did not assess them.
    """

    names: Sequence[str] | Names  # read them as `items`
    lists: tuple[str, ...]
    first: Positions  # items × lists, each list contiguous
    last: Positions  # the same array as `first` when nothing is tied or cut off
    listed: Indices  # for each list, the positions above its cut
    extent: Indices  # for each list, the items it assessed
    total: int
    total_known: bool = True  # false where plainly more items exist than the lists name
    scores: Floats | None = None  # as the input gave them, NaN where it gave none
    best: tuple[Best, ...] | None = None  # for each list, the top end of its scores
    weights: Floats | None = None  # items × lists
    categories: tuple[str, ...] | None = None  # for each list: its lab, platform or raw data
    are_independent: bool = False  # the user says so, however alike they are
    share_data: bool = False  # they are resamples of, or methods on, one data set
    groups: tuple[str | None, ...] | None = None  # for each list: its known group, if it has one
    # items × lists: positive for an effect upward, and larger for stronger evidence. NaN where a
    # cell has none, and None for lists with no sign.
    signed_evidence: Floats | None = None
    has_effects: bool = False  # so its signs are rises and falls, and not just negative scores
    effects: Effects | None = None  # kept only where they are to be shown

    def __repr__(self) -> str:
        return f"<Rankings: {len(self.lists)} lists of {self.total} items>"

    @classmethod
    def from_keys(
        cls,
        keys: NDArray[np.floating] | NDArray[np.integer],
        *,
        items: Sequence[str] | Names | None = None,
        lists: Sequence[str] | None = None,
        below: Mask | None = None,
        total: int | None = None,
    ) -> Rankings:
        """Rank each column of `keys`, lowest first, with equal keys tied.

        A cell marked in `below` lies under its list's cut; any other NaN was not assessed. The
        items that `total` adds lie under the cut of each list that assessed every row.
        """
        rows, columns = keys.shape
        total = rows if total is None else total
        under = np.zeros(keys.shape, bool) if below is None else below
        is_ranked = ~np.isnan(keys) & ~under
        listed, assessed = is_ranked.sum(axis=0), (is_ranked | under).sum(axis=0)
        extent = np.where(assessed == rows, total, assessed)
        first, last = tie_intervals_by_row(np.where(is_ranked, keys, np.nan).T)
        first, last = (
            np.asfortranarray(np.where(is_ranked, own.T, under * otherwise), np.int32)
            for own, otherwise in ((first, listed + 1), (last, extent))
        )
        return cls(
            names=numbered("item", rows) if items is None else items,
            lists=tuple(numbered("list", columns) if lists is None else lists),
            first=first,
            last=first if np.array_equal(first, last) else last,
            listed=listed,
            extent=extent,
            total=total,
        )

    @cached_property
    def items(self) -> Names:
        """The name of each row."""
        if isinstance(self.names, np.ndarray):
            return self.names.astype(object, copy=False)
        return np.fromiter(self.names, object, len(self.names))

    @property
    def unseen(self) -> int:
        """How many items exist that no list names."""
        return self.total - len(self.first)

    @property
    def unseen_cells(self) -> tuple[Positions, Positions]:
        """The first and last position of such an item in each list."""
        first, last = np.where(self.extent == self.total, [self.listed + 1, self.extent], 0)
        return first.astype(np.int32), last.astype(np.int32)

    @property
    def is_complete(self) -> bool:
        """Whether every list assessed every item."""
        return bool((self.extent == self.total).all())

    @cached_property
    def is_full(self) -> bool:
        """Whether every list gives every item one position of its own."""
        untied = self.first is self.last or np.array_equal(self.first, self.last)
        return self.is_complete and not self.unseen and untied

    @property
    def assessed(self) -> Mask:
        """The cells that are ranked, tied or below the cut."""
        return np.not_equal(self.first, NOT_ASSESSED)

    @property
    def below_cut(self) -> Mask:
        """The cells that were assessed but lie under their list's cut."""
        return self.first > self.listed

    @property
    def ranked(self) -> Mask:
        """The cells that were assessed and lie above their list's cut."""
        return self.assessed & ~self.below_cut

    @property
    def tied(self) -> Mask:
        """The cells above the cut that share their positions."""
        return (self.last > self.first) & ~self.below_cut

    @property
    def mid_ranks(self) -> Floats:
        """The middle of each interval; NaN where not assessed."""
        return np.where(self.assessed, self.first / 2 + self.last / 2, np.nan)

    def directed(self, direction: Literal["up", "down"], *, below: Mask | None = None) -> Rankings:
        """Ranked by `signed_evidence`. In a list that is cut, a move the other way lies below.

        So do the cells that `below` marks.
        """
        assert self.signed_evidence is not None
        keys = -self.signed_evidence if direction == "up" else self.signed_evidence
        is_cut = self.listed < self.extent
        under = self.below_cut | (is_cut & (keys >= 0)) | (False if below is None else below)
        ranked = Rankings.from_keys(keys, below=under, total=self.total)
        return replace(
            self,
            first=ranked.first,
            last=ranked.last,
            listed=ranked.listed,
            extent=ranked.extent,
            scores=self.signed_evidence,
            best=("high" if direction == "up" else "low",) * len(self.lists),
        )

    def take(self, *, items: Indices | None = None, lists: Indices | None = None) -> Rankings:
        """Reorder all the items, and choose or repeat lists. No position changes."""
        rows = np.arange(len(self.items)) if items is None else items
        columns = np.arange(len(self.lists)) if lists is None else lists
        cells = np.ix_(columns, rows)
        first = self.first.T[cells].T
        return replace(
            self,
            names=self.items[rows],
            lists=tuple(np.array(self.lists, object)[columns]),
            first=first,
            last=first if self.last is self.first else self.last.T[cells].T,
            listed=self.listed[columns],
            extent=self.extent[columns],
            scores=None if self.scores is None else self.scores.T[cells].T,
            best=None if self.best is None else tuple(self.best[j] for j in columns),
            weights=None if self.weights is None else self.weights.T[cells].T,
            categories=self.categories and tuple(self.categories[j] for j in columns),
            effects=self.effects and self.effects.take(rows, columns),
            groups=self.groups and tuple(self.groups[j] for j in columns),
            signed_evidence=None
            if self.signed_evidence is None
            else self.signed_evidence.T[cells].T,
        )


def sorting_order(keys: NDArray[Any], kind: Literal["stable"] | None = None) -> Indices:
    """`np.argsort`. For long keys it is several times as quick, as it keeps within the cache.

    Each key's index takes the place of its last bits, so that one plain sort carries both. The
    second sort mends what those bits would have decided, and is quick on nearly sorted keys.
    """
    if len(keys) < _LONG_FOR_ARGSORT:
        return keys.argsort(kind=kind)
    bits = np.add(keys, 0.0, dtype=float).view(np.int64)  # adding 0 turns -0 into 0
    of_index = (1 << len(keys).bit_length()) - 1
    packed = bits ^ ((bits >> 63) & np.iinfo(np.int64).max)  # negative doubles run backward
    packed &= ~of_index
    packed |= np.arange(len(keys))
    packed.sort()
    packed &= of_index
    return np.asarray(packed.take(keys.take(packed).argsort(kind="stable")))


def tie_intervals(keys: NDArray[np.floating] | NDArray[np.integer]) -> tuple[Positions, Positions]:
    """The first and last position of each key's group of equals, lowest key first."""
    order = sorting_order(keys)
    ordered = keys[order]
    differs, (first, last) = ordered[1:] != ordered[:-1], np.empty((2, len(keys)), np.int32)
    if differs.all():
        first[order] = np.arange(1, len(keys) + 1, dtype=np.int32)
        return first, first.copy()
    bounds = np.concatenate([[0], np.flatnonzero(differs) + 1, [len(keys)]])
    widths = np.diff(bounds)
    first[order] = np.repeat(bounds[:-1] + 1, widths)
    last[order] = np.repeat(bounds[1:], widths)
    return first, last


def tie_intervals_by_row(keys: Floats) -> tuple[Positions, Positions]:
    """`tie_intervals` along the last axis. A loop over many short rows would take far longer."""
    order = np.argsort(keys)
    ordered = np.take_along_axis(keys, order, -1)
    first, last = np.empty((2, *keys.shape), np.int32)
    np.put_along_axis(first, order, run_starts(ordered) + 1, -1)
    np.put_along_axis(last, order[..., ::-1], keys.shape[-1] - run_starts(ordered[..., ::-1]), -1)
    return first, last


def run_starts(ordered: Indices | Floats) -> Indices:
    """For each sorted value, the index at which its run of equals begins."""
    is_start = np.ones(ordered.shape, bool)
    is_start[..., 1:] = ordered[..., 1:] != ordered[..., :-1]
    return np.maximum.accumulate(is_start * np.arange(ordered.shape[-1]), axis=-1)


def sort_keys(scores: Floats, best: Best) -> Floats:
    """The scores, turned so that the lowest is the top."""
    scores = scores.astype(float, copy=False)
    sized = np.abs(scores) if best in ("abs", "zero") else scores
    return sized if best in ("low", "zero") else -sized


def numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def break_ties(
    first: Positions, last: Positions, ties: str, rng: np.random.Generator | None
) -> tuple[Positions, Positions]:
    """Order each tied group by its rows, or at random, unless the ties are to be kept."""
    if ties == "keep" or first is last:
        return first, last
    rows = np.arange(len(first))
    precedence = -rows if ties == "last" else rows
    if rng and ties == "random":
        precedence = rng.permutation(rows)
    return tie_intervals(first.astype(np.int64) * len(rows) + precedence)


def depth_of_top(first: Positions, last: Positions, top: int | None) -> int:
    """A tie across the cut stays whole: above it, unless it runs to the end of the list."""
    if top is None or top >= len(first):
        return len(first)
    reach = int(last[first <= top].max())
    return reach if reach < len(first) else int(first.max()) - 1


def cut_at(
    first: Positions, last: Positions, listed: int, extent: int
) -> tuple[Positions, Positions]:
    """Everything past the `listed` positions becomes one tied group."""
    return np.minimum(first, listed + 1), np.where(first > listed, extent, last)
