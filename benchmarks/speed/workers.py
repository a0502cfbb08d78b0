"""Workers.

Whole commands: `bootstrap` on the Golub ranks with 3,000 resamples. The Dask scheduler and its
two workers share the machine with the command.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.cluster import loopback_cluster
from benchmarks.peers import SAMPLES
from benchmarks.report import Report, duration, verdict
from benchmarks.timing import RANKTOOL, process

LONG = *RANKTOOL, "bootstrap", SAMPLES / "golub_ranks.tsv", "--resamples", 3000
SHORT = *RANKTOOL, "bootstrap", SAMPLES / "bottles.csv"


def measure() -> Iterator[Report]:
    one, two = (process(*LONG, "--jobs", jobs, repeats=2).seconds for jobs in (1, 2))
    with tempfile.TemporaryDirectory() as folder, loopback_cluster(Path(folder)) as cluster:
        cluster.add_workers(2)
        dask = process(*LONG, "--scheduler", cluster.address, repeats=2).seconds
    short = [process(*SHORT, "--jobs", jobs, repeats=5).seconds for jobs in (1, 2)]
    yield Report(
        "Speed-up",
        ["where", "time", "speed-up", "target"],
        [
            ["one core", duration(one), 1.0, ""],
            ["two local workers", duration(two), one / two, f"1.7: {verdict(one / two >= 1.7)}"],
            [
                "two Dask workers",
                duration(dask),
                one / dask,
                f"within 20% of local: {verdict(dask <= 1.2 * two)}",
            ],
            [
                "the bottles with `--jobs 2`, which start no worker",
                duration(short[1]),
                short[0] / short[1],
                "",
            ],
        ],
    )
