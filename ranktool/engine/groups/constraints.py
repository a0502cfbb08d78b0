"""The lists as constraints "this latent score exceeds that one", one to an edge."""

from typing import NamedTuple

import numpy as np

from ranktool.rankings import Indices, Mask, Rankings

CUT = -1  # in place of an item, for a node that only parts two tied groups


class Constraints(NamedTuple):
    """A node is one item in one list. Nodes and edges run from the top of each list down."""

    item: Indices  # of each node
    upper: Indices  # of each edge, its two nodes
    lower: Indices
    node_starts: Indices  # of each list
    edge_starts: Indices


def constraints_of(rankings: Rankings) -> Constraints:
    """For rankings with a row for every item."""
    first, last = rankings.first.T, rankings.last.T
    order = np.argsort(first, axis=1, kind="stable")
    lists, places = np.nonzero(np.take_along_axis(first, order, axis=1))
    item = order[lists, places]
    top = first[lists, item]
    opens = (np.diff(top, prepend=0) != 0) | (np.diff(lists, prepend=-1) != 0)
    is_tied = last[lists, item] > top
    cuts = np.flatnonzero(opens & is_tied & np.roll(is_tied, 1) & (top > 1))
    item, lists = np.insert(item, cuts, CUT), np.insert(lists, cuts, lists[cuts])
    upper, lower = _edges(np.insert(opens, cuts, True), lists)
    bounds = np.arange(len(rankings.lists) + 1)
    node_starts, edge_starts = np.searchsorted(lists, bounds), np.searchsorted(lists[upper], bounds)
    return Constraints(item, upper, lower, node_starts, edge_starts)


def _edges(opens: Mask, lists: Indices) -> tuple[Indices, Indices]:
    """Join each tied group to the next in its list. One of the two is always a single node."""
    starts = np.flatnonzero(opens)
    sizes = np.diff(starts, append=len(opens))
    above = np.flatnonzero(lists[starts[:-1]] == lists[starts[1:]])
    counts = np.maximum(sizes[above], sizes[above + 1])
    member = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    above = np.repeat(above, counts)
    upper, lower = (
        starts[side] + np.minimum(member, sizes[side] - 1) for side in (above, above + 1)
    )
    return upper, lower
