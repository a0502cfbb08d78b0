"""Random lists with the lengths, ties and gaps of the observed ones."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Positions, Rankings


def shuffled(rankings: Rankings, rng: Generator) -> Rankings:
    """Each list's positions are permuted among the items that it assessed.

    What a list did not assess stays so: studies often lack the same items, and that is no
    agreement.
    """
    is_sparse = rankings.unseen > len(rankings.first)
    first, last = _dealt_sparsely(rankings, rng) if is_sparse else with_unseen(rankings)
    assessed = first > 0
    for extent in np.unique(rankings.extent):
        if extent < rankings.total or not is_sparse:
            lists = rankings.extent == extent
            cells = np.flatnonzero(assessed & lists[:, None]).reshape(lists.sum(), extent)
            dealt = rng.permuted(cells, axis=1)
            first.flat[cells], last.flat[cells] = first.flat[dealt], last.flat[dealt]
    items = np.empty(first.shape[1], object)
    return replace(rankings, names=items, first=first.T, last=last.T, scores=None, weights=None)


def _dealt_sparsely(rankings: Rankings, rng: Generator) -> tuple[Positions, Positions]:
    """Shuffles the lists that assessed every item. Only items that some list now names get a column."""
    is_whole = rankings.extent == rankings.total
    kept = np.arange(0 if rankings.is_complete else len(rankings.first))
    dealt = [rng.choice(rankings.total, size, replace=False) for size in rankings.listed[is_whole]]
    named, columns = np.unique(np.concatenate([kept, *dealt]), return_inverse=True)
    lists, items = np.nonzero((rankings.ranked & is_whole).T)
    first, last = (np.repeat(ends[:, None], len(named), axis=1) for ends in rankings.unseen_cells)
    for new, old in (first, rankings.first), (last, rankings.last):
        new[~is_whole, : len(kept)] = old.T[~is_whole, : len(kept)]
        new[lists, columns[len(kept) :]] = old[items, lists]
    return first, last
