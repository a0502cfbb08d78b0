"""`report` on ranked lists, or on comparisons of two items."""

from dataclasses import replace
from functools import cache

import numpy as np

from ranktool.answers.studies import Replication
from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.inspect import pairs as inspect
from ranktool.commands.inspect.options import InspectOptions
from ranktool.commands.report import analyses
from ranktool.commands.report.draft import Draft
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.running import run_analyses
from ranktool.commands.report.source import Source
from ranktool.commands.shared.pairs.ratings import refusal
from ranktool.commands.shared.rises_and_falls import confirmation_of
from ranktool.commands.signal.findings import confirmation_columns
from ranktool.engine.shortlist.confirmation import Confirmation
from ranktool.pairs import Pairs
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator


def run(data: Data, options: ReportOptions, inputs: Inputs, replicator: Replicator) -> Draft:
    source = Source(data, options, inputs)
    parts = analyses.Parts(analyses.of_lists(source, options), source.inspected, options)

    @cache
    def confirmation() -> Confirmation | None:
        if analyses.needs_only_replication(source):
            return confirmation_of(source.rankings, options.direction, replicator)
        return None

    run_analyses(parts, replicator, confirmation)
    if (signal := parts.results.get("signal")) and (found := confirmation()):
        lists = source.rankings.lists
        table = {"list": np.array(lists, object), **confirmation_columns(found)}
        others, replication = {**signal.others, "influence": table}, Replication.of(lists, found)
        parts.add("signal", replace(signal, others=others, replication=replication))
    draft = Draft.of(parts, source)
    return replace(draft, warnings=tuple(w for w in draft.warnings if w not in inputs.warnings))


def pooled(drafts: list[Draft]) -> list[Draft]:
    for name in [name for name in drafts[0].parts.results if name in drafts[1].parts.results]:
        results = COMMANDS[name].pooled([one.parts.results[name] for one in drafts])
        for draft, result in zip(drafts, results, strict=True):
            draft.parts.add(name, result)
    return [replace(Draft.of(one.parts, one.source), warnings=one.warnings) for one in drafts]


def run_on_pairs(pairs: Pairs, options: ReportOptions, replicator: Replicator) -> Draft:
    """A leaderboard."""
    if options.background:
        raise refusal("report", background="FILE")
    # Games that cannot be rated are refused here, once.
    records = inspect.run(pairs, InspectOptions(order_effect=options.order_effect), replicator)
    parts = analyses.Parts(analyses.of_pairs(pairs, options), records.columns, options)
    run_analyses(parts, replicator)
    return Draft.of(parts, None)
