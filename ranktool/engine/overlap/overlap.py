"""Overlap for any number of lists: Ekstrøm, Gerds and Jensen's 2016 draft, section 2.3."""

import numpy as np
from scipy.special import bdtrc

from ranktool.engine.overlap.shared import expected_shared, shared_at
from ranktool.engine.trials import chance_of_at_least
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Indices, Mask, Positions, Rankings


def overlap(rankings: Rankings, at_least: int, depth: int) -> tuple[Floats, Floats]:
    """At each depth, the items in the top of enough lists: observed, and expected by chance."""
    first, last, copies = _rows(rankings)
    depths = np.arange(1, depth + 1)
    return (
        expected_shared(first, last, at_least, depth, copies),
        _shared_by_chance(rankings, first > 0, copies, at_least, depths),
    )


def overlap_at(rankings: Rankings, at_least: int, depth: int) -> tuple[float, float]:
    """The same at one depth."""
    first, last, copies = _rows(rankings)
    by_chance = _shared_by_chance(rankings, first > 0, copies, at_least, np.array([depth]))
    return shared_at(first, last, at_least, depth, copies), float(by_chance[0])


def _rows(rankings: Rankings) -> tuple[Positions, Positions, Indices]:
    """The cells and how many items each row stands for: one more row holds all the unseen."""
    first, last = (cells.T for cells in with_unseen(rankings, min(rankings.unseen, 1)))
    return (
        first,
        last,
        np.append(np.ones(len(rankings.first), np.intp), rankings.unseen)[: len(first)],
    )


def _shared_by_chance(
    rankings: Rankings, assessed: Mask, copies: Indices, at_least: int, depths: Indices
) -> Floats:
    """When each list is shuffled among the items that it assessed."""
    if rankings.is_complete:
        return rankings.total * bdtrc(at_least - 1, len(rankings.lists), depths / rankings.total)
    within = np.minimum(depths / np.maximum(rankings.extent, 1)[:, None], 1)
    enough = assessed.sum(axis=1) >= at_least
    patterns, which = np.unique(assessed[enough], axis=0, return_inverse=True)
    counts = np.bincount(which.ravel(), copies[enough])
    parts = (
        n * chance_of_at_least(at_least, within[pattern])
        for pattern, n in zip(patterns, counts, strict=True)
    )
    return sum(parts, np.zeros(len(depths)))
