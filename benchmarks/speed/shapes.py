"""The shapes that users bring.

Whole `report` commands that save their files, beside a script that only reads the same files with
pandas: the quicker of two runs, and one run at ten times the size. The files are made up.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import shapes
from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, process

SHAPES = {
    "8 DESeq2 tables of 6,000 genes": shapes.expression,
    "a leaderboard of 100 models × 50, 40% filled": shapes.leaderboard,
    "100 lasso fits of 2,000 predictors": shapes.lasso,
    "5,000 ballots, the top 5 of 30": shapes.ballots,
    "3 GWAS of 200,000 variants": shapes.gwas,
}
READ = """
import sys, pandas
for path in sys.argv[1:]:
    pandas.read_csv(path, sep="," if path.endswith(".csv") else "\\t")
"""


def _row(name, write, folder):
    size = shapes.USUAL_SIZES[write]
    report = *RANKTOOL, "report", "--out", folder / "out"
    arguments = write(folder, size, np.random.default_rng(0))
    paths = [one for one in arguments if isinstance(one, Path)]
    before = process(sys.executable, "-c", READ, *paths)
    usual = process(*report, *arguments, repeats=2)
    reading = min(before, process(sys.executable, "-c", READ, *paths)).seconds
    one_job = process(*report, *arguments, "--jobs", 1, repeats=1)
    large = process(*report, *write(folder, 10 * size, np.random.default_rng(0)), repeats=1)
    return [
        name,
        f"{duration(usual.seconds)}, {megabytes(usual.peak_bytes)}",
        usual.seconds / reading,
        usual.seconds / one_job.seconds,
        large.seconds / usual.seconds,
        large.peak_bytes / usual.peak_bytes,
    ]


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as folder:
        rows = [_row(name, shape, Path(folder)) for name, shape in SHAPES.items()]
    header = [
        "input",
        "report",
        "× pandas",
        "× `--jobs 1`",
        "ten times the size: × time",
        "× memory",
    ]
    yield Report("The report", header, rows)
