from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.null import run as null
from ranktool.commands.report.analyses import ANALYSES
from ranktool.commands.report.item_table import item_table
from ranktool.commands.report.methods import methods
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.overview import overview
from ranktool.commands.report.page import Page, lists_table
from ranktool.commands.report.parts import Parts, evidence_of, run_analyses
from ranktool.commands.report.result import Report
from ranktool.commands.report.source import Sources, read_sources
from ranktool.commands.report.verdicts import Verdict, verdicts
from ranktool.commands.sets.files import suffixes
from ranktool.commands.sets.result import SetsResult
from ranktool.messages.spelling import as_called
from ranktool.messages.wording import counted
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Draft(Result):
    """The analyses and verdicts of one set of lists, before any page is drawn."""

    sources: Sources
    parts: Parts
    options: ReportOptions

    def check_numbers(self) -> None:
        """Does nothing: each analysis has checked its own numbers."""

    def checked_side_tables(self) -> Mapping[str, Table]:
        return self.parts.tables


def run(data: Data, options: ReportOptions, inputs: Inputs, replicator: Replicator) -> Draft:
    sources = read_sources(data, options, inputs)
    parts = run_analyses(sources, options, replicator)
    warnings = _own_warnings(parts, inputs.warnings)
    return Draft(
        **_answers(sources, parts), warnings=warnings, sources=sources, parts=parts, options=options
    )


def pooled(drafts: list[Draft]) -> list[Draft]:
    for name in [name for name in drafts[0].parts.results if name in drafts[1].parts.results]:
        results = COMMANDS[name].pooled([one.parts.results[name] for one in drafts])
        for draft, result in zip(drafts, results, strict=True):
            draft.parts.add(name, result)
    return [replace(one, **_answers(one.sources, one.parts)) for one in drafts]


def gist(summary: Mapping[str, Any]) -> str | None:
    return null.gist(summary["null"]) if "null" in summary else None


def finished(result: Draft | SetsResult[Draft]) -> Report:
    """With several sets, the page has a row for each, and leads to a page for each that is drawn."""
    tables, summary = result.checked_side_tables(), dict(result.summary)
    if isinstance(result, Draft):
        page = _page(result, result.options.title, result.notes, result.warnings)
        html, pages = page.html(), dict[str, str]()
        warnings, failures = page.warnings, page.failures
        summary["failed"] = list(result.parts.failures)
    else:
        html, pages, drawing_failures = _pages_of_sets(result)
        warnings, failures = [*result.warnings], [*result.failures, *drawing_failures]
    return Report(
        columns=result.columns,
        summary=summary,
        finding=result.finding,
        notes=result.notes,
        warnings=tuple(warnings),
        failures=tuple(failures),
        resolved=result.resolved,
        html=html,
        pages=pages,
        analyses=tables,
    )


def _answers(sources: Sources, parts: Parts) -> dict[str, Any]:
    answers = verdicts(sources, parts)
    return {
        "columns": _verdict_table(answers),
        "summary": {
            **{name: result.summary for name, result in parts.results.items()},
            "left_out": parts.left_out,
            "failed": list(parts.failures),
        },
        "finding": " ".join(f"{verdict.question} {verdict.answer}" for verdict in answers),
        "failures": tuple(parts.failures.values()),
    }


def _own_warnings(parts: Parts, said: Container[str]) -> tuple[str, ...]:
    own = ((text, f"From {name}: {text}") for text, name in parts.warnings.items())
    return tuple(named for text, named in own if text not in said and named not in said)


def _pages_of_sets(result: SetsResult[Draft]) -> tuple[str, dict[str, str], list[str]]:
    """The first page, the others by file name, and any failure to draw."""
    files = {name: f"report_{suffix}.html" for name, suffix in suffixes(result.drawn).items()}
    title = next((one.options.title for one in result.drawn.values()), ReportOptions.title)
    pages, failures = {}, []
    for name, draft in result.drawn.items():
        page = _page(
            draft,
            f"{title}: {name}",
            (*result.shared_notes, *draft.notes),
            (*result.shared_warnings, *draft.warnings),
        )
        pages[files[name]] = page.html()
        failures += [f"{name}: {text}" for text in page.failures if text not in draft.failures]
    return overview(title, result, files), pages, failures


def _page(draft: Draft, title: str, notes: Sequence[str], warnings: Sequence[str]) -> Page:
    sources, parts, options = draft.sources, draft.parts, draft.options
    answers, evidence, rankings = verdicts(sources, parts), evidence_of(parts), sources.rankings
    paragraph, references = methods(sources, parts, options)
    own = {
        option.name: getattr(options, option.name)
        for option in options.given({"title", "permutations", "resamples", "background", "known"})
    }
    return Page(
        title=title,
        subject=f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}",
        failures=list(parts.failures.values()),
        verdicts=answers,
        notes=list(notes),
        lists=lists_table(sources.inspected.columns),
        warnings=[*warnings, *_own_warnings(parts, warnings)],
        evidence=evidence,
        left_out=_left_out(sources, parts),
        items=item_table(sources, parts),
        methods=paragraph,
        references=references,
        command=sources.for_null.command("report", own),
    )


def _left_out(sources: Sources, parts: Parts) -> list[str]:
    titles = {analysis.name: analysis.title for analysis in ANALYSES}
    sentences = [
        f"{titles[name]} ({as_called(name)}). {why}" for name, why in parts.left_out.items()
    ]
    if (
        len(sources.rankings.lists) > 2
        and "signal" in parts.results
        and "signal_influence" not in parts.tables
    ):
        sentences.append(
            f"What changes without each list ({as_called('signal', influence=True)}). It takes a "
            "fit for each list, which is too many or too slow here."
        )
    if not sources.rankings.is_complete:
        sentences.append(
            f"Filling the gaps ({as_called('impute')}). It assumes that scores are comparable "
            "across the lists, which only you can judge. The consensus here needs no filling."
        )
    return sentences


def _verdict_table(answers: list[Verdict]) -> Table:
    rows = [(one.question, one.answer, " ".join(one.reasons), one.analysis) for one in answers]
    return dict(
        zip(("question", "answer", "reason", "analysis"), np.array(rows, object).T, strict=True)
    )
