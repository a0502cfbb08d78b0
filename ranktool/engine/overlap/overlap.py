"""Overlap and average overlap for any number of lists: section 2.3 of the paper's 2016 draft."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import bdtrc

from ranktool.commands.overlap.options import OverlapOptions
from ranktool.engine.depth import chosen_depth
from ranktool.engine.overlap.rbo import MEASURES, rbo
from ranktool.engine.overlap.shared import expected_shared
from ranktool.engine.pairs import MOST_LISTS, pair_matrices, pair_table
from ranktool.engine.trials import chance_of_at_least
from ranktool.errors import InputError
from ranktool.rankings import Floats, Indices, Mask, Positions, Rankings
from ranktool.result import Result, Table
from ranktool.wording import counted, figure

_USUAL_DEPTH = 100


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OverlapResult(Result):
    may_be_empty = ("pairs.*",)

    rankings: Rankings
    persistence: float

    @cached_property
    def pairs(self) -> Floats | None:
        if len(self.rankings.lists) > MOST_LISTS:
            return None
        return pair_matrices(self.rankings, lambda a, b: rbo(self.rankings, a, b, self.persistence))

    def side_tables(self) -> Mapping[str, Table]:
        if self.pairs is None:
            return {}
        return {"pairs": pair_table(self.rankings.lists, self.pairs, MEASURES)}


def overlap(rankings: Rankings, options: OverlapOptions) -> OverlapResult:
    lists = len(rankings.lists)
    at_least = options.at_least or lists
    if at_least > lists:
        raise InputError(f"--at-least {at_least} is more than the {lists} lists. Lower it.")
    depth, notes = chosen_depth(rankings, options.depth)
    if lists > MOST_LISTS:
        notes.append(f"With over {MOST_LISTS:,} lists, the pairs are not compared.")
    depths = np.arange(1, depth + 1)
    first, last, copies = _rows(rankings)
    shared = expected_shared(first, last, at_least, depth, copies)
    by_chance = _shared_by_chance(rankings, first > 0, copies, at_least, depths)
    average = np.cumsum(shared / depths) / depths
    top = min(depth, _USUAL_DEPTH, max(1, rankings.total // 3)) if options.depth is None else depth
    which = f"all {lists:,}" if at_least == lists else f"at least {at_least:,} of the {lists:,}"
    return OverlapResult(
        columns={
            "depth": depths,
            "shared": shared,
            "overlap": shared / depths,
            "average_overlap": average,
            "expected": by_chance / depths,
        },
        summary={
            "depth": top,
            "shared": shared[top - 1],
            "shared_by_chance": by_chance[top - 1],
            "average_overlap": average[top - 1],
        },
        finding=(
            f"The top {top:,} of {which} lists share {counted(shared[top - 1], 'item')}; random "
            f"lists would share {figure(by_chance[top - 1])}."
        ),
        notes=tuple(notes),
        resolved={"depth": depth, "at_least": at_least},
        rankings=rankings,
        persistence=options.persistence,
    )


def _rows(rankings: Rankings) -> tuple[Positions, Positions, Indices]:
    """The cells and how many items each row stands for: one more row holds all the unseen."""
    copies = np.ones(len(rankings.items), np.intp)
    if not rankings.unseen:
        return rankings.first, rankings.last, copies
    first, last = rankings.unseen_cells
    return (
        np.vstack([rankings.first, first]),
        np.vstack([rankings.last, last]),
        np.append(copies, rankings.unseen),
    )


def _shared_by_chance(
    rankings: Rankings, assessed: Mask, copies: Indices, at_least: int, depths: Indices
) -> Floats:
    """When each list is shuffled among the items that it assessed."""
    if rankings.is_complete:
        return rankings.total * bdtrc(at_least - 1, len(rankings.lists), depths / rankings.total)
    within = np.minimum(depths / rankings.extent[:, None], 1)
    enough = assessed.sum(axis=1) >= at_least
    patterns, which = np.unique(assessed[enough], axis=0, return_inverse=True)
    counts = np.bincount(which.ravel(), copies[enough])
    parts = (
        n * chance_of_at_least(at_least, within[each])
        for each, n in zip(patterns, counts, strict=True)
    )
    return sum(parts, np.zeros(len(depths)))
