"""One run of a command from the shell: the output contract, written once."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.execution import execute
from ranktool.errors import InputError
from ranktool.manifest.writing import Manifest
from ranktool.options.output import OutputOptions
from ranktool.options.running import SeedOptions
from ranktool.read.inputs import Inputs
from ranktool.result import Result
from ranktool.write import files, folder
from ranktool.write.console import Console


@dataclass
class Run:
    command: str
    arguments: list[str]
    options: SeedOptions
    output: OutputOptions
    moved: dict[str, str] = field(default_factory=dict)  # where the paths lead, in a rerun

    def __post_init__(self) -> None:
        self._console = Console(self.output.quiet)
        self._inputs = Inputs(hashed=self.output.out is not None, moved=self.moved)
        self._started = datetime.now(UTC)

    def perform(self) -> None:
        if self.output.out is None:
            result = self.compute()
            self._console.remark(result.notes, result.warnings)
            self._console.table(result.columns)
            self._console.say(result.finding)
            return
        if not self.output.out:  # as from an unset shell variable
            raise InputError("--out is empty. Name a folder, or '.' for this one.")
        out = Path(self.output.out)
        folder.check_writable(out)
        result, names = self._save(self.compute(), out)
        self._console.remark(result.notes, result.warnings)
        self._console.say(result.finding)
        self._console.say(f"Saved in {out}: {', '.join(names)}.")

    def compute(self) -> Result:
        command = COMMANDS[self.command]
        try:
            return execute(command, self.arguments, self.options, self._inputs, self._progress)
        finally:
            self._console.end_progress()

    def _progress(self, counted: str, done: int, total: int) -> None:
        if done < total:  # let the user see how the input was read before a long wait
            self._console.remark(self._inputs.notes, self._inputs.warnings)
        self._console.progress(counted, done, total)

    def _save(self, result: Result, out: Path) -> tuple[Result, list[str]]:
        plots, warnings = files.plot_files(
            self.command, lambda: COMMANDS[self.command].draw(result), self.output.plot_format
        )
        result = replace(result, warnings=(*result.warnings, *warnings))
        manifest = Manifest(
            command=self.command,
            arguments=self.arguments,
            options=self.options,
            plot_format=self.output.plot_format,
            inputs=self._inputs.records,
            result=result,
            folder=out,
            started=self._started,
        )
        every = chain(files.table_files(self.command, result), plots)
        locations = [each.location for each in self._inputs.records]
        locations = ["/dev/stdin" if each == "-" else each for each in locations]
        return result, folder.publish(out, self.command, every, manifest.encode, locations)
