"""`aggregate` beside its peers.

On one core, with the kernels already compiled. TopKLists computes its three Markov chains in one
call, so ours is timed for all three. A whole command starts, reads a table of ranks, aggregates
and prints; Rscript does the same with `read.delim`, `aggregateRanks` and `write.table`.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import ranktool
from benchmarks.files import write_ranks
from benchmarks.peers import SAMPLES, has_r_package, r_peer
from benchmarks.race import PEER, against_peer, within
from benchmarks.report import Report, duration, megabytes
from benchmarks.simulated import simulated
from benchmarks.timing import RANKTOOL, process, seconds
from ranktool.engine.aggregate.closest import kendall_costs

AS_LISTS = "lapply(seq_len(ncol(x)), function(j) as.character(x[, j]))"
LIBRARIES = "import numpy, pyarrow.compute, pyarrow.csv"
RRA_SCRIPT = (
    "x <- read.delim(commandArgs(TRUE), row.names = 1); "
    "lists <- lapply(x, function(r) rownames(x)[order(r)]); "
    "write.table(RobustRankAggreg::aggregateRanks(lists))"
)


def _orders(data):
    return data.first.argsort(axis=0) + 1


def _whole_rra(name, path):
    command = *RANKTOOL, "aggregate", path, "--method", "rra", "--independent"  # as R takes them
    ours = process(*command, repeats=7).seconds
    imports = process(sys.executable, "-c", LIBRARIES, repeats=7).seconds
    if not has_r_package("RobustRankAggreg"):
        return [name, duration(ours), duration(imports), "skipped: not installed", ""]
    theirs = process("Rscript", "-e", RRA_SCRIPT, path, repeats=5).seconds
    return [name, duration(ours), duration(imports), duration(theirs), theirs / ours]


def _rra():
    data = simulated(items=20_000)[0]
    peer = r_peer(
        "RobustRankAggreg",
        data.first,
        "aggregateRanks(rmat = named / nrow(x))$Score",
        setup="named <- x; rownames(named) <- seq_len(nrow(x))",
    )
    ours = seconds(lambda: ranktool.aggregate(data, method="rra"), 20)
    scores = ranktool.aggregate(data, method="rra").table.score
    return against_peer("rra and RobustRankAggreg, 20,000 × 10", ours, peer, within(scores))


def _chains():
    data = simulated(items=250, lists=5)[0]
    ours = seconds(lambda: [ranktool.aggregate(data, method=f"mc{n}") for n in (1, 2, 3)])
    peer = r_peer("TopKLists", _orders(data), f"MC({AS_LISTS})$MC3.Prob")
    scores = ranktool.aggregate(data, method="mc3").table.score
    return against_peer("mc1 to mc3 and TopKLists, 250 × 5", ours, peer, within(scores))


def _cemc():
    data = simulated(items=30, lists=5)[0]
    least = ranktool.aggregate(data, method="cemc").summary["distance"]
    costs = kendall_costs(data, np.ones(5))

    def distances(order):
        rows = order.astype(int) - 1
        return f"distance {least:.0f} against {np.triu(costs[np.ix_(rows, rows)], 1).sum():.0f}"

    peer = r_peer("TopKLists", _orders(data), f"CEMC({AS_LISTS})$TopK")
    ours = seconds(lambda: ranktool.aggregate(data, method="cemc"), 3)
    return against_peer("cemc and TopKLists, 30 × 5", ours, peer, distances)


def _by_total(method):
    command = *RANKTOOL, "aggregate", SAMPLES / "golub_top20.tsv", "--method", method, "--total"
    costs = [process(*command, total, "--independent", repeats=2) for total in (3051, 3_051_000)]
    return [method, *(f"{duration(cost.seconds)}, {megabytes(cost.peak_bytes)}" for cost in costs)]


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as folder:
        yield Report(
            "The whole command, by `rra`",
            [
                "lists",
                "ours",
                "of which, loading",
                "Rscript with RobustRankAggreg",
                "times as fast",
            ],
            [
                _whole_rra("Golub, 3,051 × 4", SAMPLES / "golub_ranks.tsv"),
                _whole_rra("simulated, 20,000 × 10", write_ranks(Path(folder), 20_000)),
            ],
            "Loading is the time that Python takes to start and import NumPy and Arrow.",
        )
    yield Report(
        "In memory",
        PEER,
        [_rra(), _chains(), _cemc()],
    )
    yield Report(
        "The whole command, with 1,000 times the total",
        ["method", "`--total 3051`", "`--total 3051000`"],
        [_by_total(method) for method in ("mean", "mc3", "footrule", "rra", "rrf", "maic")],
        "On the Golub top 20. No method makes a row for an item that no list names.",
    )
