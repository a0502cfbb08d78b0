"""Each list's group."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.groups.copies import originals
from ranktool.engine.groups.excerpt import Excerpt, excerpt
from ranktool.engine.groups.lists import Lists
from ranktool.engine.groups.mixture import Mixture, classify
from ranktool.engine.groups.search import Search, search
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Indices, Mask, Rankings

_CELLS_A_BATCH = 200_000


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
    part = excerpt(rankings, counts, replicates.generator("excerpt"))
    searched, others = np.flatnonzero(part.counts), np.flatnonzero(part.counts == 0)
    lists = part.lists(searched)
    scores = lists.normal_scores()
    stand_ins = originals(lists, scores)
    is_own = stand_ins == np.arange(len(searched))
    lists = replace(lists, counts=np.where(stand_ins < 0, lists.counts, is_own))
    found = search(lists, scores, wanted, replicates)

    members = np.empty((len(found.mixture.groups), len(counts)))
    members[:, searched] = found.mixture.members[
        :, np.where(stand_ins < 0, np.arange(len(searched)), stand_ins)
    ]
    if len(others):
        batches = replicates.run(
            _classify,
            (lists, found.mixture, part, others),
            stream="lists",
            count=len(others),
            batch=_CELLS_A_BATCH // lists.items,
        )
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
    shared: tuple[Lists, Mixture, Excerpt, Indices], _: Generator, batch: range
) -> Floats:
    lists, mixture, part, others = shared
    return classify(lists, mixture, part.lists(others[batch]))


def _by_size(probabilities: Floats, counts: Floats) -> Floats:
    """The groups by size, without those that are no list's likeliest."""
    probabilities = probabilities[np.unique(probabilities.argmax(axis=0))]
    sizes = np.bincount(probabilities.argmax(axis=0), counts)
    ordered: Floats = (probabilities / probabilities.sum(axis=0))[np.argsort(-sizes, kind="stable")]
    return ordered
