"""Head-to-head majorities that contradict a consensus: a Condorcet winner, or a cycle.

One item beats another if more lists put it above than below, of those that assessed both. No
matrix of all the pairs is formed, so the cost is a few passes over the table.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from ranktool.engine.ranks import without_noise
from ranktool.rankings import Floats, Indices, Mask, Rankings

# Cycles are sought among this many leading items. With no more items than this, the lists are
# taken for ballots, where a majority of one counts. Among thousands of noisy items such majorities
# form cycles by chance. The number is a judgement: few elections have more candidates.
_FEW_ITEMS = 20
_CHI_SQUARE_5_PERCENT = 3.84
_FEWEST_BEYOND_CHANCE = 6  # lists; by that test, even 5 to 0 may be chance
_ROUNDING = 1e-9  # sums of weights that are this close are equal


@dataclass(frozen=True)
class Win:
    """The rows of two items, and the weight of the lists that prefer each. A list averages 1."""

    winner: int
    loser: int
    votes_for: float
    votes_against: float


@dataclass(frozen=True)
class Majorities:
    condorcet: Win | None  # the item that beats all others, against one that the order puts first
    shares_first_place: bool  # whether that winner is one of several tied leaders
    cycle: tuple[Win, ...]  # each loser wins the next, and the last loser wins the first


class _Tally:
    """Rows `a` against rows `b`, broadcast: the weight of the lists that prefer each."""

    def __init__(
        self, rankings: Rankings, weights: Floats | None, a: Indices, b: Indices | slice
    ) -> None:
        ours, theirs = rankings.first[a], rankings.first[b]
        both = (ours > 0) & (theirs > 0)
        wins, losses, compared = (
            votes.sum(axis=-1) if weights is None else votes @ weights
            for votes in (both & (ours < theirs), both & (ours > theirs), both)
        )
        self.wins, self.losses, self.beats = wins, losses, wins > losses + _ROUNDING
        # Beyond chance, by the sign test in its normal form with a continuity correction.
        self.is_firm = (wins - losses - 1).clip(0) ** 2 > _CHI_SQUARE_5_PERCENT * (wins + losses)
        # Among few items, with half of the lists voting, a win counts however narrow.
        has_quorum = compared >= len(rankings.lists) / 2 - _ROUNDING
        self.counts = self.is_firm | (self.beats & has_quorum & (len(rankings.first) <= _FEW_ITEMS))


def majorities(rankings: Rankings, keys: Floats, weights: Floats | None = None) -> Majorities:
    """What the majorities hold against the order of `keys`, in which the lowest is first.

    A row that has no place in the order has the key NaN. `weights` has one for each list, and
    they average 1.
    """
    if len(rankings.lists) < _FEWEST_BEYOND_CHANCE and len(keys) > _FEW_ITEMS:
        return Majorities(condorcet=None, shares_first_place=False, cycle=())
    keys = without_noise(keys)
    rows = np.flatnonzero(~np.isnan(keys))
    last = min(_FEW_ITEMS, len(rows)) - 1
    rows = rows[keys[rows] <= np.partition(keys[rows], last)[last]]
    rows = rows[np.argsort(rankings.items[rows], kind="stable")]  # ties go by name, as in tables
    order = rows[np.argsort(keys[rows], kind="stable")]
    leaders = order[keys[order] == keys[order[0]]]
    condorcet = _condorcet(rankings, weights, leaders)
    return Majorities(
        condorcet=condorcet,
        shares_first_place=condorcet is not None and condorcet.winner in leaders,
        cycle=_cycle(rankings, weights, order[:_FEW_ITEMS]),
    )


def shortest_cycle(beats: Mask, start: int) -> list[int]:
    """The items of a shortest cycle from `start`, each beating the next; empty if there is none."""
    paths, reached = deque([[start]]), np.arange(len(beats)) == start
    while paths:
        path = paths.popleft()
        if beats[path[-1], start]:
            return path
        paths += [[*path, item] for item in np.flatnonzero(beats[path[-1]] & ~reached).tolist()]
        reached |= beats[path[-1]]
    return []


def _condorcet(rankings: Rankings, weights: Floats | None, leaders: Indices) -> Win | None:
    """None too where the winner leads alone, or where a few lists decide its win over the leader."""
    against_leader = _Tally(rankings, weights, leaders[:1], slice(None))
    rivals = np.flatnonzero(against_leader.losses > against_leader.wins + _ROUNDING)
    if not len(rivals) and len(leaders) == 1:
        return None
    winner = _knockout(rankings, weights, rivals) if len(rivals) else int(leaders[0])
    tally = _Tally(rankings, weights, np.array([winner]), slice(None))
    others = np.asarray(rankings.assessed.any(axis=1))
    others[winner] = False
    if not tally.beats[others].all():
        return None
    leader = int(leaders[leaders != winner][0])
    lists, items = len(rankings.lists), len(others)
    # With more lists than items they are ballots too, and more than half of them decide.
    is_outright = (tally.wins > lists / 2 + _ROUNDING) & (lists > items)
    if not (is_outright | tally.counts)[leader]:
        return None
    return Win(winner, leader, float(tally.wins[leader]), float(tally.losses[leader]))


def _knockout(rankings: Rankings, weights: Floats | None, rows: Indices) -> int:
    """The survivor of a knockout tournament. If any item beats all the others, it is this one."""
    while len(rows) > 1:
        half = len(rows) // 2
        a, b, bye = rows[:half], rows[half : 2 * half], rows[2 * half :]
        rows = np.append(np.where(_Tally(rankings, weights, a, b).beats, a, b), bye)
    return int(rows[0])


def _cycle(rankings: Rankings, weights: Floats | None, top: Indices) -> tuple[Win, ...]:
    """The highest cycle of wins beyond chance; or in an election, any that leaves no winner."""
    tally = _Tally(rankings, weights, top[:, None], top)
    if tally.counts.sum() < 3:
        return ()
    reaches = tally.counts | np.eye(len(top), dtype=bool)
    for middle in range(len(top)):  # Warshall's transitive closure
        reaches |= reaches[:, [middle]] & reaches[middle]
    # An item is in the top cycle if it reaches every item that reaches it.
    is_on_top = np.asarray((reaches | ~reaches.T).all(axis=1))
    for start in np.flatnonzero((reaches & reaches.T).sum(axis=1) > 1).tolist():
        if places := shortest_cycle(tally.counts if is_on_top[start] else tally.is_firm, start):
            return tuple(
                Win(int(top[a]), int(top[b]), float(tally.wins[a, b]), float(tally.losses[a, b]))
                for a, b in zip(places, [*places[1:], start], strict=True)
            )
    return ()
