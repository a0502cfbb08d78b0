"""Standard output for the main table, and standard error for messages and progress."""

import os
import re
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, TextIO

from ranktool.errors import RanktoolError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import printable

if TYPE_CHECKING:
    import rich.console

    from ranktool.result import Table

# A terminal gets a bar. A log gets a line after 10 s, and then each time that the run's age has
# doubled, but at least every five minutes.
_PATIENCE, _REDRAW_SECONDS = 1.0, 0.2
_LOG_PATIENCE, _LONGEST_SILENCE = 10.0, 300.0


@dataclass
class Console:
    quiet: bool = False
    _said: set[str] = field(default_factory=set)

    def say(self, message: str) -> None:
        if not self.quiet:
            self._print(message)

    def conclude(self, finding: str) -> None:
        """Print a finding, even if quiet. Its line breaks are our own: names have none by now."""
        for line in finding.split("\n"):
            self._said.discard(line)
            self._print(line)

    def remark(self, notes: Iterable[str], warnings: Iterable[str]) -> None:
        for note in notes:
            self.say(note)
        for warning in warnings:
            self._print(warning, "Warning: ", "yellow")

    def fail(self, message: str, *tries: str) -> None:
        """`tries` are lines to copy from, so they are never wrapped."""
        self._print(message, "Error: ", "red")
        for line in tries:
            _to_stderr(printable(line) + "\n")

    @contextmanager
    def progress(self, unless: Callable[[], bool]) -> Iterator["Meter"]:
        """Show the meter while the block runs, if that takes long."""
        meter = Meter(self, unless)
        if self.quiet:
            yield meter
            return
        meter.start()
        try:
            yield meter
        finally:
            meter.finished.set()
            meter.join()

    def table(self, table: "Table") -> None:
        if _is_terminal(sys.stdout):
            from ranktool.write.terminal import show_table

            show_table(table)
        else:
            from ranktool.write.tsv import tsv_chunks

            _pipe(tsv_chunks(table))

    def text(self, text: str) -> None:
        """Print a file's text in place of the table."""
        if _is_terminal(sys.stdout):
            text = re.sub(r"[^\t\n]+", lambda cell: printable(cell[0]), text)
        _pipe([text.encode(errors="backslashreplace")])

    @cached_property
    def screen(self) -> "rich.console.Console":
        """Messages share it with the progress bar, and so appear above that."""
        import rich.console

        return rich.console.Console(stderr=True, force_terminal=_is_terminal(sys.stderr))

    def _print(self, message: str, prefix: str = "", colour: str = "") -> None:
        """Print each message that has not been printed yet."""
        if message in self._said:
            return
        self._said.add(message)
        if _is_terminal(sys.stderr):
            from rich.text import Text

            self.screen.print(Text.assemble((prefix, colour), printable(message)))
        else:
            _to_stderr(prefix + printable(message) + "\n")


def _to_stderr(text: str) -> None:
    """Write to standard error, ignoring a closed or full log so that the results survive."""
    if (stream := sys.stderr) is not None:
        try:
            stream.write(text)
            stream.flush()
        except OSError:
            _discard(stream)


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _pipe(chunks: Iterable[bytes]) -> None:
    if sys.stdout is None:
        raise RanktoolError(
            f"Standard output is closed. Pass {as_typed(out='DIR')} to save the results."
        )
    try:
        for chunk in chunks:
            unwritten = memoryview(chunk)
            while unwritten:  # an unbuffered stream may take only a part
                unwritten = unwritten[sys.stdout.buffer.write(unwritten) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        _discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):  # `| head` has all that it wants
            raise RanktoolError(f"The table could not be written: {error.strerror}.") from error


def _discard(stream: TextIO) -> None:
    """Point the stream at the null device, so that the flush at exit cannot fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class Meter(threading.Thread):
    """Shows the count from a thread of its own, so that one long step is not silent."""

    def __init__(self, console: Console, unless: Callable[[], bool]) -> None:
        super().__init__(daemon=True)
        self._console, self._unless = console, unless
        self._latest = ("", 0, 0)  # one value, as another thread sets it
        self.finished = threading.Event()

    def count(self, counted: str, done: int, total: int) -> None:
        self._latest = (counted, done, total)

    def run(self) -> None:
        started, next_line = time.monotonic(), _LOG_PATIENCE
        while not self.finished.wait(_PATIENCE) and self._unless():
            pass
        if self.finished.is_set():
            return
        from rich.progress import BarColumn, Progress

        screen = self._console.screen
        bar = Progress(
            BarColumn(20),
            "{task.description}",
            console=screen,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
            disable=not screen.is_interactive,
        )
        step, task = None, bar.add_task("Working")
        with bar:
            while not self.finished.wait(_REDRAW_SECONDS):
                counted, done, total = self._latest
                last_step, step = step, (counted, total) if done < total else ()
                if step != last_step:
                    bar.remove_task(task)
                    task = bar.add_task("Working", total=total if step else None, completed=done)
                age, left = time.monotonic() - started, bar.tasks[0].time_remaining
                count = f": {done:,}/{total:,} {counted}" if step else ""
                wait = f"about {_duration(left)} left" if left else f"{_duration(age)} so far"
                line = f"Working{count}, {wait}."
                bar.update(task, completed=done, description=line)
                if bar.disable and age >= next_line:
                    self._console.say(line)
                    next_line = age + min(age, _LONGEST_SILENCE)


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
