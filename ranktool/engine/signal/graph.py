"""The lists as trees of constraints "this latent score exceeds that one"."""

from typing import NamedTuple

import numpy as np

from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Indices, Mask, Rankings

CUT = -1  # the item of a node that only stands between two tied groups

_MOST_STAND_INS = 200


class Graph(NamedTuple):
    """A node is one item in one list. Nodes and edges run from the top of each list down."""

    item: Indices  # of each node
    upper: Indices  # of each edge, its two nodes
    lower: Indices
    node_starts: Indices  # of each list
    edge_starts: Indices
    copies: Floats  # of each item: a few stand in for all the unseen
    quantile: Floats  # of each node, within its list


def graph_of(rankings: Rankings) -> Graph:
    stand_ins = min(rankings.unseen, _MOST_STAND_INS)
    first, last = with_unseen(rankings, stand_ins)
    copies = np.ones(first.shape[1])
    copies[len(rankings.items) :] = rankings.unseen / max(stand_ins, 1)
    # Every cell in order; then a cut node before each tied group that follows a tied group.
    order = np.argsort(first, axis=1)
    lists, places = np.nonzero(np.take_along_axis(first, order, axis=1))
    item = order[lists, places]
    low, high = first[lists, item], last[lists, item]
    opens = (np.diff(low, prepend=0) != 0) | (np.diff(lists, prepend=-1) != 0)
    is_tied = high > low
    cuts = np.flatnonzero(opens & is_tied & np.roll(is_tied, 1) & (low > 1))
    quantile = np.insert((low / 2 + high / 2 - 0.5), cuts, low[cuts] - 1.0)
    item, lists = np.insert(item, cuts, CUT), np.insert(lists, cuts, lists[cuts])
    upper, lower = _edges(np.insert(opens, cuts, True), lists)
    bounds = np.arange(len(rankings.lists) + 1)
    return Graph(
        item=item,
        upper=upper,
        lower=lower,
        node_starts=np.searchsorted(lists, bounds),
        edge_starts=np.searchsorted(lists[upper], bounds),
        copies=copies,
        quantile=quantile / rankings.extent[lists],
    )


def _edges(opens: Mask, lists: Indices) -> tuple[Indices, Indices]:
    """Join each group to the next in its list. One of the two is always a single node."""
    starts = np.flatnonzero(opens)
    sizes = np.diff(starts, append=len(opens))
    above = np.flatnonzero(lists[starts[:-1]] == lists[starts[1:]])
    counts = np.maximum(sizes[above], sizes[above + 1])
    member = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    above = np.repeat(above, counts)
    upper, lower = (
        starts[each] + np.minimum(member, sizes[each] - 1) for each in (above, above + 1)
    )
    return upper, lower
