"""Standard output for the main table, and standard error for everything else."""

import os
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TextIO

from ranktool.errors import RanktoolError
from ranktool.write.text import printable

if TYPE_CHECKING:
    from ranktool.result import Table

_PATIENCE = 1.0  # seconds before a progress bar appears


@dataclass
class Console:
    quiet: bool = False
    _said: set[str] = field(default_factory=set)
    _started: float = field(default_factory=time.monotonic)
    _bar: Any = None

    def say(self, message: str) -> None:
        if not self.quiet:
            self._print(message)

    def remark(self, notes: Iterable[str], warnings: Iterable[str]) -> None:
        for note in notes:
            self.say(note)
        for warning in warnings:
            self._print(warning, "Warning: ", "yellow")

    def fail(self, message: str) -> None:
        self._print(message, "Error: ", "red")

    def progress(self, counted: str, done: int, total: int) -> None:
        if self.quiet or not _is_terminal(sys.stderr):
            return
        if self._bar is None and done < total and time.monotonic() - self._started > _PATIENCE:
            from ranktool.write.terminal import ProgressBar

            self._bar = ProgressBar()
        if self._bar is not None:
            self._bar.update(counted, done, total)

    def end_progress(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def table(self, table: "Table") -> None:
        self.end_progress()
        if _is_terminal(sys.stdout):
            from ranktool.write.terminal import show_table

            show_table(table)
        else:
            _pipe(table)

    def _print(self, message: str, prefix: str = "", colour: str = "") -> None:
        """Each message once."""
        if message in self._said or sys.stderr is None:
            return
        self._said.add(message)
        self.end_progress()
        if _is_terminal(sys.stderr):
            from ranktool.write.terminal import show_message

            show_message(prefix, colour, printable(message))
            return
        try:
            print(prefix + printable(message), file=sys.stderr, flush=True)
        except BrokenPipeError:
            _discard(sys.stderr)


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _pipe(table: "Table") -> None:
    from ranktool.write.tsv import tsv_chunks

    if sys.stdout is None:
        raise RanktoolError("Standard output is closed. Pass --out DIR to save the results.")
    try:
        for chunk in tsv_chunks(table):
            unwritten = memoryview(chunk)
            while unwritten:  # an unbuffered stream may take only a part
                unwritten = unwritten[sys.stdout.buffer.write(unwritten) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        _discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):  # `| head` has all that it wants
            raise RanktoolError(f"The table could not be written: {error.strerror}.") from error


def _discard(stream: TextIO) -> None:
    """Spare Python a second failure when it flushes the stream at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
