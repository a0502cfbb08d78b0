"""Random completions of tied, cut-off and patchy lists: Ekstrøm and others' Algorithm 1."""

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement.draws import draws_by_rejection, first_occurrences, run_starts
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Indices, Positions, Rankings

_LARGE_GROUP = 500  # from this size, shuffling a tie by itself beats sorting it with the others
# Items that no list names get no column, unless they enter, where the positions past the depth are
# this many times the columns needed. Drawing by rejection is then quick. It changes only the speed.
_SPARSE_RATIO = 4


class Filler:
    """Draws ranks of shape lists × fills × items. Items that miss the top `depth` may be left out."""

    def __init__(self, rankings: Rankings, depth: int) -> None:
        self._rankings, self._depth = rankings, depth
        self._is_patchy = rankings.extent < rankings.total
        # The places above the depth that an item which no list names may take.
        self._open = np.where(self._is_patchy, depth, np.maximum(depth - rankings.listed, 0))
        needed = len(rankings.first) + int(self._open.sum())
        tail = rankings.total - max(depth, int(rankings.listed.max()))
        self._is_sparse = tail >= _SPARSE_RATIO * needed
        self.items = needed if self._is_sparse else rankings.total

    def draw(self, rng: Generator, fills: int) -> Positions:
        rankings = self._rankings
        if self._is_sparse:
            last = np.where(rankings.below_cut & ~self._is_patchy, rankings.first, rankings.last).T
            return self._fill_sparsely(_break_ties(rankings.first.T, last, rng, fills), rng)
        ranks = _break_ties(*with_unseen(rankings), rng, fills)
        return ranks if rankings.is_complete else _scatter_unassessed(ranks, rankings.extent, rng)

    def _fill_sparsely(self, seen: Positions, rng: Generator) -> Positions:
        """Of the items that no list names, only those that enter get a column."""
        rankings = self._rankings
        lists, fills, known = seen.shape
        below = [np.flatnonzero(cells) for cells in (rankings.below_cut & ~self._is_patchy).T]
        entrants = []
        for rows, places in zip(below, self._open, strict=True):
            picks = draws_by_rejection(rng, len(rows) + rankings.unseen, fills, places)
            is_seen = picks < len(rows)
            ids = picks - len(rows) + known
            ids[is_seen] = rows[picks[is_seen]]
            entrants.append(ids)
        ids = np.hstack(entrants)
        columns = np.where(ids < known, ids, known + first_occurrences(ids))
        ranks = np.zeros((lists, fills, self.items), np.int32)
        ranks[:, :, :known] = seen
        for j, own in enumerate(np.split(columns, self._open.cumsum()[:-1], axis=1)):
            listed = 0 if self._is_patchy[j] else int(rankings.listed[j])
            floor = max(listed, self._depth)
            rows = np.concatenate([below[j], np.arange(known, self.items)])
            ranks[j][:, rows] = (
                floor + 1 + draws_by_rejection(rng, rankings.total - floor, fills, len(rows))
            )
            places = np.tile(np.arange(listed + 1, floor + 1), (fills, 1))
            if self._is_patchy[j]:
                ranks[j, :, :known] = scattered = _scatter_rows(seen[j], rankings.total, rng)
                fill, row = np.nonzero(scattered <= floor)
                taken = fill, scattered[fill, row] - 1
                places[taken] = ranks[j][fill, own[taken]]  # the place is taken: keep the lower one
            np.put_along_axis(ranks[j], own, places, axis=1)
        return ranks


def _scatter_rows(ranks: Positions, total: int, rng: Generator) -> Indices:
    """Places out of `total` for one patchy list's rows: in order, or anywhere if not assessed."""
    fills, rows = ranks.shape
    assessed = np.count_nonzero(ranks[0])
    places = draws_by_rejection(rng, total, fills, rows) + 1
    places[:, :assessed].sort(axis=1)
    order = ranks - 1
    order[:, ranks[0] == 0] = np.arange(assessed, rows)
    return np.take_along_axis(places, order, axis=1)


def _break_ties(first: Positions, last: Positions, rng: Generator, fills: int) -> Positions:
    """Give each tied group its positions in random order."""
    lists, items = first.shape
    ranks = np.tile(first.ravel(), (fills, 1)).reshape(fills, lists, items)
    is_large = last - first >= max(_LARGE_GROUP, items // 20)
    for j in np.flatnonzero(is_large.any(axis=1)):
        remaining = np.flatnonzero(is_large[j])
        while len(remaining):
            start = first[j, remaining[0]]
            is_member = first[j][remaining] == start
            members, remaining = remaining[is_member], remaining[~is_member]
            places = np.tile(np.arange(start, start + len(members)), (fills, 1))
            ranks[:, j, members] = rng.permuted(places, axis=1, out=places)
    # One sort shuffles all the small groups at once.
    cells = np.flatnonzero((last > first) & ~is_large)
    stride = int(last.max()) + 1
    groups = cells // items * stride + first.ravel()[cells]
    ordered = np.sort(groups)
    order = np.argsort(groups + rng.random((fills, len(cells))) * 0.999, axis=1)
    places = ordered % stride + np.arange(len(cells)) - run_starts(ordered)
    ranks.reshape(-1)[cells[order] + first.size * np.arange(fills)[:, None]] = places
    return ranks.swapaxes(0, 1)


def _scatter_unassessed(ranks: Positions, extent: Indices, rng: Generator) -> Positions:
    """Put the items that were not assessed anywhere, and the others between them in order."""
    _, fills, total = ranks.shape
    for assessed in np.unique(extent[extent < total]):
        lists = extent == assessed
        own = ranks[lists]
        places = rng.permuted(np.tile(np.arange(1, total + 1), (len(own), fills, 1)), axis=2)
        places[..., :assessed].sort(axis=2)
        own[own == 0] = np.tile(np.arange(assessed + 1, total + 1), len(own) * fills)
        ranks[lists] = np.take_along_axis(places, own - 1, axis=2)
    return ranks
