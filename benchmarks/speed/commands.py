"""Whole commands.

From the start of the process to its end, with the table going to a pipe: the quickest of several
runs, and the peak memory of the largest process. Kernels are compiled already, except where said.
The answers are compared on the pages for the engines.
"""

import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

from benchmarks.files import write_ranks
from benchmarks.peers import SAMPLES, has_r_package
from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, process

GOLUB, BOTTLES = SAMPLES / "golub_ranks.tsv", SAMPLES / "bottles.csv"
TRIALS = SAMPLES / "smoking_trials.tsv", "--score-column", "rate", "--best", "high"
RAW = SAMPLES / "golub_expression.tsv", "--outcome", SAMPLES / "golub_classes.tsv"
READ = (
    "x <- read.delim(commandArgs(TRUE), row.names = 1); "
    "lists <- lapply(x, function(r) rownames(x)[order(r)]);"
)
R_CALLS = {
    "sra": ("SuperRanker", "write(SuperRanker::sra(apply(x, 2, order)), '')"),
    "aggregate --method mean": ("TopKLists", "write.table(TopKLists::Borda(lists)$TopK)"),
}


def _row(name, *arguments, repeats=2):
    cost = process(*RANKTOOL, *arguments, repeats=repeats)
    return [name, duration(cost.seconds), megabytes(cost.peak_bytes)]


def _beside(work, arguments, other, command, repeats):
    turns = [
        (process(*RANKTOOL, *arguments, repeats=1), process(*command, repeats=1))
        for _ in range(repeats)
    ]
    ours, theirs = (min(costs).seconds for costs in zip(*turns, strict=True))
    return [work, duration(ours), other, duration(theirs), ours / theirs]


def _beside_others(million):
    for name, (package, call) in R_CALLS.items():
        if has_r_package(package):
            script = "Rscript", "-e", READ + call, GOLUB
            ours = [*name.split(), GOLUB]
            yield _beside(f"`{name}`, Golub", ours, f"Rscript with {package}", script, 3)
    pandas = sys.executable, "-c", f"import pandas; pandas.read_csv('{million}', sep='\\t')"
    yield _beside("`sra`, 1,000,000 × 10", ["sra", million], "pandas, only reading", pandas, 9)


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        large, million = (write_ranks(folder, items) for items in (20_000, 1_000_000))
        header = ["command", "time", "the other", "its time", "ratio"]
        yield Report("Beside other programs", header, [*_beside_others(million)])
        on_golub = "inspect", "sra", "null", "changepoint", "overlap", "compare", "aggregate"
        rows = [
            *(
                _row(f"`{command}`, Golub", command, GOLUB, "--independent")
                for command in (*on_golub, "signal", "bootstrap")
            ),
            _row("`sra --out`, Golub, with its plot", "sra", GOLUB, "--out", folder),
            _row("`impute`, smoking trials", "impute", *TRIALS),
            _row("`rank`, Golub, welch", "rank", *RAW),
            _row("`rank`, Golub, tuned elastic net", "rank", *RAW, "--ranker", "elastic-net"),
            _row("`sra`, 1,000,000 × 10", "sra", million),
            _row("`null`, 20,000 × 10", "null", large, repeats=1),
            _row("`signal`, bottles", "signal", BOTTLES),
        ]
        with mock.patch.dict(os.environ, NUMBA_CACHE_DIR=name):
            first = "the same, first after an install, when it compiles"
            rows.append(_row(first, "signal", BOTTLES, repeats=1))
        yield Report("Time and memory", ["command", "time", "peak memory"], rows)
