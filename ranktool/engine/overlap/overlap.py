"""Overlap for any number of lists: Ekstrøm, Gerds and Jensen's 2016 draft, section 2.3.

It is the number of items in the top d of enough lists, averaged over all orders of the ties.
"""

import numpy as np
from scipy.special import bdtrc

from ranktool.engine.p_values import chance_of_at_least
from ranktool.engine.unseen import with_unseen_row
from ranktool.rankings import Floats, Indices, Mask, Positions, Rankings

_CELLS_A_BATCH, _LONGEST_RUN = 1 << 17, 256  # a batch stays in the processor's cache


def overlap(rankings: Rankings, at_least: int, depth: int) -> tuple[Floats, Floats]:
    """At each depth, the items in the top of enough lists: observed, and expected by chance."""
    first, last, copies = with_unseen_row(rankings)
    depths = np.arange(1, depth + 1)
    return (
        _expected_shared(first, last, at_least, depth, copies),
        _shared_by_chance(rankings, first > 0, copies, at_least, depths),
    )


def overlap_at(rankings: Rankings, at_least: int, depth: int) -> tuple[float, float]:
    """The same at one depth."""
    first, last, copies = with_unseen_row(rankings)
    within = ((depth - first + 1) / (last - first + 1)).clip(0, 1) * (first > 0)
    chances = ((within == 1).sum(axis=1) >= at_least).astype(float)
    if (unsure := ((within > 0).sum(axis=1) >= at_least) & (chances == 0)).any():
        chances[unsure] = chance_of_at_least(at_least, np.ascontiguousarray(within[unsure].T))
    by_chance = _shared_by_chance(rankings, first > 0, copies, at_least, np.array([depth]))
    return float(copies @ chances), float(by_chance[0])


def _shared_by_chance(
    rankings: Rankings, assessed: Mask, copies: Floats, at_least: int, depths: Indices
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


def _expected_shared(
    first: Positions, last: Positions, at_least: int, depth: int, copies: Floats
) -> Floats:
    """From items × lists, with 0 where the item is in no top of that list."""

    never = np.int32(depth + 1)
    first, last = (np.where((first > 0) & (first < never), ends, never) for ends in (first, last))
    possible, certain = (
        np.minimum(np.sort(ends)[:, at_least - 1], never) for ends in (first, last)
    )
    shared = np.bincount(certain, copies, depth + 2)[1:-1].cumsum(dtype=float)
    if (unsure := possible < certain).any():
        spans = possible[unsure], certain[unsure]
        shared += _unsure(first[unsure], last[unsure], copies[unsure], spans, at_least, depth)
    return shared


def _unsure(
    first: Positions,
    last: Positions,
    copies: Floats,
    spans: tuple[Positions, Positions],
    at_least: int,
    depth: int,
) -> Floats:
    """What items add from the depth where they may be shared to that where they surely are.

    An item's untied ranks split that span of depths into stretches. Within a stretch, its chance of
    being shared depends only on its ties and on how many untied ranks lie above. Stretches that are
    alike in both are of one kind, and each kind's chances are computed once.
    """
    is_untied = first == last
    steps = np.sort(np.where(is_untied, first, depth + 1))
    bounds = np.column_stack([spans[0], steps.clip(*(ends[:, None] for ends in spans)), spans[1]])
    rows, passed = np.nonzero(bounds[:, :-1] < bounds[:, 1:])
    starts, stops = bounds[rows, passed].astype(np.intp), bounds[rows, passed + 1].astype(np.intp)
    ties = np.ascontiguousarray(np.where(is_untied, 0, first))
    patterns = np.unique(ties.view(f"V{ties[0].nbytes}").ravel(), return_inverse=True)[1]
    _, examples, kinds = np.unique(
        patterns[rows] * bounds.shape[1] + passed, return_index=True, return_inverse=True
    )
    # To be computed as one array, each kind's depths are cut into runs of equal length.
    lowest, highest = starts[examples], stops[examples]
    np.minimum.at(lowest, kinds, starts)
    np.maximum.at(highest, kinds, stops)
    length = int(min(np.mean(highest - lowest), _LONGEST_RUN))
    runs = -((lowest - highest) // length)
    origins = (runs.cumsum() - runs) * length - lowest
    size = runs.sum() * length + 1
    changes = [np.bincount(origins[kinds] + ends, copies[rows], size) for ends in (starts, stops)]
    items = (changes[0] - changes[1]).cumsum()[:-1].reshape(-1, length)
    kind_of_run = np.repeat(np.arange(len(runs)), runs)
    shared, step = np.zeros(depth), max(1, _CELLS_A_BATCH // (length * first.shape[1]))
    used = np.flatnonzero(items.any(axis=1))
    for batch in np.split(used, range(step, len(used), step)):
        example = examples[kind_of_run[batch]]
        depths = (batch * length - origins[kind_of_run[batch]])[:, None] + np.arange(length)
        own_first, own_last = first[rows[example]].T, last[rows[example]].T
        # An untied cell is passed, or not, for the whole of the stretch.
        frozen = np.where(own_first <= starts[example], -np.inf, np.inf)
        before = np.where(own_first == own_last, frozen, own_first - 1)[..., None]
        within = ((depths - before) / (own_last - own_first + 1.0)[..., None]).clip(0, 1)
        added = items[batch] * chance_of_at_least(at_least, within)
        np.add.at(shared, np.minimum(depths, depth).ravel() - 1, added.ravel())
    return shared
