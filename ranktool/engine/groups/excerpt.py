"""A part of the lists that is small enough to search for groups in.

Nothing is chosen for agreeing: items picked because two lists rank them high would make even
random lists look like a camp. Lists and items are drawn at random, and lists are cut at one depth.
"""

import numpy as np
from numpy.random import Generator

from ranktool.engine.groups.lists import Lists
from ranktool.rankings import Floats, Indices, Rankings

# The constants were set by judgement, and `benchmarks/validation/groups.py` checks the result.
_MOST_CELLS = 20_000  # a search of them takes a second or two
_FEWEST_LISTS, _ENOUGH_PLACES, _LEAST_DEPTH = 40, 60, 30
# Items that no list ranks show how unlikely it is that lists meet by chance. Leaving some out only
# makes the lists seem less alike. So many are kept for each item that just one list ranks.
_UNRANKED_PER_SINGLETON = 5


class Excerpt:
    """Every list, on some of the items, and how many times each counts in the search."""

    def __init__(self, rankings: Rankings, counts: Floats, rng: Generator) -> None:
        """For distinct lists in canonical order, each of which was given `counts` times."""
        deepest = int(rankings.listed.max())
        typical_depth = max(float(np.median(rankings.listed)), 1)
        cells = _cells(rankings, np.arange(len(counts)), deepest) / len(counts)
        most_lists = int(_MOST_CELLS / (cells * min(1, _ENOUGH_PLACES / typical_depth)))
        self.counts = _draw_lists(counts, max(most_lists, _FEWEST_LISTS), rng)
        lists, depth = np.flatnonzero(self.counts), deepest
        if typical_depth < cells / 4:  # most cells lie under a cut, so the tops say the most
            while depth > _LEAST_DEPTH and _cells(rankings, lists, depth) > _MOST_CELLS:
                depth = max(int(depth * 0.7), _LEAST_DEPTH)
        self.depth = depth if depth < deepest else None  # at which the lists were cut
        self.share_of_items = share = min(1.0, _MOST_CELLS / _cells(rankings, lists, depth))
        rows, unranked = _rows(rankings, lists, depth)
        if share < 1:
            rows = np.sort(rng.choice(rows, max(round(share * len(rows)), 2), replace=False))

        # One of the unranked items gets a row, which says which lists assessed them.
        unranked = round(share * unranked)
        unseen = np.where(rankings.extent == rankings.total, rankings.total + 1, 0)
        first = np.vstack([rankings.first[rows], np.tile(unseen, (min(unranked, 1), 1))])
        keys = np.where(first > np.minimum(rankings.listed, depth), np.inf, first)
        self._keys, self._total = np.where(first > 0, keys, np.nan), len(rows) + unranked

    def lists(self, chosen: Indices) -> Lists:
        keys = self._keys[:, chosen]
        rankings = Rankings.from_keys(keys, below=np.isinf(keys), total=self._total)
        return Lists(rankings, self.counts[chosen])


def _draw_lists(counts: Floats, most: int, rng: Generator) -> Floats:
    """The counts in a random sample of the lists that holds at most `most` distinct ones."""
    if len(counts) <= most:
        return counts
    drawn = rng.permutation(np.repeat(np.arange(len(counts)), counts.astype(int)))
    end = np.sort(np.unique(drawn, return_index=True)[1])[most]
    return np.bincount(drawn[:end], minlength=len(counts)).astype(float)


def _rows(rankings: Rankings, lists: Indices, depth: int) -> tuple[Indices, int]:
    """The rows to keep, and how many items to add that no list ranks within the depth.

    Where lists skip items the unranked ones differ in who assessed them, and keep their rows.
    """
    first = rankings.first[:, lists]
    mentions = ((first > 0) & (first <= np.minimum(rankings.listed[lists], depth))).sum(axis=1)
    named, most = np.flatnonzero(mentions), _UNRANKED_PER_SINGLETON * int((mentions == 1).sum())
    if rankings.is_complete:
        return named, min(most, rankings.total - len(named))
    unranked = np.flatnonzero((mentions == 0) & first.any(axis=1))[:most]
    return np.append(named, unranked), min(most - len(unranked), rankings.unseen)


def _cells(rankings: Rankings, lists: Indices, depth: int) -> int:
    return int(np.count_nonzero(rankings.first[np.ix_(_rows(rankings, lists, depth)[0], lists)]))
