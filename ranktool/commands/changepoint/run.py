"""The shortlist, and the depth at which each rule ends the agreement."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ranktool.answers.answer import Answer
from ranktool.answers.shortlist import Shortlist
from ranktool.answers.stability import same_data_caveat
from ranktool.commands.changepoint import findings
from ranktool.commands.changepoint.options import RULES, SHORTLIST, ChangepointOptions
from ranktool.commands.null import run as null
from ranktool.commands.null.lists import Lists, lists_of
from ranktool.commands.null.run import NullResult
from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.commands.sra.options import depth_notes
from ranktool.engine.agreement.changepoint import ChangePoint, Search
from ranktool.engine.agreement.items import entry_depths
from ranktool.engine.canonical import canonical_order
from ranktool.engine.shortlist.by_outcome import p_values_by_outcome
from ranktool.engine.shortlist.cut import Evidence
from ranktool.engine.shortlist.p_values import p_values
from ranktool.engine.signal.model import fit
from ranktool.messages.wording import lines
from ranktool.rankings import Floats, Indices
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of


class Found:
    """All that is worked out before the consensus is cut. Not every rule needs `tested`."""

    def __init__(
        self,
        lists: Lists,
        options: ChangepointOptions,
        tested: NullResult | None,
        replicator: Replicator,
    ) -> None:
        self.options, self.tested, self.lacks_outcome = options, tested, lists.lacks_outcome
        self.search = Search(
            rankings=lists.rankings,
            recipe=null.recipe_of(lists, options),
            fills=options.fills,
            null=tested.tops.null if tested else None,
            resamples=options.resamples,
            replicates=replicator,
        )
        on_the_curve = [name for name in options.rules if name in RULES]
        self.points = {name: RULES[name].find(self.search, options) for name in on_the_curve}
        self.pairwise = next((one.pairwise for one in self.points.values() if one.pairwise), None)
        self.order: Indices | None = None  # the rows in the order of the consensus
        self.evidence: Evidence | None = None  # both are None if there is no shortlist
        if tested and not lists.lacks_outcome:
            self.order, self.evidence = _evidence(lists, options, replicator)


class ChangepointResult(Result):
    # Where a rule has no estimate, the lists are too few for an interval, or an item never enters.
    may_be_empty = (
        *("depth", "depth_lower", "depth_upper"),
        *("pairs.k", "summary.k", "summary.hall-schimek", "summary.jump"),
        *("items.entry_depth", "items.p_value", "items.q_value", "p_values.entry_depth"),
    )

    found: Found
    shortlist: Shortlist | None
    entries: Floats
    rows: Mapping[str, Indices]  # by rule, the items before its depth

    def side_tables(self) -> Mapping[str, Table]:
        found, items = self.found, self.found.search.rankings.items
        p, q = np.full((2, len(self.entries)), np.nan)
        tables: dict[str, Table] = {}
        every: Table = {"item": items, "entry_depth": self.entries, "p_value": p, "q_value": q}
        if self.shortlist and found.evidence:
            p[found.order] = found.evidence.p_values.min(axis=0)
            q[found.order] = self.shortlist.q_values
            tables["p_values"] = rows_of(every, found.order)

        rows = np.concatenate([self.rows[rule] for rule in self.columns["rule"]])
        rules = {"rule": np.repeat(self.columns["rule"], self.columns["items"])}
        if found.pairwise:
            tables |= findings.pairwise_tables(found.pairwise, found.search.rankings)
        return {"items": rules | rows_of(every, rows), **tables}


def run(
    data: Data,
    options: ChangepointOptions,
    inputs: Inputs,
    replicator: Replicator,
    tested: NullResult | None = None,
) -> ChangepointResult:
    """`tested` is the result of `null` for the same data and options, if the caller has it."""
    inputs.warnings += findings.ignored_options(options)
    lists = tested.lists if tested else lists_of(data, options, inputs, replicator)
    if lists.lacks_outcome:
        options = _without_shortlist(lists, options)
    if "hall-schimek" in options.rules:
        findings.check_pairwise(lists.rankings, options.window)
    if not tested and options.needs_null:
        tested = null.analyse(lists, options, replicator)
    return _result(Found(lists, options, tested, replicator))


def _without_shortlist(lists: Lists, options: ChangepointOptions) -> ChangepointOptions:
    if SHORTLIST in options.rule or options.given({"fdr"}):
        check_separate_data(lists.given, "A false discovery rate")
    tests = {SHORTLIST, "null"} - {*options.rule}
    kept: Any = [name for name in options.rules if name not in tests]
    return replace(options, rule=kept)


def pooled(results: list[ChangepointResult]) -> list[ChangepointResult]:
    """The shortlists of the two directions share one rate."""
    up, down = (one.found for one in results)
    return [_result(up, down.evidence), _result(down, up.evidence)]


def _result(found: Found, other_way: Evidence | None = None) -> ChangepointResult:
    options, tested, pairwise = found.options, found.tested, found.pairwise
    rankings, definition = found.search.rankings, found.search.recipe.definition
    entries, points = entry_depths(rankings, definition), dict(found.points)
    by_entry = best_first(rankings.items, entries) if points else np.empty(0, np.intp)
    rows = {name: by_entry[point.takes(entries[by_entry])] for name, point in points.items()}

    shortlist = None
    answers: list[Answer] = [tested.answer] if tested and not tested.answer.is_significant else []
    if tested and (evidence := found.evidence) and found.order is not None:
        evidence = replace(evidence, others=other_way.p_values) if other_way else evidence
        items, by_outcome = rankings.items[found.order], tested.lists.plan is not None
        # A few true predictors hardly move the agreement, so their scores may show them instead.
        stands_out = by_outcome and evidence.q_values().min() <= 1 - options.level
        agrees = tested.answer.is_significant or bool(stands_out)
        rate, direction = options.fdr, options.direction
        shortlist = Shortlist.of(items, evidence, rate, direction, agrees, by_outcome)
        rows[SHORTLIST] = found.order[shortlist.rows]
        reached, last = max(map(len, shortlist.ends)), min(options.depth or len(items), len(items))
        points[SHORTLIST] = ChangePoint(reached + 1 if reached < last else None, last)
        answers += [shortlist] if SHORTLIST in options.rules else []

    summary: dict[str, Any] = {name: _verdict(one, len(rows[name])) for name, one in points.items()}
    resolved: dict[str, object] = {"depth": definition.depth, "rule": options.rules}
    resolved |= {"permutations": tested.resolved["permutations"]} if tested else {}
    notes = tested.notes if tested else depth_notes(options.depth, definition.depth, options.ends)
    if shortlist:
        summary[SHORTLIST]["rate"] = options.fdr
    if tested:
        summary |= {key: tested.summary[key] for key in ("p_global", "p_any", "shown_by")}
    if pairwise:
        summary |= findings.pairwise_summary(pairwise)
        resolved |= {"distance": pairwise.distance, "window": pairwise.window}
    lower, upper = np.transpose([points[name].interval(options.level) for name in options.rules])
    caveat = same_data_caveat() if found.lacks_outcome and not tested else ""
    return ChangepointResult(
        columns={
            "rule": np.array(options.rules, object),
            "depth": np.array([points[name].depth for name in options.rules], float),
            "items": np.array([len(rows[name]) for name in options.rules]),
            "depth_lower": lower,
            "depth_upper": upper,
        },
        summary=summary,
        finding=lines(findings.finding(summary, answers, options), caveat),
        notes=(*notes, *findings.notes(len(rankings.lists), pairwise, options)),
        warnings=tested.warnings if tested else (),
        resolved=resolved,
        found=found,
        shortlist=shortlist,
        entries=entries,
        rows=rows,
    )


def _verdict(point: ChangePoint, items: int) -> dict[str, object]:
    verdict: dict[str, object] = {"depth": point.depth, "items": items, "fails": point.fails}
    if point.steepest is None:
        return verdict
    return {**verdict, "stands_out": point.fails, "steepest_depth": point.steepest}


def _evidence(
    lists: Lists, options: ChangepointOptions, replicator: Replicator
) -> tuple[Indices, Evidence]:
    """The rows in the order of `signal`, and their evidence."""
    given, voting = lists.given, lists.rankings
    rows, columns = canonical_order(given)
    signal = fit(given.take(items=rows, lists=columns)).posterior.signal[np.argsort(rows)]
    if lists.plan and lists.scores is not None:
        shuffles = options.shuffles_of(given)
        p = p_values_by_outcome(lists.plan, lists.scores, replicator, shuffles)[None]
    else:
        columns = columns if voting is given else canonical_order(voting)[1]
        both = p_values(voting.take(lists=columns), replicator.generator("turned lists"))
        p = both if options.ends == "both" else both[:1]
    order = best_first(given.items, -signal)
    return order, Evidence(signal[order], p[:, order], given.total, options.depth)
