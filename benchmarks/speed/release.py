"""Beside the last release.

Whole commands of this version and of 0.3.0, run in turns with the same libraries: the quickest of
several runs. The release is taken from the git history.
"""

from collections.abc import Iterator

from benchmarks.files import write_ranks
from benchmarks.peers import SAMPLES
from benchmarks.released import ROOT, VERSION, released
from benchmarks.report import Report, duration
from benchmarks.timing import RANKTOOL, process


def _row(name, arguments, release, repeats):
    python, *module = RANKTOOL
    versions = [
        ("env", f"PYTHONPATH={source}", python, "-P", *module) for source in (ROOT, release)
    ]
    turns = [
        [process(*version, *arguments, repeats=1).seconds for version in versions]
        for _ in range(repeats)
    ]
    now, then = map(min, zip(*turns, strict=True))
    return [name, duration(now), duration(then), now / then]


def measure() -> Iterator[Report]:
    with released() as folder:
        runs = {
            "`--help`": (["--help"], 12),
            "`sra`, bottles": (["sra", SAMPLES / "bottles.csv"], 12),
            "`signal`, 20,000 × 10": (["signal", write_ranks(folder, 20_000)], 4),
            "`inspect`, 1,000,000 × 10": (["inspect", write_ranks(folder, 1_000_000)], 6),
        }
        rows = [_row(name, arguments, folder, count) for name, (arguments, count) in runs.items()]
    yield Report("Time", ["command", "now", VERSION, "ratio"], rows)
