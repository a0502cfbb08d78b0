"""The lists as order constraints, with the probability of each as a random order."""

import math
from dataclasses import dataclass

import numpy as np

from ranktool.engine.signal.graph import THRESHOLD, Graph, Messages, first_messages, layout_of
from ranktool.engine.signal.propagation import sweep_orders
from ranktool.rankings import Floats, Indices, Rankings

_MOST_SWEEPS = 100
_TOLERANCE = 1e-3  # of one sweep's change in a list's log probability


@dataclass(frozen=True)
class Orders:
    """What the lists' orders say of latent scores, on the scale where those have variance 1."""

    precision: Floats  # of the message to each node's score
    shift: Floats
    log_chance: Floats  # of each list


class Lists:
    """Each counts `counts` times, or not at all if it orders nothing."""

    def __init__(self, rankings: Rankings, counts: Floats) -> None:
        layout = layout_of(rankings, merge_twins=False)
        self.graph = graph = layout.graph
        self.items, self.places = len(graph.multiplicity), places_of(rankings)
        self.counts: Floats = np.where(self.places > 0, counts, 0.0)
        # Each node's list and item. All thresholds are one more item, which stands for none.
        self.list_of = layout.node_list
        self.item_of: Indices = np.where(graph.item == THRESHOLD, self.items, graph.item)
        self.copies: Floats = np.append(graph.multiplicity, 0)

        # The messages of the lists as random orders.
        self.messages = in_units_of(first_messages(layout), math.sqrt(2))
        nodes, before = len(graph.item), np.full(len(counts), np.inf)
        for _ in range(_MOST_SWEEPS):
            self.at_random = orders_of(graph, self.messages, np.zeros(nodes), np.ones(nodes))
            self.converged = bool(np.abs(self.at_random.log_chance - before).max() < _TOLERANCE)
            if self.converged:
                break
            before = self.at_random.log_chance

    def by_list(self, values: Floats) -> Floats:
        """Sums over each list's items."""
        sums = np.bincount(self.list_of, values * self.copies[self.item_of], len(self.counts))
        return np.asarray(sums, float)

    def by_item(self, values: Floats) -> Floats:
        """Sums over each item's nodes, and a last entry of 0 for the thresholds."""
        sums = np.bincount(self.item_of, values, self.items + 1)
        sums[-1] = 0
        return np.asarray(sums, float)

    def normal_scores(self) -> Floats:
        """Lists × items: each cell's expected score in a random order, in rows of length 1 or 0."""
        scores = np.zeros((len(self.counts), self.items + 1))
        scores[self.list_of, self.item_of] = self.at_random.shift / (1 + self.at_random.precision)
        scores = (scores * np.sqrt(self.copies))[:, :-1]
        unit_rows: Floats = scores / np.linalg.norm(scores, axis=1, keepdims=True).clip(1e-12)
        return unit_rows


def orders_of(graph: Graph, messages: Messages, means: Floats, variances: Floats) -> Orders:
    """The result of one more sweep, given each node's score before its list's order is seen."""
    is_threshold = graph.item == THRESHOLD
    precision = 1 / np.where(is_threshold, graph.prior_widths, variances)
    incoming = np.column_stack([precision, np.where(is_threshold, 0, means) * precision])
    outgoing, log_chance = sweep_orders(graph, messages, incoming)
    precision, shift = outgoing.T
    return Orders(precision, shift, log_chance)


def in_units_of(messages: Messages, unit: float) -> Messages:
    """A copy of the messages, for scores that are divided by `unit`."""
    return Messages(*(gaussians * [unit**2, unit] for gaussians in messages))


def places_of(rankings: Rankings) -> Indices:
    """For each list, the items outside its largest tie: k for a top k, and P − 1 if it is full."""
    widest = (rankings.last - rankings.first + rankings.assessed).max(axis=0)
    places: Indices = rankings.extent - np.maximum(widest, rankings.extent - rankings.listed)
    return places
