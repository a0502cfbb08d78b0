"""Choosing a hyper-parameter.

The whole command on the Golub data, with the code compiled: the quickest of three runs. It fits 80
elastic nets, each with its penalty chosen by cross-validation.
"""

from collections.abc import Iterator

from benchmarks.elastic_net import CLASSES, GOLUB
from benchmarks.report import Report, duration
from benchmarks.timing import RANKTOOL, process

GRID = "--choose", "mixing=0.1,0.5,0.9,1", "--times", "20"


def measure() -> Iterator[Report]:
    command = *RANKTOOL, "rank", GOLUB, "--outcome", CLASSES, *GRID
    rows = [[jobs, duration(process(*command, "--jobs", jobs).seconds)] for jobs in (1, 2)]
    yield Report(f"`rank {' '.join(GRID)}`", ["jobs", "time"], rows)
