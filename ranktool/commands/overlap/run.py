from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ranktool.answers.stability import same_data_caveat
from ranktool.commands.compare.pair_table import MOST_LISTS, pair_table
from ranktool.commands.overlap import findings
from ranktool.commands.overlap.map_tables import Maps, maps_of
from ranktool.commands.overlap.options import OverlapOptions
from ranktool.commands.shared.bottom_ties import cut_above_bottom_ties
from ranktool.commands.sra.findings import depth_notes
from ranktool.engine.agreement.shared_pairs import expected_pairs, shared_pairs
from ranktool.engine.overlap.overlap import overlap, overlap_at
from ranktool.engine.overlap.rbo import rbo_matrices
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import lines
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table

_USUAL_DEPTH = 100  # the depth that the finding reports, in lists of 300 or more


class OverlapResult(Result):
    may_be_empty = ("pairs.rbo_extrapolated", "pairs.rbo_min", "pairs.rbo_max")

    rankings: Rankings
    persistence: float
    maps: Maps | None

    @cached_property
    def pairs(self) -> Mapping[str, Floats] | None:
        if len(self.rankings.lists) > MOST_LISTS:
            return None
        return rbo_matrices(self.rankings, self.persistence)

    def side_tables(self) -> Mapping[str, Table]:
        pairs = {} if self.pairs is None else {"pairs": pair_table(self.rankings.lists, self.pairs)}
        return pairs | (self.maps.tables() if self.maps else {})


def run(data: Data, options: OverlapOptions, inputs: Inputs, replicator: Replicator) -> Result:
    rankings = inputs.rankings(data, options)
    rankings = cut_above_bottom_ties(rankings, inputs, "both" if options.map else "top")
    return analyse(rankings, options, replicator)


def analyse(rankings: Rankings, options: OverlapOptions, replicator: Replicator) -> OverlapResult:
    lists = len(rankings.lists)
    at_least = options.at_least or lists
    if at_least > lists:
        raise InputError(f"{as_typed(at_least=at_least)} is more than the {lists} lists. Lower it.")
    depth = min(options.depth or max(1, int(rankings.listed.max())), rankings.total)
    notes = depth_notes(options.depth, rankings.total)
    if lists > MOST_LISTS:
        notes.append(f"With over {MOST_LISTS:,} lists, rank-biased overlap is left out.")
    depths = np.arange(1, depth + 1)
    shared, by_chance = overlap(rankings, at_least, depth)
    average = np.cumsum(shared / depths) / depths
    pairs = lists * (lists - 1) / 2
    in_pairs = shared_pairs(rankings, depths) / pairs
    in_random_pairs = expected_pairs(rankings, depths) / pairs
    third = max(1, int(np.median(rankings.extent)) // 3)
    top = min(depth, _USUAL_DEPTH, third) if options.depth is None else depth
    majority = lists // 2 + 1
    in_majority, in_random_majority = overlap_at(rankings, majority, top)
    summary: dict[str, Any] = {
        "depth": top,
        "shared": shared[top - 1],
        "shared_by_chance": by_chance[top - 1],
        "average_overlap": average[top - 1],
        "pair_shared": in_pairs[top - 1],
        "pair_shared_by_chance": in_random_pairs[top - 1],
        "majority": majority,
        "majority_shared": in_majority,
        "majority_shared_by_chance": in_random_majority,
    }
    if options.at_least is None and lists > 2:
        assessors = float(np.median(rankings.assessed.sum(axis=1)))
        finding = findings.of_many_lists(summary, lists, assessors)
    else:
        finding = findings.of_enough_lists(summary, at_least, lists)
    if maps := maps_of(rankings, replicator) if options.map else None:
        summary["map"] = maps.summary()
        finding = lines(findings.of_maps(summary["map"]), finding)
    return OverlapResult(
        columns={
            "depth": depths,
            "shared": shared,
            "overlap": shared / depths,
            "average_overlap": average,
            "expected": by_chance / depths,
            "pair_overlap": in_pairs / depths,
            "pair_expected": in_random_pairs / depths,
        },
        summary=summary,
        finding=lines(finding, same_data_caveat() if rankings.share_data else ""),
        notes=tuple(notes),
        resolved={"depth": depth, "at_least": at_least},
        rankings=rankings,
        persistence=options.persistence,
        maps=maps,
    )
