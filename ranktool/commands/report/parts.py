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
    inspected: Table
    results: dict[str, Result] = field(default_factory=dict)
    side_tables: dict[str, Mapping[str, Table]] = field(default_factory=dict)
    commands: dict[str, str] = field(default_factory=dict)  # that reproduce each
    # Each with the first analysis to give it.
    warnings: dict[str, str] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)  # why, for each analysis
    failures: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, result: Result) -> None:
        self.side_tables[name], self.results[name] = result.checked_side_tables(), result
        self.warn(name, result.warnings)

    def tables_of(self, name: str) -> dict[str, Table]:
        """Named as the single command's files."""
        others = {f"{name}_{key}": table for key, table in self.side_tables[name].items()}
        return {name: self.results[name].columns, **others}

    @property
    def tables(self) -> dict[str, Table]:
        own = (pair for name in self.results for pair in self.tables_of(name).items())
        return {"inspect": self.inspected, **dict(own)}

    def warn(self, name: str, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self.warnings.setdefault(warning, name)


def run_analyses(sources: Sources, options: ReportOptions, replicator: Replicator) -> Parts:
    parts = Parts(sources.inspected.columns)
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
    keywords = {"seed": options.seed, **where, **source.keywords, **own}
    keywords |= {"background": sources.background} if "background" in own else {}
    keywords.pop("known", None)  # the lists have their groups by now
    parts.add(name, analysis.function(source.data, **keywords))
    uses_categories = getattr(declared, "uses_categories", False) or bool(
        {"background", "known"} & {*own}
    )
    parts.commands[name] = source.command(name, own, categories=uses_categories)


def evidence_of(parts: Parts, analyses: Iterable[Analysis]) -> list[Evidence]:
    """Each analysis with its pictures. A plot that fails is a failure, and loses no numbers."""
    evidence = []
    for analysis in (one for one in analyses if one.name in parts.results):
        name, result, pictures = analysis.name, parts.results[analysis.name], []
        try:
            pictures = _pictures(analysis, result, parts)
        except Exception as error:
            parts.failures[name] = _failure(name, error)
        files = [f"report_{key}.tsv" for key in parts.tables_of(name)]
        evidence.append(
            Evidence(
                name,
                analysis.title,
                result.finding,
                result.notes,
                pictures,
                parts.commands[name],
                files,
            )
        )
    return evidence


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
