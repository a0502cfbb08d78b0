"""Random lists with the lengths, ties and gaps of the observed ones."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Positions, Rankings


def shuffled(rankings: Rankings, rng: Generator) -> Rankings:
    """Each list deals its positions afresh among the items that it assessed.

    What a list did not assess stays so: studies often lack the same items, and that is no
    agreement.
    """
    if rankings.is_complete and rankings.unseen > len(rankings.items):
        first, last = _dealt_sparsely(rankings, rng)
    else:
        first, last = with_unseen(rankings)
        assessed = first > 0
        for extent in np.unique(rankings.extent):
            lists = rankings.extent == extent
            cells = np.flatnonzero(assessed & lists[:, None]).reshape(lists.sum(), extent)
            dealt = rng.permuted(cells, axis=1)
            first.flat[cells], last.flat[cells] = first.flat[dealt], last.flat[dealt]
    items = np.empty(first.shape[1], object)
    return replace(rankings, names=items, first=first.T, last=last.T, scores=None, weights=None)


def _dealt_sparsely(rankings: Rankings, rng: Generator) -> tuple[Positions, Positions]:
    """With columns only for the items that some list now names."""
    ids = np.concatenate(
        [rng.choice(rankings.total, length, replace=False) for length in rankings.listed]
    )
    named, columns = np.unique(ids, return_inverse=True)
    lists, items = np.nonzero(rankings.ranked.T)
    first = np.repeat((rankings.listed + 1).astype(np.int32)[:, None], len(named), axis=1)
    last = np.full_like(first, rankings.total)
    first[lists, columns], last[lists, columns] = (
        rankings.first[items, lists],
        rankings.last[items, lists],
    )
    return first, last
