"""The entry point: errors and exit codes."""

import gc
import os
import sys
from collections.abc import Sequence

from ranktool.cli.stopping import until_stopped
from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_typed, for_the_shell

FAILED, BAD_INPUT = 1, 2


def main() -> None:
    # Parallel work goes to processes, and BLAS threads on top of them would only compete.
    for name in "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
        os.environ.setdefault(name, "1")
    os.environ.pop("MPLBACKEND", None)  # nothing is shown, and a stale value stops matplotlib
    # After a kill, loky's helper process would report that it has tidied up.
    os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")
    gc.set_threshold(100_000)  # imports and item names make many objects, but little garbage
    code = until_stopped(lambda: exit_code(sys.argv[1:]))
    gc.freeze()  # skips a last search for garbage at the exit
    sys.exit(code)


def exit_code(arguments: Sequence[str]) -> int:
    """Run a command line."""
    with for_the_shell():
        try:
            from ranktool.cli.app import parse  # here, so that a signal during the import is caught

            return 0 if parse(arguments).perform() else FAILED
        except SystemExit as stop:
            return int(stop.code or 0)
        except Exception as error:
            import traceback

            from ranktool.write.console import Console

            if "--debug" in arguments and sys.stderr is not None:
                traceback.print_exc()
            Console().fail(*_explained(error))
            return BAD_INPUT if isinstance(error, InputError) else FAILED


def _explained(error: Exception) -> list[str]:
    """The cause, and then any lines that offer options to try."""
    if isinstance(error, RanktoolError):
        tries = (*getattr(error, "columns", ()), *getattr(error, "tries", ()))
        return [str(error).removesuffix("".join(f"\n{line}" for line in tries)), *tries]
    if isinstance(error, MemoryError):
        return [
            f"There is not enough memory. Try fewer {as_typed('jobs')}, or less of the lists with "
            f"{as_typed('top')}."
        ]
    return [
        f"Something unforeseen failed ({error!r}). Run it again with {as_typed(debug=True)}, and "
        "report that."
    ]
