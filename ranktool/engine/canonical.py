"""An order of lists and items that follows from their content alone.

A seeded method gives its random numbers to rows and columns in turn, so its result would change
if the input were shuffled. Putting the input in this order first prevents that. Names settle only
the order of items or lists that the content cannot tell apart.

The method is colour refinement (Weisfeiler and Leman 1968), with a 64-bit hash as the colour. An
item's hash sums over its cells and their lists' hashes, and a list's over its cells and their
items' hashes. Sums of integers do not depend on the order of their terms.
"""

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Indices, Rankings, sorting_order

Hashes = NDArray[np.uint64]

# Telling two symmetric lists apart takes more passes over the cells. Past this many, names decide.
_MOST_SYMMETRIES_BROKEN = 32


def canonical(rankings: Rankings, *, with_values: bool = False) -> Rankings:
    """The same rankings in canonical order. Scores and weights count only `with_values`."""
    items, lists = canonical_order(rankings, with_values=with_values)
    return rankings.take(items=items, lists=lists)


def canonical_order(rankings: Rankings, *, with_values: bool = False) -> tuple[Indices, Indices]:
    """The numbers of the rows, and those of the columns, in canonical order."""
    cells = _cell_hashes(rankings, with_values)
    lists = _list_order(cells, rankings)
    places = np.argsort(lists, kind="stable").astype(np.uint64)
    item_hashes = _item_hashes(cells, _scrambled(places))
    if _count_distinct(item_hashes) == len(item_hashes):
        return sorting_order(item_hashes), lists  # no ties, so any sort gives this order
    by_name = np.argsort(rankings.items, kind="stable")
    return by_name[np.argsort(item_hashes[by_name], kind="stable")], lists


def _cell_hashes(rankings: Rankings, with_values: bool) -> Hashes:
    intervals = rankings.first.astype(np.uint64) << np.uint64(32) | rankings.last.astype(np.uint64)
    cells = _scrambled(intervals)
    for values in (rankings.scores, rankings.weights) if with_values else ():
        if values is not None:
            bits = (np.nan_to_num(values) + 0.0).view(np.uint64)  # adding 0 turns -0 into 0
            cells = _scrambled(cells + bits)
    return cells


def _list_order(cells: Hashes, rankings: Rankings) -> Indices:
    """The lists by their hashes, and identical lists by name.

    Lists can differ and still get one hash, as "a b" and "b a" do. The first of them by name is
    then given a hash of its own, and the refinement goes on from there.
    """
    by_name = np.argsort(np.array(rankings.lists), kind="stable")
    row_hashes = _scrambled(np.arange(len(cells), dtype=np.uint64))
    contents = _list_hashes(cells, row_hashes)  # equal only for identical lists
    hashes = _scrambled(rankings.listed.astype(np.uint64))
    for _ in range(_MOST_SYMMETRIES_BROKEN):
        hashes = _refined(cells, hashes)
        order = by_name[np.argsort(hashes[by_name], kind="stable")]
        symmetric = (np.diff(hashes[order]) == 0) & (np.diff(contents[order]) != 0)
        if not symmetric.any():
            break
        shared_hash = hashes[order[symmetric.argmax()]]
        hashes[order[np.searchsorted(hashes[order], shared_hash)]] ^= np.uint64(1)
    return order


def _refined(cells: Hashes, hashes: Hashes) -> Hashes:
    """The lists' hashes, updated from their items' until that tells no more lists apart."""
    while True:
        distinct_before = _count_distinct(hashes)
        hashes = _scrambled(hashes + _list_hashes(cells, _item_hashes(cells, hashes)))
        if _count_distinct(hashes) in (distinct_before, len(hashes)):
            return hashes


def _item_hashes(cells: Hashes, list_hashes: Hashes) -> Hashes:
    return _scrambled(_scrambled(cells + list_hashes).sum(axis=1))


def _list_hashes(cells: Hashes, item_hashes: Hashes) -> Hashes:
    sums: Hashes = _scrambled(cells ^ item_hashes[:, None]).sum(axis=0)
    return sums


def _count_distinct(hashes: Hashes) -> int:
    return 1 + int(np.count_nonzero(np.diff(np.sort(hashes))))


def _scrambled(values: Hashes) -> Hashes:
    """One step of the generator SplitMix64 (Steele, Lea and Flood 2014), as a hash function."""
    mixed = values + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        mixed ^= mixed >> np.uint64(shift)
        mixed *= np.uint64(factor)
    mixed ^= mixed >> np.uint64(31)
    return mixed
