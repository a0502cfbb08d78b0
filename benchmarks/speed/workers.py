"""Workers.

Whole commands: `null` on the Golub ranks with 20,000 shuffles. The Dask scheduler and its two
workers share the machine with the command.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.cluster import loopback_cluster
from benchmarks.command_lines import SAMPLES
from benchmarks.report import Report, duration
from benchmarks.timing import RANKTOOL, process

LONG = *RANKTOOL, "null", SAMPLES / "golub_ranks.tsv", "--permutations", 20_000
SHORT = *RANKTOOL, "null", SAMPLES / "bottles.csv"


def measure() -> Iterator[Report]:
    one, two = (process(*LONG, "--jobs", jobs, repeats=2).seconds for jobs in (1, 2))
    with tempfile.TemporaryDirectory() as folder, loopback_cluster(Path(folder)) as cluster:
        cluster.add_workers(2)
        dask = process(*LONG, "--scheduler", cluster.address, repeats=2).seconds
    short = [process(*SHORT, "--jobs", jobs, repeats=5).seconds for jobs in (1, 2)]
    no_worker = "the bottles with `--jobs 2`, which start no worker"
    yield Report(
        "Speed-up",
        ["where", "time", "speed-up"],
        [
            ["one core", duration(one), 1.0],
            ["two local workers", duration(two), one / two],
            ["two Dask workers", duration(dask), one / dask],
            [no_worker, duration(short[1]), short[0] / short[1]],
        ],
    )
