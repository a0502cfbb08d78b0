import numpy as np

from ranktool.commands.report.analyses import ANALYSES
from ranktool.commands.report.item_table import item_table
from ranktool.commands.report.methods import methods
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.page import Page, lists_table
from ranktool.commands.report.parts import Parts, run_analyses
from ranktool.commands.report.result import Report
from ranktool.commands.report.source import Sources, read_sources
from ranktool.commands.report.verdicts import Verdict, verdicts
from ranktool.messages.spelling import as_called
from ranktool.messages.wording import counted
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Table


def run(data: Data, options: ReportOptions, inputs: Inputs, replicator: Replicator) -> Report:
    sources = read_sources(data, options, inputs)
    parts = run_analyses(sources, options, replicator)
    answers, rankings = verdicts(sources, parts), sources.rankings
    paragraph, references = methods(sources, parts, options)
    own = {
        option.name: getattr(options, option.name)
        for option in options.given({"title", "permutations", "resamples", "background"})
    }
    warnings = [
        f"From {name}: {text}"
        for text, name in parts.warnings.items()
        if text not in inputs.warnings
    ]
    page = Page(
        title=options.title,
        subject=f"{counted(len(rankings.lists), 'list')} of {counted(rankings.total, 'item')}",
        failures=list(parts.failures.values()),
        verdicts=answers,
        notes=inputs.notes,
        lists=lists_table(sources.inspected.columns),
        warnings=[*inputs.warnings, *warnings],
        evidence=parts.evidence,
        left_out=_left_out(sources, parts),
        items=item_table(sources, parts),
        methods=paragraph,
        references=references,
        command=sources.for_null.command("report", own),
    )
    return Report(
        columns=_verdict_table(answers),
        summary={
            **{name: result.summary for name, result in parts.results.items()},
            "left_out": parts.left_out,
            "failed": list(parts.failures),
        },
        finding=" ".join(f"{verdict.question} {verdict.answer}" for verdict in answers),
        warnings=tuple(warnings),
        failures=tuple(page.failures),
        html=page.html(),
        analyses=parts.tables,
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
