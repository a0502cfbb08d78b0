"""The cost of a background.

Whole commands on files from `simulate`: 6 full lists of 20,000 items, against a table of others.
"""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, process


def measure() -> Iterator[Report]:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for lists in 0, 100, 1000:
            made = ["--items", "20000", "--lists", "6", "--background-lists", str(lists)]
            saved = ["--plot-format", "none", "--out", folder, "-q"]
            subprocess.run([*RANKTOOL, "simulate", *made, *saved], check=True)
            background = ["--background", Path(folder, "simulate_background.tsv")] if lists else []
            costs = [
                process(*RANKTOOL, command, Path(folder, "simulate.tsv"), *background, repeats=2)
                for command in ("null", "aggregate")
            ]
            cells = [f"{duration(cost.seconds)}, {megabytes(cost.peak_bytes)}" for cost in costs]
            rows.append([f"{lists:,}", *cells])
    yield Report("Time and memory", ["background lists", "null", "aggregate"], rows)
