"""The lists as the mixture sees them: their constraints, and their chance as random orders."""

from dataclasses import dataclass

import numpy as np

from ranktool.engine.groups.constraints import CUT, Constraints, constraints_of
from ranktool.engine.groups.likelihood import Messages, log_likelihoods, no_messages
from ranktool.rankings import Floats, Indices, Rankings

_SETTLING_SWEEPS = 16


@dataclass(frozen=True)
class Lists:
    graph: Constraints
    items: int
    copies: Floats  # how many items each row stands for, and a last entry of 0 for the cuts
    counts: Floats  # how many times each list counts
    places: Indices  # of each list: its items outside its largest tie
    list_of: Indices  # of each node
    item_of: Indices  # of each node; a cut has the number after the last item
    node_copies: Floats  # 1 for a cut
    at_random: Messages
    log_chance: Floats  # of each list, as a random order

    def by_list(self, values: Floats) -> Floats:
        """Sums over each list's nodes, cuts apart."""
        sums = np.bincount(self.list_of, values * self.copies[self.item_of], len(self.counts))
        return np.asarray(sums, float)

    def by_item(self, values: Floats) -> Floats:
        """Sums over each item's nodes, and a last entry of 0 for the cuts."""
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


def lists_of(rankings: Rankings, copies: Floats, counts: Floats) -> Lists:
    """For rankings with a row for every item. A list that orders nothing counts 0 times."""
    graph = constraints_of(rankings)
    nodes, places = len(graph.item), places_of(rankings)
    messages = no_messages(graph)
    item_of = np.where(graph.item == CUT, len(copies), graph.item)
    node_copies = np.append(copies, 1)[item_of]
    log_chance = log_likelihoods(
        graph, node_copies, np.zeros(nodes), np.ones(nodes), messages, _SETTLING_SWEEPS
    )
    return Lists(
        graph=graph,
        items=len(copies),
        copies=np.append(copies, 0),
        counts=np.where(places > 0, counts, 0.0),
        places=places,
        list_of=np.repeat(np.arange(len(counts)), np.diff(graph.node_starts)),
        item_of=item_of,
        node_copies=node_copies,
        at_random=messages,
        log_chance=log_chance,
    )


def places_of(rankings: Rankings) -> Indices:
    """For each list, the items outside its largest tie: k for a top k, and P − 1 if it is full."""
    widest = (rankings.last - rankings.first + rankings.assessed).max(axis=0)
    places: Indices = rankings.extent - np.maximum(widest, rankings.extent - rankings.listed)
    return places
