"""The report.

The whole command, beside the commands that its page names, run one after another with `--out`.
"""

import html
import re
import shlex
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.files import write_ranks
from benchmarks.peers import SAMPLES, outside_data
from benchmarks.real_sets import studies
from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, process


def _report(folder, *arguments):
    cost = process(*RANKTOOL, "report", *arguments, "--out", folder, repeats=1)
    return cost.seconds, (folder / "report.html").read_bytes()


def _beside_its_commands(name, folder, *arguments):
    seconds, page = _report(folder, *arguments)
    *lines, _ = re.findall(r"<pre><code>ranktool (.*?)</code>", page.decode())
    singly = sum(
        process(*RANKTOOL, *shlex.split(html.unescape(line)), "--out", folder, repeats=1).seconds
        for line in lines
    )
    return [name, megabytes(len(page)), duration(seconds), duration(singly), seconds / singly]


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _report(folder, SAMPLES / "bottles.csv")  # to compile
        rows = [_beside_its_commands("the Golub ranks", folder, SAMPLES / "golub_ranks.tsv")]
        if outside := outside_data():
            rows.append(_beside_its_commands("three expression studies", folder, *studies(outside)))
        few = "--permutations", 99, "--resamples", 20
        seconds, page = _report(folder, write_ranks(folder, 200_000), *few)
        large = "200,000 × 10, with 99 permutations and 20 resamples"
        rows.append([large, megabytes(len(page)), duration(seconds), "", ""])
    yield Report("Size and time", ["input", "page", "report", "its commands", "ratio"], rows)
