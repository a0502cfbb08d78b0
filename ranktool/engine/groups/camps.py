"""Each list's group, each group's signal, and the items on which the groups differ."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.canonical import canonical_order
from ranktool.engine.distinct import DistinctLists
from ranktool.engine.groups.copies import originals
from ranktool.engine.groups.excerpt import Excerpt
from ranktool.engine.groups.lists import Lists
from ranktool.engine.groups.mixture import Mixture, classify
from ranktool.engine.groups.search import Search, search
from ranktool.engine.replication import Replicates
from ranktool.engine.signal.model import posterior_of
from ranktool.engine.signal.votes import votes_of, weighted
from ranktool.rankings import Floats, Indices, Mask, Rankings

_CELLS_A_BATCH = 200_000
_LEAST_PROBABILITY = 0.01  # a list less likely to be in a group is left out of its fit


@dataclass(frozen=True)
class Camps:
    probabilities: Floats  # groups × lists, the largest group first; none is empty
    is_unexplained: Mask  # whether a random order explains the list better than the groups do
    original: Indices  # for a near-copy, the list that stood for it in the search; else −1
    search: Search
    excerpt: Excerpt


def find_camps(
    rankings: Rankings, counts: Floats, wanted: int | None, replicates: Replicates
) -> Camps:
    """For distinct lists in canonical order, each of which was given `counts` times."""
    part = Excerpt(rankings, counts, replicates.generator("excerpt"))
    searched, others = np.flatnonzero(part.counts), np.flatnonzero(part.counts == 0)
    lists = part.lists(searched)
    scores = lists.normal_scores()
    stand_ins = originals(lists, scores)
    is_own = stand_ins == np.arange(len(searched))
    lists.counts = np.where(stand_ins < 0, lists.counts, is_own)
    found = search(lists, scores, wanted, replicates)

    members = np.empty((len(found.mixture.groups), len(counts)))
    standing = np.where(stand_ins < 0, np.arange(len(searched)), stand_ins)
    members[:, searched] = found.mixture.members[:, standing]
    if len(others):
        shared, batch = (lists, found.mixture, part, others), _CELLS_A_BATCH // lists.items
        batches = replicates.run(_classify, *shared, stream="lists", count=len(others), batch=batch)
        members[:, others] = np.hstack(list(batches))
    original = np.full(len(counts), -1)
    original[searched] = np.where(stand_ins < 0, -1, searched[stand_ins])
    return Camps(
        probabilities=_by_size(replace(found.mixture, members=members).probabilities, counts),
        is_unexplained=members.sum(axis=0) < 0.5,
        original=original,
        search=found,
        excerpt=part,
    )


def _classify(
    lists: Lists, mixture: Mixture, part: Excerpt, others: Indices, _: Generator, batch: range
) -> Floats:
    return classify(lists, mixture, part.lists(others[batch]))


def _by_size(probabilities: Floats, counts: Floats) -> Floats:
    """The groups by size, without those that are no list's likeliest."""
    probabilities = probabilities[np.unique(probabilities.argmax(axis=0))]
    sizes = np.bincount(probabilities.argmax(axis=0), counts)
    ordered: Floats = (probabilities / probabilities.sum(axis=0))[np.argsort(-sizes, kind="stable")]
    return ordered


@dataclass(frozen=True)
class Signals:
    values: Floats  # groups × items, each row centred and with unit norm
    errors: Floats
    converged: bool


def group_signals(rankings: Rankings, counts: Floats, probabilities: Floats) -> Signals:
    """The signal's own fit for each group, in which a list counts by its probability."""
    converged = True
    signals, errors = np.empty((2, len(probabilities), len(rankings.first)))
    for group, chances in enumerate(probabilities):
        members = np.flatnonzero(chances >= _LEAST_PROBABILITY)
        rows, order = canonical_order(rankings.take(lists=members))
        members = members[order]
        own = rankings.take(items=rows, lists=members)
        votes = votes_of(DistinctLists(own, counts[members], np.arange(len(members))))
        posterior = posterior_of(
            own, weighted(votes, chances[members]), equal_noise=votes.independent.sum() <= 2
        )
        signals[group, rows] = posterior.signal
        errors[group, rows] = posterior.errors(posterior.signal)
        converged &= posterior.converged
    return Signals(signals, errors, converged)


def division(signals: Floats, errors: Floats) -> tuple[Indices, Indices, Floats, Floats]:
    """For each item's clearest gap: the higher group, the lower one, the gap and its z."""
    higher, lower = np.nonzero(~np.eye(len(signals), dtype=bool))
    gaps = signals[higher] - signals[lower]
    z = gaps / np.hypot(errors[higher], errors[lower])
    clearest, items = np.nanargmax(z, axis=0), np.arange(signals.shape[1])
    return higher[clearest], lower[clearest], gaps[clearest, items], z[clearest, items]
