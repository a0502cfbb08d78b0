"""The entry point: signals, errors and exit codes."""

import gc
import os
import signal
import sys
import traceback
from collections.abc import Sequence

from ranktool.errors import InputError, RanktoolError
from ranktool.spelling import for_the_shell
from ranktool.write.console import Console

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main() -> None:
    # Parallel work goes to processes, and BLAS threads on top of them would only compete.
    for name in "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
        os.environ.setdefault(name, "1")
    os.environ.pop("MPLBACKEND", None)  # nothing is shown, and a stale value stops matplotlib
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that we tidy up
    gc.set_threshold(100_000)  # imports and a million names make no garbage worth the search
    code = exit_code(sys.argv[1:])
    gc.freeze()  # nor is there any need to tidy up for the exit
    sys.exit(code)


def exit_code(arguments: Sequence[str]) -> int:
    """Run a command line."""
    try:
        from ranktool.cli.app import build_app  # here, so that an early Ctrl-C is caught too

        with for_the_shell():
            build_app(arguments)(list(arguments), prog_name="ranktool")
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if "--debug" in arguments:
            traceback.print_exc()
        Console().fail(_explained(error))
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    return 0


def _explained(error: Exception) -> str:
    if isinstance(error, RanktoolError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory. Try fewer --jobs, or less of the lists with --top."
    return f"Something unforeseen failed ({error!r}). Run it again with --debug, and report that."
