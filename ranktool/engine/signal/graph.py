"""The lists as constraints, "this latent score exceeds that one", and their messages.

A node is one item in one list. The untied items of a list form a chain. A tied group lies between
two neighbours on the chain, and is bounded by both; where two tied groups meet, a threshold joins
the chain to part them. The first group of a list has no upper bound, and the last no lower one.

Messages are Gaussians, held as (precision, precision × mean) so that multiplying is adding.
"""

from typing import NamedTuple

import numpy as np

from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Indices, Mask, Rankings, sorting_order

# The constants were set by judgement, and `benchmarks/validation/intervals.py` checks the result.
THRESHOLD = -1  # in place of an item, for a node that only parts two tied groups

# A threshold has the prior of one more latent score: a wider one would reward wide gaps, and so
# inflate the signal. It is widened only in this share of each end, where tails may be heavy.
_TAIL = 0.02
PRECISION, SHIFT = 0, 1  # the columns of an array of Gaussians

_LOGIT_TO_SCORE = 0.78  # π/√3 × 0.78 = √2, the SD of a score whose signal and noise have SD 1


class Graph(NamedTuple):
    """Nodes run from the top of each list down.

    Items that every list treats alike are one item here, and so are all that no list names.
    """

    item: Indices  # of each node
    is_tied: Mask  # of each node; the others are on the chain
    starts: Indices  # of each list, its first node; then the number of nodes
    multiplicity: Floats  # of each item, how many it stands for
    twins: Floats  # the same for each node's item, so that a sweep reads it in order
    prior_widths: Floats  # of a threshold node: its prior variance, over a latent score's


class Layout(NamedTuple):
    graph: Graph
    item_of_row: Indices
    node_list: Indices
    quantiles: Floats  # 2 × nodes: the share of the list above each end of the node's positions

    def by_item(self, values: Floats) -> Floats:
        """Sums over each item's nodes."""
        items = len(self.graph.multiplicity)
        return np.bincount(self.graph.item + 1, values, items + 1)[1:].astype(float)


def layout_of(rankings: Rankings, *, merge_twins: bool = True) -> Layout:
    """The graph of the lists. Only neighbouring rows are merged, as canonical order has them."""
    differs = (rankings.first[1:] != rankings.first[:-1]).any(axis=1)
    item_of_row = np.append(0, differs.cumsum()) if merge_twins else np.arange(len(rankings.first))
    _, rows, multiplicity = np.unique(item_of_row, return_index=True, return_counts=True)
    if rankings.unseen:
        rows = np.append(rows, len(item_of_row))
        multiplicity = np.append(multiplicity, rankings.unseen)
    first, last = (cells[:, rows] for cells in with_unseen(rankings, min(rankings.unseen, 1)))
    lists, item = np.nonzero(first)
    order = sorting_order(lists * (rankings.total + 1) + first[lists, item], "stable")
    item = item[order]
    top, bottom = first[lists, item], last[lists, item]
    is_tied, opens_group = bottom > top, np.diff(top, prepend=0) != 0
    thresholds = np.flatnonzero(opens_group & is_tied & np.roll(is_tied, 1) & (top > 1))
    ends = np.insert(np.array([top - 1.0, bottom]), thresholds, top[thresholds] - 1.0, axis=1)
    lists = np.insert(lists, thresholds, lists[thresholds])
    quantiles = ends / rankings.extent[lists]
    graph = Graph(
        item=np.insert(item, thresholds, THRESHOLD),
        is_tied=np.insert(is_tied, thresholds, False),
        starts=np.searchsorted(lists, np.arange(len(rankings.lists) + 1)),
        multiplicity=multiplicity.astype(float),
        twins=np.insert(multiplicity[item], thresholds, 1).astype(float),
        prior_widths=np.maximum(_TAIL / (0.5 - np.abs(quantiles.mean(axis=0) - 0.5)), 1),
    )
    return Layout(graph, item_of_row, lists, quantiles)


def bounds_of(layout: Layout) -> tuple[Indices, Indices]:
    """For each node, the node that bounds it from above, and the one from below; −1 for none.

    Each constraint appears once. So a node on the chain has no bound from below, and has one from
    above only if no tied group lies between.
    """
    graph, nodes = layout.graph, np.arange(len(layout.node_list))
    start, stop = graph.starts[layout.node_list], graph.starts[layout.node_list + 1]
    previous = np.maximum.accumulate(np.where(graph.is_tied, -1, nodes))
    following = np.minimum.accumulate(np.where(graph.is_tied, len(nodes), nodes)[::-1])[::-1]
    upper = np.where(graph.is_tied, previous, np.where(np.roll(graph.is_tied, 1), -1, nodes - 1))
    lower = np.where(graph.is_tied & (following < stop), following, -1)
    return np.where(upper >= start, upper, -1), lower


class Messages(NamedTuple):
    """A Gaussian for each node."""

    upper_gaps: Floats  # in the gap to its upper bound
    lower_gaps: Floats  # in the gap to its lower bound
    sites: Floats  # in its item's signal: all that the list says of the item


def first_messages(layout: Layout) -> Messages:
    """Messages to start from, for a signal and a noise of SD 1.

    Each score is put at its quantile, and each gap is exponential with the mean that this gives it.
    """
    middles = layout.quantiles.mean(axis=0)
    scores = _LOGIT_TO_SCORE * np.log(1 / middles - 1)
    upper, lower = bounds_of(layout)
    is_end_group = layout.graph.is_tied & ((upper < 0) | (lower < 0))

    def gaps(bounds: Indices) -> Floats:
        has_gap = (bounds >= 0) & ~is_end_group
        rates = has_gap / np.where(has_gap, np.abs(scores[bounds] - scores), 1)
        return np.column_stack([rates**2, rates])

    is_item = layout.graph.item != THRESHOLD
    return Messages(gaps(upper), gaps(lower), np.column_stack([is_item, is_item * scores]))
