"""Runs the analyses that fit, so that one failure loses no other."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.report.analyses import ANALYSES, Analysis
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Source, Sources
from ranktool.engine.signal.reuse import reusing_fits
from ranktool.errors import InputError, RanktoolError
from ranktool.messages.remark import Remark, without_advice
from ranktool.messages.spelling import as_called
from ranktool.read import Inputs
from ranktool.replicates import Progress, Replicator
from ranktool.result import Result, Table

# The analysis whose answer the report gives on a topic. What any other says of it is left out.
_ANSWERED_BY = {"chance": "null", "camps": "groups", "copies": "signal"}
_WITH_THE_CONSENSUS = ("bootstrap", "signal")  # the others' orders are not the report's


@dataclass
class Parts:
    inspected: Table
    results: dict[str, Any] = field(default_factory=dict)  # each command's own kind of `Result`
    side_tables: dict[str, Mapping[str, Table]] = field(default_factory=dict)
    commands: dict[str, str] = field(default_factory=dict)  # that reproduce each
    left_out: dict[str, str] = field(default_factory=dict)  # why, for each analysis
    failures: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, result: Result) -> None:
        self.side_tables[name], self.results[name] = result.checked_side_tables(), result

    def summary_of(self, name: str) -> Mapping[str, Any]:
        """Empty if the analysis did not run."""
        return self.results[name].summary if name in self.results else {}

    def tables_of(self, name: str) -> dict[str, Table]:
        """Named as the single command's files."""
        others = {f"{name}_{key}": table for key, table in self.side_tables[name].items()}
        return {name: self.results[name].columns, **others}

    @property
    def tables(self) -> dict[str, Table]:
        own = (pair for name in self.results for pair in self.tables_of(name).items())
        return {"inspect": self.inspected, **dict(own)}

    @property
    def warnings(self) -> list[Remark]:
        """Each once, without its advice, and only where the report has no answer of its own."""
        kept = (
            warning
            for name, result in self.results.items()
            for warning in map(without_advice, result.warnings)
            if _ANSWERED_BY.get(warning.topic or "") not in self.results
            and (warning.topic != "order" or name in _WITH_THE_CONSENSUS)
        )
        return list(dict.fromkeys(kept))

    def fail(self, name: str, error: Exception) -> None:
        if isinstance(error, RanktoolError):
            text = f"{as_called(name)} failed, so the report lacks its part. It said: {error}"
        else:
            text = (
                f"{as_called(name)} failed ({error!r}), so the report lacks its part. Run that by "
                "itself to see more."
            )
        self.failures[name] = text


@reusing_fits()
def run_analyses(sources: Sources, options: ReportOptions, replicator: Replicator) -> Parts:
    parts, progress = Parts(sources.inspected.columns), replicator.progress
    for number, analysis in enumerate(ANALYSES, 1):
        step = f"for {analysis.name} (part {number} of {len(ANALYSES)})"
        replicator.progress = progress and partial(_show_progress, progress, step)
        if reason := analysis.why_not(sources):
            parts.left_out[analysis.name] = reason
            continue
        try:
            _add(parts, analysis, sources, options, replicator)
        except InputError as refusal:
            parts.left_out[analysis.name] = str(refusal).partition("\n")[0]
        except Exception as error:
            parts.fail(analysis.name, error)
    replicator.progress = progress
    return parts


def _show_progress(progress: Progress, step: str, counted: str, done: int, total: int) -> None:
    progress(f"{counted} {step}", done, total)


def _add(
    parts: Parts,
    analysis: Analysis,
    sources: Sources,
    options: ReportOptions,
    replicator: Replicator,
) -> None:
    command, own = COMMANDS[analysis.name], analysis.keywords(sources, options)
    source: Source = getattr(sources, analysis.source)
    keywords = {"seed": options.seed, **source.keywords, **own}
    keywords |= {"background": sources.background} if "background" in own else {}
    keywords.pop("known", None)  # the lists have their groups by now
    inputs, earlier = Inputs(), filter(None, [parts.results.get(analysis.builds_on)])
    result = command.run(source.data, command.options(**keywords), inputs, replicator, *earlier)
    result.check_numbers()
    parts.add(command.name, replace(result, warnings=(*inputs.warnings, *result.warnings)))
    uses_categories = getattr(command.options, "uses_categories", False)
    uses_categories |= "background" in own or "known" in own
    parts.commands[command.name] = source.command(command.name, own, categories=uses_categories)
