"""Ends the command when a signal asks it to: with one line, and 128 plus the signal's number."""

import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from ranktool.write.signals import STOP_SIGNALS

_GRACE_SECONDS = 2.0  # to tidy up in; well within what batch systems allow before SIGKILL


class _Stopped(BaseException):
    """Unwinds the run, so that it ends its workers and removes its unfinished files."""


def until_stopped(run: Callable[[], int]) -> int:
    """The exit code of `run`, or that of the signal which stopped it."""
    stop = _Stop()
    code = 1
    try:
        stop.listen()
        code = run()
        stop.is_finished = True
    except BaseException:  # a library may have turned `_Stopped` into an error of its own
        if stop.number is None:
            raise
    return code if stop.number is None else stop.announce()


class _Stop:
    def __init__(self) -> None:
        self.number: int | None = None
        self.is_finished = False
        self._announced = threading.Lock()

    def listen(self) -> None:
        wakeup, writer = socket.socketpair()  # on Windows, signals can wake a socket but no pipe
        writer.setblocking(False)
        signal.set_wakeup_fd(writer.detach(), warn_on_full_buffer=False)
        threading.Thread(target=self._enforce, args=(wakeup,), daemon=True).start()
        for number in STOP_SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as nohup asks
                signal.signal(number, self._handle)

    def announce(self) -> int:
        """Say which signal it was, once, and return the exit code."""
        assert self.number is not None
        if self._announced.acquire(blocking=False):
            name = "Ctrl-C" if self.number == signal.SIGINT else signal.Signals(self.number).name
            clear_bar = "\r\x1b[K\x1b[?25h" if os.isatty(2) else ""  # and show the cursor again
            with suppress(OSError):
                os.write(2, f"{clear_bar}Stopped by {name}.\n".encode())
        return 128 + self.number

    def _handle(self, number: int, _: object) -> None:
        """Raise at the first signal only: `timeout` sends a second, which would stop the clean-up."""
        if self.number is None and not self.is_finished:
            self.number = number
            sys.stderr = None  # whatever fails from here on does so because of the signal
            raise _Stopped

    def _enforce(self, wakeup: socket.socket) -> None:
        """Exit after the grace period: compiled loops delay handlers, and libraries catch them."""
        while (number := wakeup.recv(1)[0]) not in STOP_SIGNALS:
            pass
        time.sleep(_GRACE_SECONDS)
        while signal.getsignal(number) != self._handle:  # held, while files are renamed
            time.sleep(_GRACE_SECONDS)
        if self.number is not None or not self.is_finished:
            self.number = self.number or number
            os._exit(self.announce())
