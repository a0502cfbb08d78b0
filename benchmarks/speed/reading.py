"""Reading files.

Whole `ranktool inspect` commands, so start-up is included.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.files import write_ranks
from benchmarks.report import Report, duration, megabytes
from benchmarks.shapes import gwas
from benchmarks.timing import RANKTOOL, cpu_in_turns, process

GOLUB = Path(__file__).parents[2] / "sample_data" / "golub_ranks.tsv"


def _wide_ranks(folder, rows):
    return (write_ranks(folder, rows),)


def _wide_scores(folder, rows):
    scores = pd.DataFrame(np.random.default_rng(0).integers(10**6, size=(rows, 10)))
    path = folder / "scores.parquet"
    (scores / 10**6).add_prefix("s").add_prefix("g", axis=0).to_parquet(path)
    return path, "--best", "high"


def _long(folder, rows):
    ranks = pd.read_csv(write_ranks(folder, rows // 10), sep="\t")
    path = folder / "long.csv"
    ranks.melt("item", var_name="list", value_name="rank").to_csv(path, index=False)
    return (path,)


def _names(folder, rows):
    rng, path = np.random.default_rng(0), folder / "names.csv"
    lists = zip(*(rng.permutation(rows).tolist() for _ in range(3)), strict=True)
    path.write_text("x,y,z\n" + "".join(f"g{x},g{y},g{z}\n" for x, y, z in lists))
    return (path,)


def _ballots(folder, voters, candidates=5):
    """Each voter ranks a random number of the candidates, in random order."""
    rng, path = np.random.default_rng(0), folder / "ballots.csv"
    ranks = pd.DataFrame(rng.random((voters, candidates)).argsort() + 1).add_prefix("c")
    cast = ranks.where(ranks.le(rng.integers(1, candidates + 1, voters), axis=0)).astype("Int64")
    cast.rename_axis("voter").to_csv(path)
    return path, "--transpose", "--missing", "below"


def _different_ballots(folder, voters):
    return _ballots(folder, voters, candidates=20)


def _files(folder, count):
    rng, paths = np.random.default_rng(0), [folder / f"study{j}.rnk" for j in range(count)]
    for path in paths:
        scores = zip(rng.permutation(2100).tolist(), rng.normal(size=2000).tolist(), strict=False)
        path.write_text("".join(f"gene{gene}\t{score:.5f}\n" for gene, score in scores))
    return paths


def _gwas(folder, variants):
    return gwas(folder, variants, np.random.default_rng(0))


def _beside_pandas(what, command, paths):
    script = "import sys, pandas\nfor path in sys.argv[1:]: pandas.read_csv(path, sep='\\t')"
    ours, theirs = cpu_in_turns(
        (*RANKTOOL, command, "-q", *paths), (sys.executable, "-c", script, *paths)
    )
    return [f"`{command}` on {what}", duration(ours), duration(theirs), ours / theirs]


GROWTH = [
    ("rows of 10 ranks", _wide_ranks, 1_000_000),
    ("rows of 10 scores, Parquet", _wide_scores, 1_000_000),
    ("rows of a long table", _long, 1_000_000),
    ("rows of 3 lists of names", _names, 1_000_000),
    ("ballots on 5 candidates", _ballots, 200_000),
    ("ballots on 20 candidates", _different_ballots, 20_000),
    ("files of 2,000 scores", _files, 1000),
]


def _inspect(*arguments, repeats=2):
    return process(*RANKTOOL, "inspect", *arguments, repeats=repeats)


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), []
        for what, write, size in GROWTH:
            small, large = (_inspect(*write(folder, count)) for count in (size // 10, size))
            factors = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
            rows.append(
                [f"{size:,} {what}", duration(large.seconds), megabytes(large.peak_bytes), *factors]
            )
        yield Report(
            "Large inputs",
            ["input", "time", "peak memory", "time factor", "memory factor"],
            rows,
            "A factor compares the input with one of a tenth of the rows or files.",
        )
        yield Report(
            "Beside a script that only reads the files with pandas",
            ["command", "CPU time", "the script's", "ratio"],
            [
                _beside_pandas("4 lists of 3,051", "inspect", [GOLUB]),
                _beside_pandas("3 GWAS of 200,000", "inspect", _gwas(folder, 200_000)),
                _beside_pandas("3 GWAS of 2,000,000", "inspect", _gwas(folder, 2_000_000)),
                _beside_pandas("1,000,000 rows of 10 ranks", "sra", _wide_ranks(folder, 10**6)),
            ],
            "The first row is nearly all start-up. `sra` also computes and prints its curve.",
        )
        golub, ballots = _inspect(GOLUB, repeats=5), _inspect(*_ballots(folder, 15_449), repeats=5)
        yield Report(
            "Many short lists",
            ["input", "time", "times the Golub ranks"],
            [
                ["the Golub ranks: 4 lists of 3,051", duration(golub.seconds), 1.0],
                [
                    "15,449 ballots on 5 candidates",
                    duration(ballots.seconds),
                    ballots.seconds / golub.seconds,
                ],
            ],
            "Identical ballots are read once.",
        )
