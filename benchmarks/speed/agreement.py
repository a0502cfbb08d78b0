"""`sra` and `null` beside SuperRanker.

Engines only: both sides start from ranks in memory, on one core. A floor is work that no method
could avoid. SuperRanker's fills and permutations are timed on a short run and scaled up, as
each costs the same.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.peers import SAMPLES, r_peer
from benchmarks.race import FLOOR, PEER, against_floor, against_peer, within
from benchmarks.report import Report
from benchmarks.simulated import simulated
from benchmarks.timing import in_turns, seconds


def _superranker(data, call, depth=None, scale=1):
    return r_peer("SuperRanker", data.first.argsort(axis=0)[:depth] + 1, call, scale)


def measure() -> Iterator[Report]:
    large, rng = simulated(items=20_000)[0], np.random.default_rng(0)
    golub = ranktool.read_rankings(SAMPLES / "golub_ranks.tsv")
    top20 = ranktool.read_rankings(SAMPLES / "golub_top20.tsv", total=3051)
    ranks, blocks = np.ascontiguousarray(large.first), np.tile(np.arange(3051), (36, 1))
    curve = seconds(lambda: ranktool.sra(large), 50)
    null, draws = in_turns(
        lambda: ranktool.null(golub, jobs=1),
        lambda: [rng.permuted(blocks, axis=1).shape for _ in range(111)],
    )
    fills = {"depth": 40, "fills": 2000}
    yield Report(
        "Beside SuperRanker",
        PEER,
        [
            against_peer(
                "sra, 20,000 × 10",
                curve,
                _superranker(large, "sra(x)"),
                within(ranktool.sra(large).table.sra),
                2000,
            ),
            against_peer(
                "null, Golub, 999 permutations (R: 111, scaled; medians compared)",
                null,
                _superranker(golub, "apply(random_list_sra(x, n = 111), 1, median)", scale=9),
                within(ranktool.null(golub).table["median"]),
                500,
            ),
            against_peer(
                "sra, Golub top 20 to depth 20, exact (R: 200 fills, scaled to 2,000)",
                seconds(lambda: ranktool.sra(top20)),
                peer := _superranker(golub, "sra(x, B = 200, nitems = 3051)[1:40]", 20, scale=10),
                within(ranktool.sra(top20).table.sra),
                1000,
            ),
            against_peer(
                "the same to depth 40, 2,000 fills",
                seconds(lambda: ranktool.sra(top20, **fills)),
                peer,
                within(ranktool.sra(top20, **fills).table.sra),
                1000,
            ),
        ],
    )
    yield Report(
        "Beside their floors",
        FLOOR,
        [
            against_floor(
                "sra, 20,000 × 10",
                curve,
                "`ranks.var(axis=1)`",
                seconds(lambda: ranks.var(axis=1), 50),
                3,
            ),
            against_floor(
                "null, Golub, 999 permutations",
                null,
                "`Generator.permuted`",
                draws,
                2,
            ),
        ],
    )
