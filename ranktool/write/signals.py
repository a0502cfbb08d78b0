"""The signals that ask a run to stop, and holding them off for a moment."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# Ctrl-C; kill, timeout and scancel; a closed terminal; batch systems' limits; and Ctrl-Break.
_NAMES = "SIGINT", "SIGTERM", "SIGHUP", "SIGXCPU", "SIGUSR1", "SIGUSR2", "SIGBREAK"
STOP_SIGNALS = tuple(signal.Signals[name] for name in _NAMES if hasattr(signal, name))


@contextmanager
def signals_held() -> Iterator[None]:
    """Let the block finish before any of them takes effect."""
    is_main = threading.current_thread() is threading.main_thread()  # no other may set a handler
    held: list[int] = []
    handlers = {}
    try:
        for number in STOP_SIGNALS if is_main else ():
            if (handler := signal.getsignal(number)) is not None:  # None: set outside Python
                handlers[number] = handler
                signal.signal(number, lambda received, _: held.append(received))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in held:
            signal.raise_signal(received)
