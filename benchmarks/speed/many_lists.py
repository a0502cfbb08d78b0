"""Many lists.

Whole commands on lists of one signal plus as much noise, beside `sra` on the same file, which is
little more than reading it. `overlap --out` saves and draws the rank-biased overlap of every pair.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.peers import SAMPLES
from benchmarks.report import Report, duration
from benchmarks.simulated import noisy_lists
from benchmarks.timing import RANKTOOL, process

# Lists, items, the depth at which the lists are cut, and the commands.
CASES = (
    (400, 100, None, ["compare", "compare --out", "overlap --out", "signal"]),
    (1000, 100, None, ["compare", "overlap --out", "signal"]),
    (10_000, 100, None, ["null"]),
    (300, 20_000, 50, ["compare", "overlap --out"]),
)


def _written(path: Path, lists: int, items: int, top: int | None) -> list[object]:
    """The arguments that read the lists: a table of ranks, or columns of the top names."""
    data = noisy_lists(0, items, [1] * lists)[0]
    if top is None:
        pd.DataFrame(data.first, data.items, data.lists).to_csv(path, sep="\t", index_label="item")
        return [path]
    names = data.items[np.argsort(data.first, axis=0)[:top]]
    pd.DataFrame(names, columns=data.lists).to_csv(path, sep="\t", index=False)
    return [path, "--total", items]


def _line(command: str, folder: Path, *arguments: object) -> list[object]:
    name, *flags = command.split()
    return [*RANKTOOL, name, *arguments, *(["--out", folder / name] if flags else [])]


def _beside_sra(folder: Path) -> Iterator[list[object]]:
    for lists, items, top, commands in CASES:
        arguments = _written(folder / "lists.tsv", lists, items, top)
        name = f"{lists:,} lists of {f'the top {top} of ' if top else ''}{items:,}"
        sra = process(*_line("sra", folder, *arguments), repeats=2).seconds
        for command in commands:
            seconds = process(*_line(command, folder, *arguments), repeats=2).seconds
            yield [name, f"`{command}`", duration(seconds), duration(sra), seconds / sra]


def _first_and_next(folder: Path) -> Iterator[list[object]]:
    for command in "compare", "signal", "report --out":
        cache = f"NUMBA_CACHE_DIR={tempfile.mkdtemp(dir=folder)}"
        line = "env", cache, *_line(command, folder, SAMPLES / "bottles.csv")
        times = [duration(process(*line, repeats=repeats).seconds) for repeats in (1, 2)]
        yield [f"`{command.split()[0]}`", *times]


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as name:
        header = ["input", "command", "time", "`sra`", "ratio"]
        yield Report("Beside sra", header, list(_beside_sra(Path(name))))
        yield Report(
            "The first run",
            ["command", "first run", "later runs"],
            list(_first_and_next(Path(name))),
            "On the bottles. The first run after an installation compiles the loops that it needs.",
        )
