from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ranktool.commands.changepoint import findings
from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.changepoint.pairwise import check_pairwise, pairwise_summary, pairwise_tables
from ranktool.commands.changepoint.rules import RULES
from ranktool.commands.changepoint.single_items import p_value_table, single_item_summary
from ranktool.commands.null import run as null
from ranktool.commands.null.lists import lists_of
from ranktool.commands.sra.findings import depth_notes
from ranktool.engine.agreement.changepoint import ChangePoint, Search
from ranktool.engine.agreement.hall_schimek import HallSchimek
from ranktool.engine.agreement.items import entry_depths
from ranktool.engine.agreement.sra import sra
from ranktool.rankings import Floats
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ChangepointResult(Result):
    # Where a rule has no estimate, or too few lists for an interval.
    may_be_empty = (
        *("depth", "depth_lower", "depth_upper"),
        *("pairs.k", "summary.k", "summary.hall-schimek", "summary.jump", "summary.fdr"),
        "items.p_value",  # Hall–Schimek can go past the depth that is tested
    )

    search: Search
    points: Mapping[str, ChangePoint]  # by rule
    options: ChangepointOptions
    entries: Floats
    single_items: Table
    null: null.NullResult | None
    pairwise: HallSchimek | None

    def side_tables(self) -> Mapping[str, Table]:
        counts, entries = (
            self.columns["items"],
            np.array([point.selected(self.entries) for point in self.points.values()]),
        )
        rows = np.concatenate(
            [
                best_first(self.search.rankings.items, own)[:count]
                for own, count in zip(entries, counts, strict=True)
            ]
        )
        items = {
            "rule": np.repeat(self.columns["rule"], counts),
            "item": self.search.rankings.items[rows],
            "entry_depth": entries[np.repeat(np.arange(len(counts)), counts), rows],
            "p_value": self.search.reproducibility.p_values[rows],
        }
        pairs = pairwise_tables(self.pairwise, self.search.rankings) if self.pairwise else {}
        return {"items": items, "p_values": self.single_items, **pairs}


def run(
    data: Data,
    options: ChangepointOptions,
    inputs: Inputs,
    replicator: Replicator,
    tested: null.NullResult | None = None,
) -> ChangepointResult:
    """`tested` is the result of `null` for the same data and options, if the caller has it."""
    inputs.warnings += findings.ignored_options(options)
    lists = tested.lists if tested else lists_of(data, options, inputs, replicator)
    rankings, recipe = lists.rankings, null.recipe_of(lists, options)
    if "hall-schimek" in options.rules:
        check_pairwise(rankings, options.window)
    if not tested and any(RULES[name].needs_null for name in options.rules):
        tested = null.analyse(lists, options, replicator)
    search = Search(
        rankings=rankings,
        curve=sra(rankings, recipe.definition, options.fills, replicator)[0],
        recipe=recipe,
        null=tested.null if tested else None,
        resamples=options.resamples,
        rate=options.fdr,
        replicates=replicator,
    )
    points = {name: RULES[name].find(search, options) for name in options.rules}
    return _result(search, points, tested, options, other_p_values=np.empty(0))


def pooled(results: list[ChangepointResult]) -> list[ChangepointResult]:
    """Each direction's depth gets half the rate, and the q-values are over the items of both."""
    both = []
    for one, other in zip(results, reversed(results), strict=True):
        search = replace(one.search, rate=one.search.rate / 2)
        points = {**one.points, **({"fdr": search.by_fdr()} if "fdr" in one.points else {})}
        result = _result(search, points, one.null, one.options, other.single_items["p_value"])
        both.append(replace(result, notes=one.notes, warnings=one.warnings))
    return both


def _result(
    search: Search,
    points: Mapping[str, ChangePoint],
    tested: null.NullResult | None,
    options: ChangepointOptions,
    other_p_values: Floats,
) -> ChangepointResult:
    rankings, definition = search.rankings, search.recipe.definition
    entries = entry_depths(rankings, definition)
    p_values = search.reproducibility.p_values
    single_items = p_value_table(rankings.items, entries, p_values, other_p_values)
    verdicts = {**points, "fdr": search.by_fdr()}
    summary: dict[str, Any] = {name: _verdict(point, entries) for name, point in verdicts.items()}
    summary["fdr"] |= single_item_summary(single_items, options.fdr)
    resolved: dict[str, object] = {"depth": definition.depth, "rule": options.rules}
    notes = [
        *(
            tested.notes
            if tested
            else depth_notes(options.depth, definition.depth, both_ends=options.ends == "both")
        )
    ]
    if tested:
        summary |= {key: tested.summary[key] for key in ("p_global", "p_any", "shown_by")}
    pairwise = next((point.pairwise for point in points.values() if point.pairwise), None)
    if pairwise:
        summary |= pairwise_summary(pairwise)
        resolved |= {"distance": pairwise.distance, "window": pairwise.window}
    return ChangepointResult(
        columns=_columns(points, entries, options.level),
        summary=summary,
        finding=findings.finding(summary, rankings.total, options),
        notes=(*notes, *findings.notes(rankings, pairwise, options)),
        warnings=tuple(findings.warnings(tested, options)),
        resolved=resolved,
        search=search,
        points=points,
        options=options,
        entries=entries,
        single_items=single_items,
        null=tested,
        pairwise=pairwise,
    )


def _columns(points: Mapping[str, ChangePoint], entries: Floats, level: float) -> Table:
    lower, upper = np.array([point.interval(level) for point in points.values()]).T
    return {
        "rule": np.array(list(points), object),
        "depth": np.array([point.depth for point in points.values()], float),
        "items": np.array([_count(point, entries) for point in points.values()]),
        "depth_lower": lower,
        "depth_upper": upper,
    }


def _count(point: ChangePoint, entries: Floats) -> int:
    return int(np.isfinite(point.selected(entries)).sum())


def _verdict(point: ChangePoint, entries: Floats) -> dict[str, object]:
    verdict = {"depth": point.depth, "items": _count(point, entries), "fails": point.fails}
    if point.steepest is None:
        return {**verdict}
    return {**verdict, "stands_out": point.fails, "steepest_depth": point.steepest}
