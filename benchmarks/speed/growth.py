"""Growth with the size of the input.

Engines on one core: time and allocated memory at a base size, and the factor by which each grows
at ten times the items and at ten times the lists. Linear growth is 10; leaving the processor's
cache adds to it.
"""

from collections.abc import Iterator
from functools import partial

import ranktool
from benchmarks.report import Report, duration, megabytes
from benchmarks.simulated import simulated
from benchmarks.timing import peak_bytes, seconds

ENGINES = {
    "sra": (ranktool.sra, 100_000),
    "null, 99 permutations": (partial(ranktool.null, permutations=99, jobs=1), 10_000),
    "overlap": (ranktool.overlap, 100_000),
    "compare": (ranktool.compare, 2000),
    "signal (ep)": (ranktool.signal, 20_000),
    "bootstrap, 20 resamples": (partial(ranktool.bootstrap, resamples=20, jobs=1), 1000),
    **{
        each: (partial(ranktool.aggregate, method=each), 100_000)
        for each in ("mean", "rra", "rank-product")
    },
    "stuart": (partial(ranktool.aggregate, method="stuart"), 100_000),
    "mc3": (partial(ranktool.aggregate, method="mc3"), 500),
}


def _cost(engine, items, lists):
    call = partial(engine, simulated(items=items, lists=lists)[0])
    memory, once = peak_bytes(call), seconds(call, 1)
    return min(once, seconds(call, 3)) if once < 1 else once, memory


def measure() -> Iterator[Report]:
    rows = []
    for name, (engine, items) in ENGINES.items():
        time, memory = _cost(engine, items, 10)
        grown = [_cost(engine, 10 * items, 10), _cost(engine, items, 100)]
        factors = [
            f"{more_time / time:.3g}, {more_memory / memory:.3g}"
            for more_time, more_memory in grown
        ]
        rows.append([name, f"{items:,} × 10", duration(time), megabytes(memory), *factors])
    header = [
        "engine",
        "base",
        "time",
        "memory",
        "items × 10: time, memory",
        "lists × 10: time, memory",
    ]
    remark = "compare is quadratic in the lists, and stuart cubic. mc3 is quadratic in the items."
    yield Report("Engines", header, rows, remark)
