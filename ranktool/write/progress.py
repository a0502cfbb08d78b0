"""How far a long run has come, and how long it will take."""

import threading
import time
from collections import deque
from collections.abc import Callable

_BAR_WIDTH = 20
_SAMPLE_SECONDS, _SAMPLES = 0.5, 60  # the pace is that of the last half minute or more

# A terminal's line is redrawn. A log gets a line after 10 s, and then each time that the run's
# age has doubled, but at least every five minutes.
_TERMINAL_PATIENCE, _REDRAW_SECONDS = 1.0, 0.2
_LOG_PATIENCE, _LONGEST_SILENCE = 10.0, 300.0


class Meter:
    """The count of the replicates now running, and its recent history."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._started = clock, clock()
        self._samples: deque[tuple[float, int]] = deque(maxlen=_SAMPLES)
        self._latest = ("", 0, 0, self._started)  # one value, as another thread reads it

    @property
    def elapsed(self) -> float:
        return self._clock() - self._started

    def count(self, counted: str, done: int, total: int) -> None:
        now = self._clock()
        if done == 0 or not self._samples:
            self._samples = deque([(now, done)], _SAMPLES)
        elif now - self._samples[-1][0] >= _SAMPLE_SECONDS:
            self._samples.append((now, done))
        self._latest = (counted, done, total, now)

    def line(self, *, with_bar: bool) -> str:
        """The progress line: the time left for counted work, and else the time spent."""
        counted, done, total, counted_at = self._latest
        so_far = f"{_duration(self.elapsed)} so far"
        if done >= total:
            return f"Working, {so_far}."
        filled = _BAR_WIDTH * done // total
        lead = f"[{'#' * filled:.<{_BAR_WIDTH}}]" if with_bar else "Working:"
        since, done_then = self._samples[0]
        if done <= done_then:
            return f"{lead} {done:,}/{total:,} {counted}, {so_far}."
        left = (counted_at - since) / (done - done_then) * (total - done)
        return f"{lead} {done:,}/{total:,} {counted}, about {_duration(left)} left."


class Ticker:
    """Shows a meter's line from a thread of its own, so that one long step is not silent."""

    def __init__(self, meter: Meter, show: Callable[[str], None], *, on_terminal: bool) -> None:
        self._meter, self._show, self._on_terminal = meter, show, on_terminal
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._tick, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        self._thread.join()

    def _tick(self) -> None:
        pause = _TERMINAL_PATIENCE if self._on_terminal else _LOG_PATIENCE
        while not self._stopped.wait(pause):
            self._show(self._meter.line(with_bar=self._on_terminal))
            in_log = min(self._meter.elapsed, _LONGEST_SILENCE)
            pause = _REDRAW_SECONDS if self._on_terminal else in_log


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
