"""Runs the analyses that fit, so that one failure loses no other."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.report.analyses import ANALYSES, Analysis
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Source, Sources
from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_called
from ranktool.options.declaration import names_in
from ranktool.replicates import Progress, Replicator
from ranktool.result import Result, Table
from ranktool.write.images import render

_DOTS_PER_INCH = 130  # sharp on a laptop, at half the bytes of a plot for print


@dataclass(frozen=True)
class Picture:
    png: bytes
    reading: str

    @property
    def width(self) -> int:
        """In CSS pixels, of which there are 96 to the inch."""
        return int.from_bytes(self.png[16:20]) * 96 // _DOTS_PER_INCH  # from the PNG's header


@dataclass(frozen=True)
class Evidence:
    """One analysis, as the page shows it."""

    name: str
    title: str
    finding: str
    notes: tuple[str, ...]
    pictures: list[Picture]
    command: str
    files: list[str]


@dataclass
class Parts:
    results: dict[str, Result] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)  # named as the single commands' files
    evidence: list[Evidence] = field(default_factory=list)
    warnings: dict[str, str] = field(
        default_factory=dict
    )  # each with the first analysis to give it
    left_out: dict[str, str] = field(default_factory=dict)  # why, for each analysis
    failures: dict[str, str] = field(default_factory=dict)

    def warn(self, name: str, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self.warnings.setdefault(warning, name)


def run_analyses(sources: Sources, options: ReportOptions, replicator: Replicator) -> Parts:
    parts = Parts(tables={"inspect": sources.inspected.columns})
    place = {"jobs": replicator.jobs, "scheduler": replicator.scheduler}
    progress = replicator.progress
    for number, analysis in enumerate(ANALYSES, 1):
        step = f"for {analysis.name} (part {number} of {len(ANALYSES)})"
        replicator.progress = progress and partial(_show_progress, progress, step)
        if reason := analysis.why_not(sources):
            parts.left_out[analysis.name] = reason
            continue
        try:
            _add(parts, analysis, sources, options, place)
        except InputError as refusal:
            parts.left_out[analysis.name] = str(refusal).partition("\n")[0]
        except Exception as error:
            parts.failures[analysis.name] = _failure(analysis.name, error)
    return parts


def _show_progress(progress: Progress, step: str, counted: str, done: int, total: int) -> None:
    progress(f"{counted} {step}", done, total)


def _failure(name: str, error: Exception) -> str:
    if isinstance(error, RanktoolError):
        return f"{as_called(name)} failed, so the report lacks its part. It said: {error}"
    return (
        f"{as_called(name)} failed ({error!r}), so the report lacks its part. Run that by itself "
        "to see more."
    )


def _add(
    parts: Parts,
    analysis: Analysis,
    sources: Sources,
    options: ReportOptions,
    place: Mapping[str, Any],
) -> None:
    name, own = analysis.name, analysis.keywords(sources, options)
    source: Source = getattr(sources, analysis.source)
    declared = COMMANDS[name].options
    where = {key: value for key, value in place.items() if key in names_in(declared)}
    already_read = {"background": sources.background} if "background" in own else {}
    result = analysis.function(
        source.data, **{"seed": options.seed, **where, **source.keywords, **own, **already_read}
    )
    uses_categories = getattr(declared, "uses_categories", False) or "background" in own
    others = {f"{name}_{key}": table for key, table in result.checked_side_tables().items()}
    tables = {name: result.columns, **others}
    parts.results[name] = result
    parts.tables |= tables
    parts.warn(name, result.warnings)
    evidence = Evidence(
        name=name,
        title=analysis.title,
        finding=result.finding,
        notes=result.notes,
        pictures=[],
        command=source.command(name, own, categories=uses_categories),
        files=[f"report_{key}.tsv" for key in tables],
    )
    parts.evidence.append(evidence)  # first, so that a plot that fails does not lose the numbers
    evidence.pictures.extend(_pictures(analysis, result, parts))


def _pictures(analysis: Analysis, result: Result, parts: Parts) -> list[Picture]:
    if not analysis.readings:
        return []

    def draw() -> dict[str, Any]:
        figures, hidden = COMMANDS[analysis.name].draw(result), analysis.hides(result)
        return {
            name: figures[name]
            for name in analysis.readings
            if name in figures and name not in hidden
        }

    rendered = render(draw, "png", dpi=_DOTS_PER_INCH)
    parts.warn(analysis.name, rendered.warnings)
    return [Picture(png, analysis.readings[name]) for name, png in rendered.images.items()]
