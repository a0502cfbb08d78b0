"""Every command at ten times the size.

Whole commands with their default options and the table going to a pipe, one run each, on the
[made-up shapes](shapes.md). A cell has the time at the usual size, and the factors by which the
time and the peak memory grow at ten times that. Start-up is part of both times.

A command refuses lists that it cannot serve: resamples of one data set, too few lists, or too many
to pair. At 2,000,000 variants the arrays outgrow the processor's cache, so the fit and the shuffles
take more than ten times as long.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import ranktool
from benchmarks import shapes
from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, process, seconds

COMMANDS = (
    *("inspect", "sra", "null", "changepoint", "overlap", "compare"),
    *("signal", "bootstrap", "impute", "aggregate", "contrast", "groups"),
)
SHAPES = {
    "DESeq2": shapes.expression,
    "leaderboard": shapes.leaderboard,
    "lasso": shapes.lasso,
    "ballots": shapes.ballots,
    "GWAS": shapes.gwas,
}
FROM_PYTHON_TOO = {
    "2,000 people give stars to 15 products": shapes.survey,
    "12 screens, each its top 1% of 20,000 genes": shapes.hit_lists,
}


def _at_both_sizes(folder, write):
    for factor in 1, 10:
        (own := Path(folder, f"{write.__name__}{factor}")).mkdir()
        yield write(own, factor * shapes.USUAL_SIZES[write], np.random.default_rng(0))


def _cost(command, arguments):
    """None if the command refuses these lists."""
    try:
        return process(*RANKTOOL, command, *arguments, repeats=1)
    except RuntimeError as error:
        if "exit status 2" not in str(error):
            raise
        return None


def _growth(command, usual, large):
    """The cell, and the peak memory at the large size."""
    if not (small := _cost(command, usual)):
        return "refused", 0
    if not (grown := _cost(command, large)):
        return f"{duration(small.seconds)}: refused", 0
    factors = f"{grown.seconds / small.seconds:.1f}, {grown.peak_bytes / small.peak_bytes:.1f}"
    return f"{duration(small.seconds)}: {factors}", grown.peak_bytes


def _in_python(command, arguments):
    """The seconds of a call in a process that has made one already."""
    paths = [one for one in arguments if isinstance(one, Path)]
    keywords = {"total": arguments[-1]} if "--total" in arguments else {"best": "high"}
    keywords |= {"transpose": True} if "--transpose" in arguments else {}
    try:
        return duration(seconds(lambda: getattr(ranktool, command)(paths, **keywords), 1))
    except ranktool.InputError:
        return "refused"


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as folder:
        for name, shape in FROM_PYTHON_TOO.items():
            usual, large = _at_both_sizes(folder, shape)
            rows = []
            for command in *COMMANDS, "report":
                _, *calls = (_in_python(command, one) for one in (usual, usual, large))
                rows.append([f"`{command}`", _growth(command, usual, large)[0], *calls])
            yield Report(name, ["command", "shell", "Python", "Python, ten times"], rows)

        columns = []
        for shape in SHAPES.values():
            usual, large = _at_both_sizes(folder, shape)
            cells, peaks = zip(*(_growth(one, usual, large) for one in COMMANDS), strict=True)
            columns.append([*cells, megabytes(max(peaks))])
        names = [*(f"`{command}`" for command in COMMANDS), "the most memory of any"]
        yield Report(
            "The common shapes", ["command", *SHAPES], [*zip(names, *columns, strict=True)]
        )
