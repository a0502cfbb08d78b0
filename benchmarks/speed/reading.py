"""Reading files.

Whole `ranktool inspect` commands, so start-up is included.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.files import write_ranks
from benchmarks.report import Report, duration, megabytes, verdict
from benchmarks.timing import RANKTOOL, process


def _wide_scores(folder, items):
    scores = (
        pd.DataFrame(np.random.default_rng(0).random((items, 10)))
        .add_prefix("s")
        .add_prefix("g", axis=0)
    )
    scores.to_csv(
        path := folder / "scores.csv.gz",
        float_format="%.6g",
        compression={"method": "gzip", "compresslevel": 1},
    )
    return path, "--best", "high"


def _long(folder, items):
    ranks = pd.read_csv(write_ranks(folder, items // 10), sep="\t")
    ranks.melt("item", var_name="list", value_name="rank").to_csv(
        path := folder / "long.csv", index=False
    )
    return (path,)


def _lists(folder, items):
    ranks = pd.read_csv(write_ranks(folder, items), sep="\t", index_col=0).iloc[:, :3]
    pd.DataFrame({name: ranks[name].sort_values().index for name in ranks}).to_csv(
        path := folder / "lists.csv", index=False
    )
    return (path,)


def measure() -> Iterator[Report]:
    writers = {
        "wide ranks, 10 lists": lambda folder, items: (write_ranks(folder, items),),
        "wide scores, 10 lists, gzip": _wide_scores,
        "long": _long,
        "3 lists of names": _lists,
    }
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), []
        for layout, write in writers.items():
            small, large = (
                process(*RANKTOOL, "inspect", *write(folder, items)) for items in (10**5, 10**6)
            )
            factors = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
            rows.append(
                [
                    layout,
                    duration(large.seconds),
                    megabytes(large.peak_bytes),
                    *factors,
                    verdict(max(factors) <= 12),
                ]
            )
        header = ["layout", "time", "peak memory", "time factor", "memory factor", "at most 12"]
        yield Report("1,000,000 rows against 100,000", header, rows)
        rng = np.random.default_rng(0)
        for number in range(1000):
            lines = (
                f"gene{i}\t{score:.5f}\n"
                for i, score in zip(
                    rng.permutation(21_000), rng.normal(size=20_000).tolist(), strict=False
                )
            )
            (folder / f"study{number}.rnk").write_text("".join(lines))
        cost = process(*RANKTOOL, "inspect", *folder.glob("*.rnk"), repeats=1)
        row = [duration(cost.seconds), megabytes(cost.peak_bytes), verdict(cost.peak_bytes < 2e9)]
        yield Report("1,000 files of 20,000 rows", ["time", "peak memory", "under 2 GB"], [row])
