"""The cost of groups.

Python calls on lists that are already read, with the number of groups left to be chosen, beside
one fit of `signal` to the same lists.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import ranktool
from benchmarks.camps import camps
from benchmarks.peers import outside_data
from benchmarks.report import Report, duration
from benchmarks.timing import in_turns


def with_total(data: ranktool.Rankings, total: int) -> ranktool.Rankings:
    last = np.where(data.below_cut, total, data.last).astype(np.int32)
    return replace(data, last=last, extent=np.full(len(data.lists), total), total=total)


def measure() -> Iterator[Report]:
    tops = camps(0, [9, 5], items=5000, top=50, noise=0.5)[0]
    sets = {
        "14 lists of 60 items": camps(0, [9, 5])[0],
        "14 lists of 20,000 items": camps(0, [9, 5], items=20_000)[0],
        "5,000 lists of 20 items": camps(0, [3000, 2000], items=20)[0],
        "14 lists of the top 50 of 5,000": tops,
        "the same out of 5,000,000": with_total(tops, 5_000_000),
    }
    if outside := outside_data():
        ballots = outside / "known" / "groups" / "apa.tsv"
        sets["the 15,449 APA ballots"] = ranktool.read_rankings(
            ballots, transpose=True, missing="below"
        )
    rows = []
    for name, data in sets.items():
        calls = (partial(function, data, jobs=1) for function in (ranktool.groups, ranktool.signal))
        ours, one_fit = in_turns(*calls, repeats=2)
        rows.append([name, duration(ours), duration(one_fit), ours / one_fit])
    yield Report("Beside signal", ["lists", "groups", "signal", "fits of signal"], rows)
