"""An order of lists and items that follows from their content alone.

Seeded draws are dealt out in this order, so that neither row order nor list order can matter.
Names settle only the order of items or lists that the content cannot tell apart.
"""

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Indices, Rankings

Hashes = NDArray[np.uint64]

_MOST_SYMMETRIES = 32


def canonical(rankings: Rankings, *, with_values: bool = False) -> Rankings:
    """The same rankings in canonical order. Scores and weights are content only on request."""
    items, lists = canonical_order(rankings, with_values=with_values)
    return rankings.take(items=items, lists=lists)


def canonical_order(rankings: Rankings, *, with_values: bool = False) -> tuple[Indices, Indices]:
    """The rows and the columns, in canonical order."""
    cells = _mix(
        rankings.first.astype(np.uint64) << np.uint64(32) | rankings.last.astype(np.uint64)
    )
    for values in (rankings.scores, rankings.weights) if with_values else ():
        if values is not None:
            cells = _mix(cells + (np.nan_to_num(values) + 0.0).view(np.uint64))
    lists = _order_lists(cells, rankings)
    contents = _item_colours(cells, _mix(np.argsort(lists).astype(np.uint64)))
    if len(np.unique(contents)) == len(contents):
        return np.argsort(contents), lists
    by_name = np.argsort(rankings.items, kind="stable")
    return by_name[np.argsort(contents[by_name], kind="stable")], lists


def _order_lists(cells: Hashes, rankings: Rankings) -> Indices:
    """Colour refinement (Weisfeiler and Leman), singling out a list where symmetry remains."""
    names = np.array(rankings.lists)
    colours = _mix(rankings.listed.astype(np.uint64))
    for _ in range(_MOST_SYMMETRIES):
        colours = _refine(cells, colours)
        order = np.lexsort((names, colours))
        for a, b in zip(order[:-1], order[1:], strict=True):  # noqa: RUF007
            if colours[a] == colours[b] and not np.array_equal(cells[:, a], cells[:, b]):
                colours[order[np.searchsorted(colours[order], colours[a])]] ^= np.uint64(1)
                break
        else:
            break
    return order


def _refine(cells: Hashes, colours: Hashes) -> Hashes:
    """Recolour each list by the items in its cells, until that tells no more lists apart."""
    while True:
        before = len(np.unique(colours))
        items = _item_colours(cells, colours)
        colours = _mix(colours + _mix(cells ^ items[:, None]).sum(axis=0))
        if len(np.unique(colours)) in (before, len(colours)):
            return colours


def _item_colours(cells: Hashes, list_colours: Hashes) -> Hashes:
    return _mix(_mix(cells + list_colours).sum(axis=1))


def _mix(values: Hashes) -> Hashes:
    """A 64-bit scrambler, with the constants of SplitMix64."""
    mixed = values + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        mixed ^= mixed >> np.uint64(shift)
        mixed *= np.uint64(factor)
    mixed ^= mixed >> np.uint64(31)
    return mixed


def twin_groups(ordered: Rankings) -> Indices:
    """For rankings in canonical order: one number for the items that every list treats alike."""
    return np.append(0, (ordered.first[1:] != ordered.first[:-1]).any(axis=1).cumsum())
