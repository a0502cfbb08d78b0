"""`report` on ranked lists."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.null import run as null
from ranktool.commands.report import headline, pictures
from ranktool.commands.report.analyses import ANALYSES
from ranktool.commands.report.draft import Draft, findings
from ranktool.commands.report.item_table import item_table
from ranktool.commands.report.judgement import Judgement, judgement_of
from ranktool.commands.report.leaders import leading_items
from ranktool.commands.report.methods import methods
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page, lists_table
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.running import run_analyses
from ranktool.commands.report.source import Sources, read_sources
from ranktool.commands.report.verdicts import verdicts
from ranktool.messages.spelling import as_called
from ranktool.messages.wording import counted
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ListsDraft(Draft):
    sources: Sources
    judged: Judgement

    def page(self, title: str, notes: Sequence[str], warnings: Sequence[str]) -> Page:
        sources, parts, judged, rankings = (
            self.sources,
            self.parts,
            self.judged,
            self.sources.rankings,
        )
        drawn, of_pictures = pictures.drawn(pictures.for_lists(judged, parts), parts)
        paragraph, references = methods(sources, parts, self.options)
        order = parts.tables.get("bootstrap")
        shortlist = {*self.shortlist["item"]} or None
        return Page(
            title=title,
            subject=f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}",
            headline=headline.headline(judged, parts.summary_of("groups")),
            own_cautions=list(headline.cautions(judged, sources)),
            leaders=leading_items(order, shortlist, {*sources.compared.items}) if order else None,
            verdicts=self.verdicts,
            pictures=drawn,
            parts=parts,
            notes=notes,
            lists=lists_table(sources.inspected.columns),
            warnings=[*warnings, *of_pictures],
            left_out=_left_out(sources, parts),
            items=item_table(sources, parts, judged),
            methods=paragraph,
            references=references,
            command=sources.for_null.command("report", self.own_options),
        )


def run(data: Data, options: ReportOptions, inputs: Inputs, replicator: Replicator) -> ListsDraft:
    sources = read_sources(data, options, inputs)
    parts = run_analyses(sources, options, replicator)
    judged = judgement_of(sources, parts)
    warnings = [*headline.dependence_warnings(judged, sources), *parts.warnings]
    return ListsDraft(
        **_answers(judged, sources, parts),
        warnings=tuple(text for text in warnings if text not in inputs.warnings),
        sources=sources,
        parts=parts,
        options=options,
    )


def pooled(drafts: list[ListsDraft]) -> list[ListsDraft]:
    for name in [name for name in drafts[0].parts.results if name in drafts[1].parts.results]:
        results = COMMANDS[name].pooled([one.parts.results[name] for one in drafts])
        for draft, result in zip(drafts, results, strict=True):
            draft.parts.add(name, result)
    return [
        replace(one, **_answers(judgement_of(one.sources, one.parts), one.sources, one.parts))
        for one in drafts
    ]


def gist(summary: Mapping[str, Any]) -> str | None:
    return null.gist(summary["null"]) if "null" in summary else None


def _answers(judged: Judgement, sources: Sources, parts: Parts) -> dict[str, Any]:
    own = findings(list(verdicts(judged, sources, parts)), parts, judged.last_depth)
    return own | {"judged": judged, "shortlist": judged.shortlist}


def _left_out(sources: Sources, parts: Parts) -> list[str]:
    titles = {analysis.name: analysis.title for analysis in ANALYSES}
    sentences = [
        f"{titles[name]} ({as_called(name)}). {why}" for name, why in parts.left_out.items()
    ]
    has_no_influence = "signal" in parts.results and "signal_influence" not in parts.tables
    if has_no_influence and len(sources.rankings.lists) > 2:
        sentences.append(
            f"What changes without each list ({as_called('signal')}). It takes a fit for each "
            "list, which is too many or too slow here."
        )
    if not sources.rankings.is_complete:
        sentences.append(
            f"Filling the gaps ({as_called('impute')}). It assumes that scores are comparable "
            "across the lists, which only you can judge. The consensus here needs no filling."
        )
    return sentences
