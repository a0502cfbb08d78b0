from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ranktool.commands.compare.pair_table import MOST_LISTS, pair_table
from ranktool.commands.overlap.options import OverlapOptions
from ranktool.commands.sra.findings import depth_notes
from ranktool.engine.depth import chosen_depth
from ranktool.engine.overlap.overlap import overlap
from ranktool.engine.overlap.rbo import rbo_matrices
from ranktool.errors import InputError
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table
from ranktool.spelling import as_typed
from ranktool.wording import counted, figure

_USUAL_DEPTH = 100


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OverlapResult(Result):
    may_be_empty = ("pairs.rbo_extrapolated", "pairs.rbo_min", "pairs.rbo_max")

    rankings: Rankings
    persistence: float

    @cached_property
    def pairs(self) -> Mapping[str, Floats] | None:
        if len(self.rankings.lists) > MOST_LISTS:
            return None
        return rbo_matrices(self.rankings, self.persistence)

    def side_tables(self) -> Mapping[str, Table]:
        return {} if self.pairs is None else {"pairs": pair_table(self.rankings.lists, self.pairs)}


def run(data: Data, options: OverlapOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return analyse(inputs.rankings(data, options, absent="drop"), options)


def analyse(rankings: Rankings, options: OverlapOptions) -> OverlapResult:
    lists = len(rankings.lists)
    at_least = options.at_least or lists
    if at_least > lists:
        raise InputError(f"{as_typed(at_least=at_least)} is more than the {lists} lists. Lower it.")
    depth, notes = chosen_depth(rankings, options.depth), depth_notes(rankings, options.depth)
    if lists > MOST_LISTS:
        notes.append(f"With over {MOST_LISTS:,} lists, the pairs are not compared.")
    depths = np.arange(1, depth + 1)
    shared, by_chance = overlap(rankings, at_least, depth)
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
