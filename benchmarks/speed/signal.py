"""`signal` and `bootstrap`.

On one core, with the kernels already compiled. MultiRankS is one R file: name it in
`MULTIRANKS_SOURCE`. Its chain is timed for 300 steps and scaled to 10 runs of 10,000.
"""

import os
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import ranktool
from benchmarks.peers import REFERENCE, SAMPLES, Peer, plackett_luce, r_peer
from benchmarks.race import FLOOR, PEER, against_floor, against_peer, within
from benchmarks.report import Report, duration, megabytes
from benchmarks.simulated import correlation, simulated
from benchmarks.timing import RANKTOOL, process, seconds
from ranktool.engine.signal import thesis, thesis_kernels

MULTIRANKS = """
    code <- readLines(Sys.getenv("MULTIRANKS_SOURCE"))
    eval(parse(text = code[!grepl("^library", code)]))
    observed <- F_perm(x, 2)
    run_metropolis_MCMC(runif(10, -1, 1), 300, 0.1, x, observed, 2, 0.05)
    J_theta(F_perm(x, 1), F_perm(x[10:1, ], 1), 1)
"""


def beside_choix(items, **design):
    data, truth = simulated(items=items, **design)
    start = time.perf_counter()
    theirs = plackett_luce(data)
    peer = None if np.isnan(theirs).all() else Peer(time.perf_counter() - start, theirs)
    ours = correlation(ranktool.signal(data).table, "signal", truth)
    work = f"ep and choix, {items:,} × 10, {design.get('noise_shape', 'normal')} noise"

    def accuracy(answer):
        return f"r = {ours:.3f} against {np.corrcoef(answer, truth)[0, 1]:.3f}"

    return against_peer(work, seconds(lambda: ranktool.signal(data)), peer, accuracy)


def beside_multiranks():
    data, peer = ranktool.read_rankings(REFERENCE / "setting1_ranks.tsv"), None
    if "MULTIRANKS_SOURCE" in os.environ:
        peer = r_peer("gtools", data.first, MULTIRANKS, 100_000 / 300)
    problem = thesis.problem_of(data.first, 1)
    problem.table[:, 10:] = problem.table[::-1, :10]
    ours = seconds(lambda: ranktool.signal(data, method="mcmc", jobs=1), 3)
    work = "mcmc and MultiRankS, 10 × 10, 100,000 evaluations (J compared at window 1)"
    return against_peer(work, ours, peer, within([thesis_kernels.objective(problem)]))


def whole_commands(folder):
    large, cut = folder / "large.tsv", (SAMPLES / "golub_top20.tsv", "--independent")
    ranktool.simulate(items=20_000).table.to_csv(large, sep="\t", index=False)
    for size, arguments, commands in (
        ("20,000 × 10", [large], ["signal", "bootstrap", "bootstrap --simultaneous"]),
        ("4 top-20 lists of 3,051", [*cut, "--total", 3051], ["signal", "bootstrap"]),
        ("4 top-20 lists of 3,051,000", [*cut, "--total", 3_051_000], ["signal", "bootstrap"]),
    ):
        costs = [
            process(*RANKTOOL, *command.split(), *arguments, "--jobs", 1) for command in commands
        ]
        for command, cost in zip(commands, costs, strict=True):
            ratio = cost.seconds / costs[0].seconds
            yield [f"`{command}`", size, duration(cost.seconds), megabytes(cost.peak_bytes), ratio]


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as folder:
        header = ["command", "input", "time", "memory", "times `signal`"]
        yield Report("Whole commands", header, [*whole_commands(Path(folder))])
    rows = [beside_choix(300), beside_choix(1000), beside_choix(1000, noise_shape="gumbel")]
    yield Report("From Python, beside the peers", PEER, [*rows, beside_multiranks()])
    large, small, rng = simulated(items=20_000)[0], simulated()[0], np.random.default_rng(0)
    ranks = np.ascontiguousarray(large.first)
    ep = seconds(lambda: ranktool.signal(large), 3)
    mcmc = seconds(lambda: ranktool.signal(small, method="mcmc", jobs=1), 3)
    sort, noise = (
        seconds(lambda: ranks.argsort(axis=0), 20),
        seconds(lambda: rng.standard_normal(10**7)),
    )
    yield Report(
        "From Python, beside their floors",
        FLOOR,
        [
            against_floor("ep, 20,000 × 10", ep, "one `argsort` of the lists", sort),
            against_floor("mcmc, 10 × 10", mcmc, "drawing its noise", noise),
        ],
    )
