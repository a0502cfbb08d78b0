"""How far a long run has come, and how long it will take."""

import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

# A terminal gets a bar. A log gets a line after 10 s, and then each time that the run's age has
# doubled, but at least every five minutes.
_PATIENCE, _REDRAW_SECONDS = 1.0, 0.2
_LOG_PATIENCE, _LONGEST_SILENCE = 10.0, 300.0


class Meter(threading.Thread):
    """Shows the count from a thread of its own, so that one long step is not silent."""

    def __init__(
        self,
        screen: Callable[[], "Console"],
        log: Callable[[str], None],
        unless: Callable[[], bool],
    ) -> None:
        super().__init__(daemon=True)
        self._screen, self._log, self._unless = screen, log, unless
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

        screen = self._screen()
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
                    self._log(line)
                    next_line = age + min(age, _LONGEST_SILENCE)


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
