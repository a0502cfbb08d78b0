"""How much the tops of the lists share, in numbers and in words."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ranktool.answers.stability import same_data_caveat
from ranktool.commands.overlap.map_tables import Maps
from ranktool.commands.overlap.options import OverlapOptions
from ranktool.commands.shared.bottom_ties import cut_above_bottom_ties
from ranktool.commands.sra.options import depth_notes
from ranktool.engine.agreement.shared_pairs import expected_pairs, shared_pairs
from ranktool.engine.overlap.overlap import overlap, overlap_at
from ranktool.engine.overlap.rbo import rbo_matrices
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import by_chance, counted, figure, lines, quoted
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import MOST_PAIRED, Result, Table, pair_table

_USUAL_DEPTH = 100  # the depth that the finding reports, in lists of 300 or more


class OverlapResult(Result):
    may_be_empty = ("pairs.rbo_extrapolated", "pairs.rbo_min", "pairs.rbo_max")

    rankings: Rankings
    persistence: float
    maps: Maps | None

    @cached_property
    def pairs(self) -> Mapping[str, Floats] | None:
        if len(self.rankings.lists) > MOST_PAIRED:
            return None
        return rbo_matrices(self.rankings, self.persistence)

    def side_tables(self) -> Mapping[str, Table]:
        pairs = {} if self.pairs is None else {"pairs": pair_table(self.rankings.lists, self.pairs)}
        return pairs | (self.maps.tables() if self.maps else {})


def run(
    data: Data, options: OverlapOptions, inputs: Inputs, replicator: Replicator
) -> OverlapResult:
    rankings = inputs.rankings(data, options)
    rankings = cut_above_bottom_ties(rankings, inputs, "both" if options.map else "top")
    lists = len(rankings.lists)
    at_least = options.at_least or lists
    if at_least > lists:
        raise InputError(f"{as_typed(at_least=at_least)} is more than the {lists} lists. Lower it.")
    depth = min(options.depth or max(1, int(rankings.listed.max())), rankings.total)
    notes = depth_notes(options.depth, rankings.total)
    if lists > MOST_PAIRED:
        notes.append(f"With over {MOST_PAIRED:,} lists, rank-biased overlap is left out.")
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
        finding = _of_many_lists(summary, lists, assessors)
    else:
        finding = _of_enough_lists(summary, at_least, lists)
    if maps := Maps(rankings, replicator) if options.map else None:
        summary["map"] = maps.summary()
        finding = lines(_of_maps(summary["map"]), finding)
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


def _of_enough_lists(summary: Mapping[str, Any], at_least: int, lists: int) -> str:
    which = f"all {lists:,}" if at_least == lists else f"at least {at_least:,} of the {lists:,}"
    return (
        f"The top {summary['depth']:,} of {'both' if at_least == lists == 2 else which} lists "
        f"share {counted(summary['shared'], 'item')}; random lists would share "
        f"{by_chance(summary['shared_by_chance'])}."
    )


def _of_many_lists(summary: Mapping[str, Any], lists: int, typical_assessors: float) -> str:
    """The finding for many lists: pairs and majorities first, as few items are in all."""
    shared, majority = summary["pair_shared"], summary["majority_shared"]
    pairs = (
        f"In their top {summary['depth']:,}, two lists share {figure(shared)} "
        f"item{'' if shared == 1 else 's'} on average; random lists would share "
        f"{by_chance(summary['pair_shared_by_chance'])}."
    )
    if typical_assessors < summary["majority"]:  # so few items could be high in a majority
        return lines(pairs, "Most items were not assessed by a majority of the lists.")
    most = f"at least {summary['majority']:,} of the {lists:,} lists"
    if majority < 0.5:
        return lines(pairs, f"No item is that high in a majority ({most}).")
    in_all = "none in all of them"
    if summary["shared"] >= 0.5:
        in_all = (
            f"{figure(summary['shared'])} in all of them "
            f"({by_chance(summary['shared_by_chance'])} by chance)"
        )
    return lines(
        pairs,
        f"{counted(majority, 'item')} {'is' if majority == 1 else 'are'} that high in "
        f"{most} ({by_chance(summary['majority_shared_by_chance'])} by chance), and {in_all}.",
    )


def _of_maps(summary: Mapping[str, Any]) -> str:
    peak, pairs = summary["peak"], summary["pairs"]
    if peak is None:
        return "No two lists rank the same items, so there is no map."
    p = "p < 1e-300" if peak["p_adjusted"] < 1e-300 else f"p = {peak['p_adjusted']:.2g}"
    if not summary["significant"]:
        search = "the map" if pairs == 1 else f"the maps of all {pairs:,} pairs of lists"
        return f"No peak stands out from chance, allowing for the search over {search} ({p})."
    a, b = quoted(peak["list_a"]), quoted(peak["list_b"])
    side_a, side_b = (
        "" if side == "top" else f" going {side}" for side in peak["quadrant"].split("-")
    )
    highest = (
        f"At the map's highest peak, the top {peak['depth_a']:,}{side_a} in {a} and the top "
        f"{peak['depth_b']:,}{side_b} in {b} share {counted(peak['shared'], 'item')}, against "
        f"{by_chance(peak['shared_expected'])} by chance (adjusted {p})."
    )
    together, opposite = summary["concordant_pairs"], summary["discordant_pairs"]
    if not summary["signed"]:
        count = f"{together:,} of the {pairs:,} pairs of lists have a significant peak."
        return lines(count * (pairs > 1), highest)
    if pairs > 1:
        return lines(
            f"Of the {pairs:,} pairs of lists, {together:,} have a significant peak in "
            f"the same direction, and {opposite:,} in opposite directions.",
            highest,
        )
    if together and opposite:
        return lines("The lists overlap both in the same and in opposite directions.", highest)
    way = "the same direction" if together else "opposite directions"
    return lines(f"The lists overlap only in {way}.", highest)
