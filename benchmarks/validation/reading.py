"""Random tables.

`benchmarks/tables.py` writes 2 to 6 random lists of 3 to 10 items in one of eight layouts and eleven
formats, under headings that often mean something else. It adds columns that describe the items, an
average, attributes of the lists, counts of ballots and remarks, and often shuffles the columns.
Each file is read with no option. If that stops, it is read with each `Try:` line, or else with its
layout's recipe.
"""

import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Report
from benchmarks.tables import outcome

OUTCOMES = (
    "read rightly",
    "right with a Try: line",
    "right with its recipe",
    "only wrong Try: lines",
    "wrong with its recipe",
    "misread",
)


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as folder:
        counts = Counter(outcome(seed, Path(folder))[0] for seed in range(3000))
    yield Report("3,000 tables", ["outcome", "tables"], [[name, counts[name]] for name in OUTCOMES])
