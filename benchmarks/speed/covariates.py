"""Covariates of pairs, beside arena-rank.

Times are the CPU times of whole processes, the least of several taken in turns. arena-rank 0.1.1
pins its libraries, so it has an environment of its own, whose interpreter `ARENA_RANK_PYTHON` names.
Its script reads the file with pandas, and fits with sandwich intervals, no reweighting and no penalty.
"""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.games import games, styled_games
from benchmarks.released import ROOT, VERSION, released
from benchmarks.report import Report, duration, megabytes
from benchmarks.timing import RANKTOOL, cpu_in_turns, process

EFFECTS = 0.6, 0.2, 0.1, 0
ARENA_RANK = """
import sys, pandas
from arena_rank.models.contextual_bradley_terry import ContextualBradleyTerry
from arena_rank.utils.data_utils import ContextualPairDataset
table = pandas.read_csv(sys.argv[1])
for n in "0123":
    left, right = table["left" + n], table["right" + n]
    table[n] = (left - right) / (left + right)
scores = {"left": 1.0, "tie": 0.5, "right": 0.0}
data = ContextualPairDataset.from_pandas(
    table, list("0123"), ["left", "right"], outcome_map=scores.get, reweighted=False
)
model = ContextualBradleyTerry(len(data.competitors), 4, reg=0.0)
print(model.compute_ratings_and_cis(data)["rating_lower"])
"""


def _with_covariates(path: Path) -> Report:
    rng = np.random.default_rng(0)
    styled_games(rng, rng.normal(size=200), 1_000_000, EFFECTS, ties=0.3).to_csv(path, index=False)
    given = [path, *(f"--covariate=left{n},right{n}" for n in range(len(EFFECTS)))]
    commands = {f"`{name}`": (*RANKTOOL, name, *given) for name in ("signal", "bootstrap")}
    if python := os.environ.get("ARENA_RANK_PYTHON"):
        commands["arena-rank"] = (python, "-c", ARENA_RANK, path)
    times = cpu_in_turns(*commands.values(), repeats=2)
    rows = [
        [name, duration(time), megabytes(process(*command, repeats=1).peak_bytes)]
        for (name, command), time in zip(commands.items(), times, strict=True)
    ]
    return Report(
        "A million games of 200 items, with four covariates", ["", "time", "memory"], rows
    )


def _without(path: Path) -> Report:
    rows, (python, *module) = [], RANKTOOL
    with released() as release:
        for items, count in (200, 1_000_000), (1000, 20_000), (5000, 50_000):
            rng = np.random.default_rng(0)
            games(rng, rng.normal(size=items), count, ties=0.3).to_csv(path, index=False)
            for name in "signal", "bootstrap":
                versions = [
                    ("env", f"PYTHONPATH={source}", python, "-P", *module, name, path)
                    for source in (ROOT, release)
                ]
                now, then = cpu_in_turns(*versions, repeats=3)
                sizes = f"{count:,}", f"{items:,}"
                rows.append([f"`{name}`", *sizes, duration(now), duration(then), now / then])
    return Report("Without covariates", ["", "games", "items", "now", VERSION, "ratio"], rows)


def measure() -> Iterator[Report]:
    with tempfile.TemporaryDirectory() as folder:
        yield _with_covariates(Path(folder, "games.csv"))
        yield _without(Path(folder, "games.csv"))
