"""Processors.

Every command runs twice: as usual, and with the vector instructions of NumPy, Arrow and the C
library switched off and numba aimed at a generic processor. It runs with its defaults, and with
each of its own switches and methods in turn. Commands that take any lists get three sets: the
bottles, the four top-20 lists of genes, and simulated lists with wide ties, cuts and a copy. The
slow random searches get the bottles only, and runs that a command refuses are left out. The linear
algebra library is not varied.

A run counts under "last digit" if its tables differ but `rerun --check` passes.
"""

import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks import processors
from benchmarks.command_lines import SAMPLES, SEARCHES, quick_line, reads_any_lists, variants
from benchmarks.report import Report
from ranktool.commands.catalogue import COMMANDS

VERDICTS = [processors.SAME, processors.LAST_DIGIT, processors.DIFFERENT]
RANKERS = ["logistic", "elastic-net", "mic"]  # besides the default; these have kernels or iterate


def _runs(folder: Path) -> dict[str, list[str]]:
    sets = {
        "bottles": [SAMPLES / "bottles.csv"],
        "top20": [SAMPLES / "golub_top20.tsv", "--total=3051", "--independent"],
        "tied": [
            processors.write_tied_lists(folder / "tied.tsv"),
            "--missing=below",
            "--total=200",
        ],
    }
    runs = {
        " ".join([command, name, *options[:1]]): [*quick_line(command, lists), *options]
        for command in COMMANDS
        for name, lists in (sets if reads_any_lists(command) else {"own": None}).items()
        for options in variants(command)
        if name in ("bottles", "own") or SEARCHES.isdisjoint(options)
    }
    return runs | {f"rank {name}": [*quick_line("rank"), f"--ranker={name}"] for name in RANKERS}


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        older = processors.NO_VECTORS | processors.GENERIC_KERNELS
        verdicts = processors.verdicts(_runs(folder), older, folder)
    counts = Counter((name.split()[0], verdict) for name, verdict in verdicts.items())
    differing = [f"`{name}`" for name in verdicts if verdicts[name] == processors.DIFFERENT]
    yield Report(
        "Runs, by how their tables compare",
        ["command", *VERDICTS],
        [[command, *(counts[command, verdict] for verdict in VERDICTS)] for command in COMMANDS],
        f"Different: {', '.join(differing)}." if differing else "",
    )
