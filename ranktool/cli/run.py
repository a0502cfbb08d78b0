"""One run of a command from the shell: the output contract, written once."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ranktool.commands.shared.execution import execute
from ranktool.errors import InputError, RanktoolWarning
from ranktool.messages.spelling import as_typed, for_the_shell
from ranktool.options.analysis import ExportOptions
from ranktool.options.running import OutputOptions, SeedOptions
from ranktool.read import Inputs
from ranktool.result import Result
from ranktool.write import folder
from ranktool.write.console import Console, Meter
from ranktool.write.tsv import TableFile, table_files

_MOST_FILES_NAMED = 12


@dataclass
class Run:
    """One run. Even from Python's `rerun` it names flags, as its options came from a shell."""

    command: str
    arguments: list[str]
    options: SeedOptions
    output: OutputOptions
    moved: dict[str, str] = field(default_factory=dict)  # where the paths lead, in a rerun

    def __post_init__(self) -> None:
        self._console = Console(self.output.quiet)
        self._inputs = Inputs(hashed=self.output.out is not None, moved=self.moved)

    def perform(self) -> Result:
        """Compute the result, print or save it, and say what was found."""
        out = None if self.output.out is None else folder.writable(self.output.out)
        options = self.options
        is_several = (
            isinstance(options, ExportOptions) and options.export == "rnk" and options.has_sets
        )
        if is_several and not out:
            raise InputError(
                f"A .rnk file holds one consensus, and there is one for each set. Pass "
                f"{as_typed(out='DIR')} to save them all."
            )
        with self._watched() as meter:
            result = self._compute(meter)
            assert result.origin
            result, names = result.origin.save(result, self.output) if out else (result, [])
        self._console.remark(result.notes, result.warnings)
        is_only_for_news = options.gives_news and self.output.quiet
        if not out and result.exported:
            self._console.text(*result.exported.values())
        elif not out and (not is_only_for_news or len(result.columns["item"])):
            self._console.table(result.columns)
        if not self.output.quiet or (is_only_for_news and result.summary["changed"]):
            self._console.conclude(result.finding)
        if len(names) > _MOST_FILES_NAMED:
            names = [names[0], f"and {len(names) - 1} more files"]
        if out:
            self._console.say(f"Saved in {out}: {', '.join(names)}.")
        for failure in result.failures:
            self._console.fail(failure)
        return result

    def tables(self) -> dict[str, TableFile]:
        """Compute the tables that the run would save, by file name."""
        with self._watched() as meter:
            return table_files(self.command, self._compute(meter))

    @contextmanager
    def _watched(self) -> Iterator[Meter]:
        """Tell the user at once of progress and of trouble with the workers."""
        show_other = warnings.showwarning

        def show(message: Warning | str, *details: Any, **further: Any) -> None:
            if isinstance(message, RanktoolWarning):
                self._console.remark((), [str(message)])
            else:
                show_other(message, *details, **further)

        with (
            for_the_shell(),
            warnings.catch_warnings(action="always", category=RanktoolWarning),
            self._console.progress(unless=self._awaits_input) as meter,
        ):
            warnings.showwarning = show
            yield meter

    def _awaits_input(self) -> bool:
        """Whether the input is still being typed or piped, in which case no progress is shown."""
        return "-" in self.arguments and all(read.path != "-" for read in self._inputs.records)

    def _compute(self, meter: Meter) -> Result:
        def progress(counted: str, done: int, total: int) -> None:
            if 0 < done < total:  # let the user see how the input was read before a long wait
                self._console.remark(self._inputs.notes, self._inputs.warnings)
            meter.count(counted, done, total)

        return execute(self.command, self.arguments, self.options, self._inputs, progress)
