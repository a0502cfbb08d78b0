"""A user's script. `.ci/run` checks it with strict mypy against the installed wheel.

Strict mypy also reports an ignore that is not needed, so each mistake below must be caught.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import ranktool


def mean_gap(x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(abs(x[y == 1].mean(axis=0) - x[y == 0].mean(axis=0)))


def every_function(frame: pd.DataFrame, outcome: "pd.Series[int]") -> list[ranktool.Result]:
    tops = {"first": ["a", "b", "c"], "second": ["b", "a", "d"]}
    lists = ranktool.read_rankings([Path("a.tsv"), "b.tsv"], columns=["a", "b"], total=100)
    made = ranktool.rank(frame, outcome=outcome, ranker=["welch", mean_gap])
    assert ranktool.rerun(Path("sra.manifest.json"), check=True).matches
    Path("report.html").write_text(ranktool.report(lists, title="Two lists").html)
    return [
        ranktool.inspect("a.xlsx", sheet=2),
        ranktool.sra([frame, frame], each=True, measure="mad"),
        ranktool.null(lists, permutations=99, background=[Path("c.tsv"), "d.tsv"]),
        ranktool.changepoint(made, rule=["jump", "null"]),
        ranktool.overlap(tops, total=100),
        ranktool.compare(np.zeros((3, 2)), best="high"),
        ranktool.signal(ranktool.simulate(items=5), reference="item1"),
        ranktool.bootstrap(frame, level=0.9, jobs=2),
        ranktool.impute(frame, weights={"first": 1, "second": 2}),
        ranktool.aggregate(tops, method="rra", total=100, background=frame),
        ranktool.groups(frame, groups=2),
        ranktool.contrast(frame, test="sign"),
        ranktool.rank(frame, outcome=outcome, choose={"mixing": [0.1, 0.9]}),
        ranktool.diff("last_month", Path("results"), top=10),
    ]


def reading_a_result(result: ranktool.Result) -> tuple[str, pd.DataFrame, pd.DataFrame]:
    return result.finding, result.table, result.tables["items"]


def mistakes(frame: pd.DataFrame) -> None:
    ranktool.sra(frame, dept=10)  # type: ignore[call-arg]
    ranktool.read_rankings(frame, totl=10)  # type: ignore[call-arg]
    ranktool.rerun("sra.manifest.json", chek=True)  # type: ignore[call-arg]
    ranktool.aggregate(frame, method="borda")  # type: ignore[arg-type]
    ranktool.signal(3)  # type: ignore[arg-type]
    ranktool.consensus(frame)  # type: ignore[attr-defined]
