"""Many sets of lists.

Whole commands that fuse the runs for each query by reciprocal ranks. The script of pandas only reads
the file and groups its rows; that of ranx reads it with pandas, and fuses. The made-up files have
5 runs of 50 documents for each query.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.peers import outside_data
from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, process

PANDAS = """
import sys, pandas
for _ in pandas.read_csv(sys.argv[1], sep="\\t").groupby(["task", "list"]): pass
"""
RANX = """
import sys, pandas, ranx
table = pandas.read_csv(sys.argv[1], sep="\\t", dtype={"task": object, "item": object})
table["score"] = -table["rank"].astype(float)
runs = [ranx.Run.from_df(own, "task", "item", "score") for _, own in table.groupby("list")]
ranx.fuse(runs, norm=None, method="rrf").save(sys.argv[2], kind="trec")
"""


def write_runs(path, queries):
    rng = np.random.default_rng(0)
    documents = rng.normal(np.arange(120), 30, (queries, 5, 120)).argsort(axis=2)[..., :50]
    task, run, rank = np.indices(documents.shape).reshape(3, -1)
    items = "d" + pd.Series(documents.ravel() + 120 * task).astype(str)
    table = {
        "task": task,
        "list": "run" + pd.Series(run).astype(str),
        "item": items,
        "rank": rank + 1,
    }
    pd.DataFrame(table).to_csv(path, sep="\t", index=False)
    return path


def measure() -> Iterator[Report]:
    if not outside_data():
        return
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        files = {"TREC 2003: 50 queries, 17 runs": outside_data() / "known/trec/lists.tsv.gz"}
        for queries in 100, 1000, 10_000:
            files[f"{queries:,} queries"] = write_runs(Path(folder, f"{queries}.tsv"), queries)
        for name, path in files.items():
            repeats = 1 if "10,000" in name else 3
            ours = process(
                *RANKTOOL, "aggregate", path, "--by", "task", "--method", "rrf", repeats=repeats
            )
            pandas = process(sys.executable, "-c", PANDAS, path, repeats=repeats)
            ranx = process(
                sys.executable, "-c", RANX, path, Path(folder, "fused"), repeats=min(repeats, 2)
            )
            rows.append(
                [
                    name,
                    f"{duration(ours.seconds)}, {megabytes(ours.peak_bytes)}",
                    duration(pandas.seconds),
                    ours.seconds / pandas.seconds,
                    duration(ranx.seconds),
                ]
            )
    yield Report("Fusing by query", ["file", "ranktool", "pandas", "ratio", "ranx"], rows)
