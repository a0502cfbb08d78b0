"""Every command on real lists.

Seconds from the start of the process to its end, with the default options: one run each, with
the kernels compiled. A dash is a refusal, which says why and names the command to use. The lists
are third-party files in the folder that `RANKTOOL_OUTSIDE_DATA` names.
"""

import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.peers import SAMPLES, outside_data
from benchmarks.real_sets import real_sets
from benchmarks.report import Report
from benchmarks.timing import RANKTOOL

TABLES = {
    "Agreement": "inspect sra null changepoint overlap compare",
    "Consensus": "aggregate signal bootstrap impute contrast groups report",
}
REFUSED = 2


def _seconds(command, arguments):
    start, line = time.perf_counter(), [*RANKTOOL, command, *map(str, arguments)]
    with tempfile.TemporaryDirectory() as folder:  # where the report is saved
        done = subprocess.run(line, capture_output=True, cwd=folder)
    if done.returncode == REFUSED:
        return "–"
    done.check_returncode()
    return f"{time.perf_counter() - start:.1f}"


def measure() -> Iterator[Report]:
    if (outside := outside_data()) is None:
        print("Skipped: RANKTOOL_OUTSIDE_DATA does not name the folder of third-party files.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        sets = real_sets(outside, Path(scratch))
        for title, names in TABLES.items():
            commands = names.split()
            for command in commands:  # to compile
                _seconds(command, [SAMPLES / "bottles.csv", "--top", 5])
            rows = [
                [name, *(_seconds(command, arguments) for command in commands)]
                for name, arguments in sets.items()
            ]
            yield Report(title, ["lists × items", *(f"`{name}`" for name in commands)], rows)
