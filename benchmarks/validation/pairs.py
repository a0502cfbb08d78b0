"""Ratings from pairs.

Games are simulated by `benchmarks/games.py`, between random opponents. Coverage is that of 95%
intervals from `bootstrap`, ± its Monte Carlo error over the runs. With voters, each has a lasting
taste for each item (SD 0.7 in log odds), and the truth is the rating that endless voters would give.
"""

from collections.abc import Iterator

import numpy as np

import ranktool
from benchmarks.games import games, true_ratings
from benchmarks.report import Report, mean_with_error

RUNS = 150
TASTES = {"ties": 0.3, "taste": 0.7}
KINDS = {
    "20 items, 2,000 games": (20, 2000, {}, {}),
    "the same, with 40% ties among equals": (20, 2000, {"ties": 0.4}, {}),
    "the same, by `bradley-terry`": (20, 2000, {"ties": 0.4}, {"method": "bradley-terry"}),
    "the same, with a home advantage": (20, 2000, {"ties": 0.4, "home": 0.5}, {}),
    "3 items, 60 games, ties": (3, 60, {"ties": 0.3}, {}),
    "100 items, 10 games each, ties": (100, 500, {"ties": 0.3}, {}),
    "1,500 items, 20 games each, ties": (1500, 15_000, {"ties": 0.3}, {}),
    "100 voters, 4,000 games, ties": (10, 4000, TASTES | {"voters": 100}, {}),
    "12 voters": (10, 4000, TASTES | {"voters": 12}, {}),
    "3 voters": (10, 4000, TASTES | {"voters": 3}, {}),
    "40 voters with no tastes": (10, 4000, {"ties": 0.3, "voters": 40}, {}),
    "12 voters, with `--independent`": (10, 4000, TASTES | {"voters": 12}, {"independent": True}),
}


def _coverage() -> Report:
    rows = []
    for name, (items, count, model, options) in KINDS.items():
        ratings, ranks, jointly = [], [], []
        for seed in range(RUNS if items < 1000 else 10):
            rng = np.random.default_rng(seed)
            strengths = rng.normal(0, 0.8, items)
            played = games(rng, strengths, count, **model)
            table = ranktool.bootstrap(played, seed=seed, **options).table.set_index("item")
            truth = true_ratings(strengths, model.get("taste", 0))[table.index]
            places = truth.rank(ascending=False)
            ratings.append(truth.between(table.rating_lower, table.rating_upper).mean())
            ranks.append(places.between(table.rank_lower, table.rank_upper).mean())
            if seed < RUNS // 3:
                joint = ranktool.bootstrap(played, seed=seed, simultaneous=True, **options).table
                jointly.append(
                    places.between(joint.rank_lower.values, joint.rank_upper.values).all()
                )
        rows.append([name, *map(mean_with_error, (ratings, ranks, jointly))])
    remark = "Ranks are whole numbers, so their intervals cover more than they must."
    return Report("Coverage", ["games", "ratings", "ranks", "all ranks at once"], rows, remark)


def _false_alarms() -> Report:
    rows = []
    for name, voters in ("independent games", 0), ("30 voters with tastes", 30), ("12 voters", 12):
        alarms = []
        for seed in range(2 * RUNS):
            rng = np.random.default_rng(seed)
            options = {
                "seed": seed,
            }
            model = {"ties": 0.3, "voters": voters, "taste": 0.7 * bool(voters)}
            equal = games(rng, np.zeros(8), 2000, **model)
            unequal = games(rng, rng.normal(0, 0.8, 8), 2000, **model)
            unequal["arm"] = (unequal.voter if voters else unequal.index) % 2
            contrast = ranktool.contrast(equal, **options)
            known = ranktool.groups(unequal, known="arm", permutations=199, **options)
            alarms.append(
                [
                    contrast.summary["pairs_differing"] > 0,
                    bool(contrast.summary["cycle"]),
                    contrast.summary["order_effect"] is not None,
                    known.summary["significant"],
                    known.summary["items_differing"] > 0,
                ]
            )
        rows.append([name, *map(mean_with_error, zip(*alarms, strict=True))])
    header = [
        "8 items",
        "contrast: any pair",
        "a cycle",
        "an advantage is fitted",
        "--known: p ≤ 0.05",
        "any q ≤ 0.05",
    ]
    return Report("False alarms, where nothing differs", header, rows)


def _few_voters() -> Report:
    def alarms(voters: int, skew: int = 0, **options: bool) -> str:
        found = []
        for seed in range(4 * RUNS):
            rng = np.random.default_rng(seed)
            equal = games(rng, np.zeros(6), 2000, voters=voters, skew=skew, **TASTES)
            result = ranktool.contrast(equal.rename(columns={"voter": "judge"}), **options)
            found.append(result.summary["pairs_differing"] > 0)
        return mean_with_error(found)

    rows = [
        [voters, alarms(voters), alarms(voters, skew=1), alarms(voters, independent=True)]
        for voters in (2, 3, 5, 8, 30)
    ]
    remark = (
        "Six equal items play 2,000 games, and a column `judge` names the voter. Each cell is the "
        "share of runs in which `contrast` tells any pair apart; it should be at most 0.05. With "
        "unequal shares, the n-th voter has 1/n as many games as the first."
    )
    header = ["voters", "equal shares", "unequal shares", "`--independent`"]
    return Report("False alarms among few voters with tastes", header, rows, remark)


def measure() -> Iterator[Report]:
    yield _coverage()
    yield _false_alarms()
    yield _few_voters()
