"""The report.

Whole commands with their default options and the code compiled: the quickest of three runs.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.files import write_ranks
from benchmarks.peers import SAMPLES, outside_data
from benchmarks.real_sets import studies
from benchmarks.report import Report, duration, megabytes
from benchmarks.simulated import planted_scores
from benchmarks.timing import RANKTOOL, process


def _row(name, folder, *arguments, repeats=3):
    seconds = process(*RANKTOOL, "report", *arguments, "--out", folder, repeats=repeats).seconds
    size = (folder / "report.html").stat().st_size
    both = sum(
        process(*RANKTOOL, command, *arguments, repeats=repeats).seconds
        for command in ("null", "bootstrap")
    )
    return [name, megabytes(size), duration(seconds), duration(both), seconds / both]


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = [
            _row("the bottles", folder, SAMPLES / "bottles.csv"),
            _row("the Golub ranks", folder, SAMPLES / "golub_ranks.tsv", "--independent"),
        ]
        if outside := outside_data():
            rows.append(_row("three oestrogen studies", folder, *studies(outside)))
        planted_scores(np.random.default_rng(0), 200, 3).to_csv(many := folder / "many.csv")
        rows.append(_row("200 lists of 1,000, one run", folder, many, "--best", "high", repeats=1))
        rows.append(
            _row("10 lists of 100,000, one run", folder, write_ranks(folder, 100_000), repeats=1)
        )
    header = ["input", "page", "`report`", "`null` and `bootstrap`", "ratio"]
    yield Report("Size and time", header, rows)
