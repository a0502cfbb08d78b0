"""`signal` and `aggregate` beside their peers.

Engines only, on one core, with the kernels already compiled. TopKLists computes its three Markov
chains in one call, so ours is timed for all three. MultiRankS is one R file: name it in
`MULTIRANKS_SOURCE`. Its chain is timed for 300 steps and scaled to 10 runs of 10,000.
"""

import os
import time
from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.peers import REFERENCE, Peer, plackett_luce, r_peer
from benchmarks.race import FLOOR, PEER, against_floor, against_peer, within
from benchmarks.report import Report
from benchmarks.simulated import simulated
from benchmarks.timing import seconds
from ranktool.engine.aggregate.closest import kendall_costs
from ranktool.engine.signal import thesis, thesis_kernels

AS_LISTS = "lapply(seq_len(ncol(x)), function(j) as.character(x[, j]))"
MULTIRANKS = """
    code <- readLines(Sys.getenv("MULTIRANKS_SOURCE"))
    eval(parse(text = code[!grepl("^library", code)]))
    observed <- F_perm(x, 2)
    run_metropolis_MCMC(runif(10, -1, 1), 300, 0.1, x, observed, 2, 0.05)
    J_theta(F_perm(x, 1), F_perm(x[10:1, ], 1), 1)
"""


def _column(result, data, name):
    return result.table.set_index("item")[name][data.items].to_numpy()


def _orders(data):
    return data.first.argsort(axis=0) + 1


def _beside_choix(items, target, **design):
    data, truth = simulated(items=items, **design)
    start = time.perf_counter()
    theirs = plackett_luce(data)
    peer = None if np.isnan(theirs).all() else Peer(time.perf_counter() - start, theirs)
    ours = np.corrcoef(_column(ranktool.signal(data), data, "signal"), truth)[0, 1]
    work = f"ep and choix, {items:,} × 10, {design.get('noise_shape', 'normal')} noise"

    def accuracy(answer):
        return f"r = {ours:.3f} against {np.corrcoef(answer, truth)[0, 1]:.3f}"

    return against_peer(work, seconds(lambda: ranktool.signal(data)), peer, accuracy, target)


def _beside_multiranks():
    data = ranktool.read_rankings(REFERENCE / "setting1_ranks.tsv")
    peer = (
        r_peer("gtools", data.first, MULTIRANKS, 100_000 / 300)
        if "MULTIRANKS_SOURCE" in os.environ
        else None
    )
    problem = thesis.problem_of(data.first, 1)
    problem.table[:, 10:] = problem.table[::-1, :10]
    ours = seconds(lambda: ranktool.signal(data, method="mcmc", jobs=1), 3)
    work = "mcmc and MultiRankS, 10 × 10, 100,000 evaluations (J compared at window 1)"
    return against_peer(work, ours, peer, within([thesis_kernels.objective(problem)]), 1000)


def _beside_topklists():
    data = simulated(items=500, lists=5)[0]
    chains = seconds(
        lambda: [ranktool.aggregate(data, method=each) for each in ("mc1", "mc2", "mc3")]
    )
    peer = r_peer("TopKLists", _orders(data), f"MC({AS_LISTS})$MC3.Prob")
    yield against_peer(
        "mc1 to mc3 and TopKLists, 500 × 5",
        chains,
        peer,
        within(ranktool.aggregate(data, method="mc3").table.score),
        100,
    )
    small = simulated(items=40, lists=5)[0]
    ours = ranktool.aggregate(small, method="cemc").summary["distance"]

    def distances(order):
        rows = order.astype(int) - 1
        return f"distance {ours:.0f} against {np.triu(kendall_costs(small)[np.ix_(rows, rows)], 1).sum():.0f}"

    peer = r_peer("TopKLists", _orders(small), f"CEMC({AS_LISTS})$TopK")
    yield against_peer(
        "cemc and TopKLists, 40 × 5",
        seconds(lambda: ranktool.aggregate(small, method="cemc")),
        peer,
        distances,
        25,
    )


def measure() -> Iterator[Report]:
    large = simulated(items=20_000)[0]
    ranks = np.ascontiguousarray(large.first)
    rra = seconds(lambda: ranktool.aggregate(large, method="rra"), 20)
    peer = r_peer(
        "RobustRankAggreg",
        large.first,
        "aggregateRanks(rmat = named / nrow(x))$Score",
        setup="named <- x; rownames(named) <- seq_len(nrow(x))",
    )
    yield Report(
        "Beside the peers",
        PEER,
        [
            _beside_choix(300, 20),
            _beside_choix(1000, 100),
            _beside_choix(1000, 100, noise_shape="gumbel"),
            _beside_multiranks(),
            *_beside_topklists(),
            against_peer(
                "rra and RobustRankAggreg, 20,000 × 10",
                rra,
                peer,
                within(ranktool.aggregate(large, method="rra").table.score),
                20,
            ),
        ],
    )
    sort, rng = seconds(lambda: ranks.argsort(axis=0), 20), np.random.default_rng(0)
    small = simulated()[0]
    yield Report(
        "Beside their floors",
        FLOOR,
        [
            against_floor(
                "ep, 20,000 × 10",
                seconds(lambda: ranktool.signal(large), 3),
                "one `argsort` of the lists",
                sort,
                300,
            ),
            against_floor(
                "rra, 20,000 × 10",
                rra,
                "`sort` of each item's ranks",
                seconds(lambda: np.sort(ranks, axis=1), 20),
            ),
            against_floor(
                "mcmc, 10 × 10",
                seconds(lambda: ranktool.signal(small, method="mcmc", jobs=1), 3),
                "drawing its noise",
                seconds(lambda: rng.standard_normal(10**7)),
            ),
        ],
    )
