"""The agreement commands beside their peers.

Beside a peer, both sides start from ranks in memory, on one core. Where the peer does a shorter
run, ours does the same. Whole commands include starting Python and reading the file.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import ranktool
from benchmarks.peers import SAMPLES, outside_data, r_peer
from benchmarks.race import PEER, against_peer, within
from benchmarks.report import Report, duration, megabytes
from benchmarks.simulated import simulated
from benchmarks.timing import RANKTOOL, process, seconds

RRHO2 = """{
    genes <- paste0("g", seq_len(nrow(x)))
    map <- RRHO2_initialize(data.frame(genes, x[, 1]), data.frame(genes, x[, 2]), log10.ind = TRUE)
    max(map$hypermat, na.rm = TRUE)
}"""


def _superranker(data, call, depth=None):
    return r_peer("SuperRanker", data.first.argsort(axis=0)[:depth] + 1, call)


def _beside_superranker():
    large = simulated(items=20_000)[0]
    golub = ranktool.read_rankings(SAMPLES / "golub_ranks.tsv")
    top20 = ranktool.read_rankings(SAMPLES / "golub_top20.tsv", total=3051)
    for work, ours, column, peer in (
        ("sra, 20,000 × 10", lambda: ranktool.sra(large), "sra", _superranker(large, "sra(x)")),
        (
            "null, Golub ranks, 49 shuffles (medians compared)",
            lambda: ranktool.null(golub, permutations=49, jobs=1),
            "median",
            _superranker(golub, "apply(random_list_sra(x, n = 49), 1, median)"),
        ),
        (
            "sra, Golub top 20 to full depth, 100 fills",
            lambda: ranktool.sra(top20, depth=3051, fills=100),
            "sra",
            _superranker(golub, "sra(x, B = 100, nitems = 3051)", 20),
        ),
    ):
        yield against_peer(work, seconds(ours, 10), peer, within(ours().columns[column]))


def _beside_rrho2():
    scores = np.random.default_rng(0).multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 20_000)
    lists = replace(ranktool.Rankings.from_keys(-scores), signed_evidence=scores)

    def ours():
        result = ranktool.overlap(lists, map=True)
        return result.maps.tables()["peaks"]["log10_p"].max()

    work = "20,000 genes, correlation 0.5 (highest peaks compared)"
    return against_peer(work, seconds(ours), r_peer("RRHO2", scores, RRHO2), within([ours()]))


def _first_trec_query(source: Path, folder: Path) -> Path:
    import pandas as pd

    table = pd.read_csv(source, sep="\t")
    path = folder / "trec.tsv"
    query = table[table.task == table.task[0]]
    query[["list", "item", "rank"]].to_csv(path, sep="\t", index=False)
    return path


def _null_on_real_lists(folder: Path):
    inputs = {"Golub ranks: 4 full lists of 3,051": [SAMPLES / "golub_ranks.tsv"]}
    if outside := outside_data():
        inputs["cell cycle: 12 lists of 97 to 666, out of 6,206"] = [
            *(outside / "cell_cycle_lists.tsv", "--total", 6206, "--duplicates", "best")
        ]
        inputs["a TREC query: 17 lists of up to 100, tied, out of 528,155"] = [
            _first_trec_query(outside / "known/trec/lists.tsv.gz", folder),
            *("--list-column", "list", "--item-column", "item", "--score-column", "rank"),
            *("--best", "low", "--missing", "below", "--total", 528_155),
        ]
    times = [process(*RANKTOOL, "null", *given, "--jobs", 1).seconds for given in inputs.values()]
    return [
        [name, duration(time), time / times[0]] for name, time in zip(inputs, times, strict=True)
    ]


def _at_two_totals(folder: Path):
    rng, path = np.random.default_rng(0), folder / "tops.tsv"
    tops = [rng.permutation(2000)[:length] for length in rng.integers(50, 500, 12)]
    rows = (
        f"{j}\tg{gene}\t{at + 1}\n" for j, top in enumerate(tops) for at, gene in enumerate(top)
    )
    path.write_text("list\titem\trank\n" + "".join(rows))
    for command in "sra", "null", "changepoint", "overlap", "compare":
        one_core = ["--jobs", 1] if command in ("null", "changepoint") else []
        small, large = (
            process(*RANKTOOL, command, path, "--missing", "below", "--total", total, *one_core)
            for total in (20_000, 20_000_000)
        )
        growth = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
        yield [command, duration(small.seconds), megabytes(small.peak_bytes), *growth]


def measure() -> Iterator[Report]:
    yield Report("`sra` and `null` beside SuperRanker", PEER, list(_beside_superranker()))
    yield Report(
        "`overlap --map` beside RRHO2",
        PEER,
        [_beside_rrho2()],
        "Ours has about 40,000 cells in four quadrants, and RRHO2 about 20,000. The two grids "
        "differ, and so do their peaks.",
    )
    with tempfile.TemporaryDirectory() as folder:
        yield Report(
            "`null` as a whole command, with 999 shuffles",
            ["lists", "time", "times the first"],
            _null_on_real_lists(Path(folder)),
        )
        yield Report(
            "Whole commands on 12 lists of 50 to 500 items, out of 20,000",
            ["command", "time", "memory", "time, out of 20 million", "memory, likewise"],
            list(_at_two_totals(Path(folder))),
            "The last two columns are multiples of the first two.",
        )
