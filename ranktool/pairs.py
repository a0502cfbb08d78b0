"""Comparisons of two items at a time, as the counts of each pair's outcomes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ranktool.rankings import Floats, Indices, Mask, Names, Positions

WIN, TIE, LOSS = range(3)  # of the first side
_DENSE_KEYS = 1 << 22  # up to this many possible rows are counted without a sort


class Labels(NamedTuple):
    codes: Positions  # for each row, its label's index
    labels: list[str]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Pairs:
    """A row for each ordered pair that met, and for each ground and label under which it did.

    With covariates, each game keeps its own row.
    """

    items: Names
    first: Positions
    second: Positions
    counts: Floats  # rows × (wins, ties, losses); sums of weights where there are any
    # Σ x(1 − x) over the games, for the first side's share x of the point: a quarter for each tie.
    undecided: Floats
    is_neutral: Mask  # where neither side has an advantage
    has_sides: bool  # false where the winner is written first
    labels: Mapping[str, Labels] = field(default_factory=dict)  # by the option that names each
    covariates: Mapping[str, Floats] = field(default_factory=dict)  # for each row
    first_heading: str = ""  # of the column that names the first side
    files: tuple[str, ...] = ()

    def tallied(self) -> Pairs:
        """With like games in one row. The result does not depend on the order of the games."""
        by_name = np.argsort(self.items, kind="stable")
        place = np.argsort(by_name).astype(np.int32)
        first, second, is_neutral = place[self.first], place[self.second], self.is_neutral
        labels = {option: _sorted(*own) for option, own in self.labels.items()}
        parts = [(first, len(place)), (second, len(place)), (is_neutral.astype(np.int32), 2)]
        parts += [(codes, len(names)) for codes, names in labels.values()]
        rows, kept = (np.arange(len(first)),) * 2 if self.covariates else _distinct_rows(parts)
        return replace(
            self,
            items=self.items[by_name],
            first=first[kept],
            second=second[kept],
            counts=np.column_stack([np.bincount(rows, own, len(kept)) for own in self.counts.T]),
            undecided=np.bincount(rows, self.undecided, len(kept)).astype(float),
            is_neutral=is_neutral[kept],
            labels={option: Labels(own.codes[kept], own.labels) for option, own in labels.items()},
        )

    @cached_property
    def games(self) -> Floats:
        """For each row."""
        games: Floats = self.counts.sum(axis=1)
        return games

    @cached_property
    def points(self) -> Floats:
        """Of each row's first side, with a tie as half a win."""
        return self.counts[:, WIN] + self.counts[:, TIE] / 2

    @property
    def records(self) -> Floats:
        """Items × (wins, ties, losses)."""
        sides = (self.first, self.counts), (self.second, self.counts[:, ::-1])
        sums = [
            [np.bincount(side, own, len(self.items)) for own in counts.T] for side, counts in sides
        ]
        records: Floats = np.sum(sums, axis=0).T
        return records

    def take(self, rows: Indices) -> Pairs:
        """These rows, with only the items that play in them."""
        sides = np.array([self.first[rows], self.second[rows]])
        playing = np.unique(sides)
        first, second = playing.searchsorted(sides).astype(np.int32)
        return replace(
            self,
            items=self.items[playing],
            first=first,
            second=second,
            counts=self.counts[rows],
            undecided=self.undecided[rows],
            is_neutral=self.is_neutral[rows],
            labels={option: _used(*own, rows) for option, own in self.labels.items()},
            covariates={name: own[rows] for name, own in self.covariates.items()},
        )

    def without_covariates(self) -> Pairs:
        """And without labels, so that each pair's games are counted together."""
        return replace(self, labels={}, covariates={}).tallied()

    def parted(self, option: str) -> dict[str, Indices]:
        """The rows under each of that option's labels."""
        codes, names = self.labels[option]
        ends = np.bincount(codes, minlength=len(names)).cumsum()
        return dict(zip(names, np.split(np.argsort(codes, kind="stable"), ends[:-1]), strict=True))


def tallies_of(points: Floats) -> Floats:
    """From the first side's share of each point. Any share but a half is part win, part loss."""
    is_tie = points == 0.5
    return np.array([points * ~is_tie, is_tie, (1 - points) * ~is_tie, points * (1 - points)])


def _sorted(codes: Positions, names: list[str]) -> Labels:
    order = np.argsort(np.array(names, object), kind="stable")
    return Labels(np.argsort(order).astype(np.int32)[codes], [names[j] for j in order])


def _used(codes: Positions, names: list[str], rows: Indices) -> Labels:
    used, places = np.unique(codes[rows], return_inverse=True)
    return Labels(places.astype(np.int32), [names[j] for j in used])


def _distinct_rows(parts: list[tuple[Positions, int]]) -> tuple[Indices, Indices]:
    """Each game's row, and one game of each row. A part is a code for each game, and their number."""
    keys, size = np.zeros(len(parts[0][0]), np.int64), 1
    for codes, count in parts:
        if size * count >= 1 << 62:
            keys, size = np.unique(keys, return_inverse=True)[1], len(keys)
        keys *= count
        keys += codes
        size *= count
    if size > _DENSE_KEYS:
        _, kept, rows = np.unique(keys, return_index=True, return_inverse=True)
        return rows, kept
    game_of = np.full(size, -1)
    game_of[keys] = np.arange(len(keys))
    return (np.cumsum(game_of >= 0) - 1)[keys], game_of[game_of >= 0]
