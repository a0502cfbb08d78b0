"""Covariates of pairs.

Games are simulated by `styled_games` in `benchmarks/games.py`, with a home advantage of 0.3 and two
covariates, whose log odds are 0.6 and 0. Both are larger for stronger items, as the lengths of
answers are. Each figure is a share of the runs, ± its Monte Carlo error.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.games import styled_games, true_ratings
from benchmarks.report import Report, mean_with_error

RUNS = 500
TRUTH = np.array([0.3, 0.6, 0])
PLAIN = {"method": "bradley-terry"}
KINDS = {
    "20 items, 2,000 games": (20, 2000, {}, {}),
    "the same, with ties, by `bradley-terry`": (20, 2000, {"ties": 0.4}, PLAIN),
    "60 items, 20 games each, ties": (60, 600, {"ties": 0.3}, {}),
    "100 voters, whose own effects have an SD of 0.4": (
        10,
        3000,
        {"voters": 100, "taste": 0.4},
        {},
    ),
    "20 such voters": (10, 3000, {"voters": 20, "taste": 0.4}, {}),
}


def _run(seed, items, count, model, options):
    rng = np.random.default_rng(seed)
    strengths = rng.normal(0, 0.8, items)
    played = styled_games(rng, strengths, count, TRUTH[1:], home=TRUTH[0], **model)
    result = ranktool.signal(
        played, covariate=["left0,right0", "left1,right1"], order_effect=True, **options
    )
    effects, table = result.tables["covariates"], result.table.set_index("item")
    errors = (table.rating - true_ratings(strengths)).abs()
    return [
        *((effects.log_odds - TRUTH).abs() <= 1.96 * effects.se),
        (errors / table.rating_se <= 1.96).mean(),
        result.summary["covariates"][1]["is_clear"],
    ]


def measure() -> Iterator[Report]:
    rows = []
    for name, kind in KINDS.items():
        runs = [_run(seed, *kind) for seed in range(RUNS)]
        rows.append([name, *map(mean_with_error, zip(*runs, strict=True))])
    header = ["games", "order effect", "log odds 0.6", "log odds 0", "ratings", "0 said to matter"]
    yield Report("Coverage of the estimate ± 1.96 `se`", header, rows)
