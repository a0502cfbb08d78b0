"""One run of a command from the shell: the output contract, written once."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from importlib.util import find_spec
from pathlib import Path

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.execution import execute
from ranktool.errors import InputError
from ranktool.manifest.writing import Manifest
from ranktool.options.output import OutputOptions
from ranktool.options.running import SeedOptions
from ranktool.read.inputs import Inputs
from ranktool.result import Result
from ranktool.spelling import as_called
from ranktool.write import files, folder
from ranktool.write.console import Console
from ranktool.write.images import Rendered, render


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

    def perform(self) -> Result:
        """Compute the result, print or save it, and say what was found."""
        if self.output.out is None:
            result = self.compute()
            self._console.remark(result.notes, result.warnings)
            self._console.table(result.columns)
            self._console.say(result.finding)
        else:
            if not self.output.out:  # as from an unset shell variable
                raise InputError("--out is empty. Name a folder, or '.' for this one.")
            out = Path(self.output.out)
            folder.check_writable(out)
            result, names = self._save(self.compute(), out)
            self._console.remark(result.notes, result.warnings)
            self._console.say(result.finding)
            self._console.say(f"Saved in {out}: {', '.join(names)}.")
        for failure in result.failures:
            self._console.fail(failure)
        return result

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

    def _plots(self, result: Result) -> Rendered:
        """None for a command whose folder has no `plot.py`."""
        if self.output.plot_format == "none":
            return Rendered({}, [])
        if find_spec(f"ranktool.commands.{self.command}.plot") is None:
            return Rendered({}, self.output.ignored({"plot_format"}, by=as_called(self.command)))
        return render(lambda: COMMANDS[self.command].draw(result), self.output.plot_format)

    def _save(self, result: Result, out: Path) -> tuple[Result, list[str]]:
        plots = self._plots(result)
        every = [
            *files.document_files(result),
            *files.table_files(self.command, result),
            *files.image_files(self.command, plots.images, self.output.plot_format),
        ]
        result = replace(result, warnings=(*result.warnings, *plots.warnings))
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
        locations = [each.location for each in self._inputs.records]
        locations = ["/dev/stdin" if each == "-" else each for each in locations]
        return result, folder.publish(out, self.command, every, manifest.encode, locations)
