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
from benchmarks.peers import SAMPLES, Peer, has_r_package
from benchmarks.race import FLOOR, PEER, against_floor, against_peer
from benchmarks.report import Report, duration, megabytes, verdict
from benchmarks.timing import RANKTOOL, process

GOLUB, BOTTLES = SAMPLES / "golub_ranks.tsv", SAMPLES / "bottles.csv"
TRIALS = SAMPLES / "smoking_trials.tsv", "--score-column", "rate", "--best", "high"
RAW = SAMPLES / "golub_expression.tsv", "--outcome", SAMPLES / "golub_classes.tsv"
READ = (
    "x <- read.delim(commandArgs(TRUE), row.names = 1); "
    "lists <- lapply(x, function(r) rownames(x)[order(r)]);"
)
R_CALLS = {
    ("sra",): ("SuperRanker", "write(SuperRanker::sra(apply(x, 2, order)), '')", 1.5),
    ("aggregate", "--method", "rra"): (
        "RobustRankAggreg",
        "write.table(RobustRankAggreg::aggregateRanks(lists))",
        None,
    ),
    ("aggregate",): ("TopKLists", "write.table(TopKLists::Borda(lists)$TopK)", None),
}


def _row(name, *arguments, most=None, repeats=3):
    cost = process(*RANKTOOL, *arguments, repeats=repeats)
    target = f"under {megabytes(most)}: {verdict(cost.peak_bytes < most)}" if most else ""
    return [name, duration(cost.seconds), megabytes(cost.peak_bytes), target]


def _beside_r():
    for arguments, (package, call, target) in R_CALLS.items():
        peer = (
            Peer(process("Rscript", "-e", READ + call, GOLUB, repeats=5).seconds)
            if has_r_package(package)
            else None
        )
        ours = process(*RANKTOOL, *arguments, GOLUB, repeats=5).seconds
        yield against_peer(f"{' '.join(arguments)} and {package}", ours, peer, lambda _: "", target)


def measure() -> Iterator[Report]:
    yield Report("Beside a whole Rscript call, on the Golub ranks", PEER, [*_beside_r()])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = {items: write_ranks(folder, items) for items in (20_000, 200_000, 1_000_000)}
        pandas = (
            sys.executable,
            "-c",
            f"import pandas; pandas.read_csv('{files[10**6]}', sep='\\t')",
        )
        turns = [
            (process(*RANKTOOL, "sra", files[10**6], repeats=1), process(*pandas, repeats=1))
            for _ in range(15)
        ]
        ours, floor = (min(each).seconds for each in zip(*turns, strict=True))
        signal, bootstrap = (
            process(*RANKTOOL, each, BOTTLES, repeats=5).seconds for each in ("signal", "bootstrap")
        )
        yield Report(
            "Beside their floors",
            FLOOR,
            [
                *(
                    against_floor(
                        "sra, 1,000,000 × 10",
                        ours,
                        "a process that calls `pandas.read_csv`",
                        floor,
                        most,
                    )
                    for most in (2, 1.25)
                ),
                against_floor("bootstrap, bottles", bootstrap, "signal", signal, 2),
            ],
        )
        rows = [
            _row("--help", "--help"),
            *(
                _row(f"{each}, Golub", each, GOLUB)
                for each in (
                    "inspect",
                    "sra",
                    "null",
                    "changepoint",
                    "overlap",
                    "compare",
                    "aggregate",
                    "signal",
                )
            ),
            _row("sra --out, Golub, with its plot", "sra", GOLUB, "--out", folder),
            _row("bootstrap, Golub", "bootstrap", GOLUB, repeats=1),
            _row("impute, smoking trials", "impute", *TRIALS, repeats=1),
            _row("rank, Golub, welch", "rank", *RAW),
            _row("rank, Golub, tuned elastic net", "rank", *RAW, "--ranker", "elastic-net"),
            _row("sra, 1,000,000 × 10", "sra", files[10**6], most=1e9),
            _row("null, 20,000 × 10", "null", files[20_000], "--jobs", 1, most=1e9, repeats=1),
            _row("null, 200,000 × 10", "null", files[200_000], "--jobs", 1, most=2e9, repeats=1),
            *(
                _row(
                    f"{each}, 20,000 × 10",
                    "aggregate",
                    files[20_000],
                    "--method",
                    each,
                    most=2e9,
                    repeats=1,
                )
                for each in ("mc1", "mc2", "mc3")
            ),
        ]
        with mock.patch.dict(os.environ, NUMBA_CACHE_DIR=name):
            rows.append(
                _row("signal, bottles, first run ever (it compiles)", "signal", BOTTLES, repeats=1)
            )
        yield Report("Time and memory", ["command", "time", "peak memory", "target"], rows)
