"""Runs a command, and draws and saves its result, for the shell and for Python alike."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from typing import TYPE_CHECKING, Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.shared.export import exported
from ranktool.commands.shared.one_set import analysed, with_remarks
from ranktool.commands.shared.sets.result import SetsResult, figures_of
from ranktool.commands.shared.sets.running import run_sets
from ranktool.messages.wording import counted, examples
from ranktool.options.analysis import AnalysisOptions, ExportOptions
from ranktool.options.running import OutputOptions, SeedOptions, WorkerOptions
from ranktool.read import Inputs, paths_of
from ranktool.replicates import Progress, Replicator
from ranktool.result import Result
from ranktool.write import folder
from ranktool.write.images import render, styled
from ranktool.write.manifest import Record
from ranktool.write.tsv import file_name, table_files

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def execute(
    name: str, data: Any, given: SeedOptions, inputs: Inputs, progress: Progress | None
) -> Result:
    """The command's result, with what the reader had to say, and with its origin."""
    command, started = COMMANDS[name], datetime.now(UTC)
    # Options travel to the workers; a Client cannot.
    options = replace(given, scheduler=None) if isinstance(given, WorkerOptions) else given
    with Replicator.of(given, progress) as replicator:
        if isinstance(options, AnalysisOptions) and options.has_sets:
            result = run_sets(command, data, options, inputs, replicator)
        else:
            result = analysed(command, data, options, inputs, replicator)
    result = with_remarks(result, inputs)
    if isinstance(options, ExportOptions) and options.export:
        result = replace(result, exported=exported(command, result, options))
    result = command.finished(result, data, options, inputs)
    return replace(result, origin=Origin(name, paths_of(data), given, inputs.records, started))


class Origin(Record):
    """How a result was made, and so how it is drawn and saved."""

    def figures(self, result: Result) -> dict[str, "Figure"]:
        with styled():
            return dict(figures_of(COMMANDS[self.command], result))

    def save(self, result: Result, output: OutputOptions) -> tuple[Result, list[str]]:
        """The result with any remarks on its saving, and the names of the files."""
        out, kind = folder.writable(output.out), output.plot_format
        images, warnings = result.pngs() if kind == "png" else {}, list[str]()
        if not images and kind != "none":
            images, warnings = render(lambda: figures_of(COMMANDS[self.command], result), kind)
        texts, tables = {**result.documents(), **result.exported}, table_files(self.command, result)
        every = [
            *((name, [text.encode(errors="backslashreplace")]) for name, text in texts.items()),
            *((name, table.chunks()) for name, table in tables.items()),
            *((file_name(self.command, name, kind), [own]) for name, own in images.items()),
        ]
        notes = result.notes
        if images and isinstance(result, SetsResult) and len(result.drawn) < len(result.sets):
            notes += (
                f"Of {counted(len(result.sets), 'set')}, only the first were drawn: "
                f"{examples(result.drawn, 4)}. The tables hold them all.",
            )
        result = replace(result, notes=notes, warnings=(*result.warnings, *warnings))
        manifest = partial(self.encode, result, out, kind)
        locations = ["/dev/stdin" if read.path == "-" else read.location for read in self.inputs]
        names, trouble = folder.publish(out, self.command, every, manifest, locations)
        return replace(result, warnings=(*result.warnings, *trouble)), names
