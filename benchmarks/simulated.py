"""Lists with a known truth."""

import numpy as np
import pandas as pd

import ranktool
from ranktool.engine.signal.scale import unit


def simulated(**options) -> tuple[ranktool.Rankings, pd.Series]:
    result = ranktool.simulate(**options)
    truth = result.tables["truth"].set_index("item").signal
    ranks = np.column_stack([*result.columns.values()][1:])
    return ranktool.Rankings.from_keys(ranks, items=truth.index), truth


def correlation(table: pd.DataFrame, column: str, truth: pd.Series) -> float:
    return float(np.corrcoef(table[column], truth[table.item])[0, 1])


def patchy_scores(seed: int, missing: float, items: int = 10, lists: int = 20):
    """Scores in the thesis's first setting, some of them missing at random, and the truth."""
    rng = np.random.default_rng(seed)
    truth = unit(rng.normal(size=items))
    scores = truth[:, None] + rng.normal(0, 0.4 / items**0.5, (items, lists))
    scores[rng.random(scores.shape) < missing] = np.nan
    names = [f"item{i}" for i in range(items)]
    frame = (
        pd.DataFrame(scores, names).add_prefix("list").dropna(axis=1, thresh=2).dropna(how="all")
    )
    return frame, pd.Series(unit(truth[np.isin(names, frame.index)]), frame.index)


def raw_data(seed: int, samples=60, predictors=30, true=3, classes=False):
    """Gaussian predictors, and an outcome that is the sum of the first few plus noise."""
    rng = np.random.default_rng(seed)
    names = [f"x{j + 1}" for j in range(predictors)]
    data = pd.DataFrame(
        rng.normal(size=(samples, predictors)), [f"s{i}" for i in range(samples)], names
    )
    outcome = data.iloc[:, :true].sum(axis=1) + rng.normal(size=samples)
    return data, (outcome > 0).astype(int) if classes else outcome


def survival_table():
    """`sample_data/patients.csv`: only `marker` and `smoker` shorten a life."""
    rng = np.random.default_rng(0)
    table = pd.DataFrame(
        rng.normal(size=(120, 4)).round(2), columns=["age", "marker", "bmi", "albumin"]
    )
    table["smoker"] = rng.choice(["yes", "no"], 120)
    table["stage"] = rng.choice(["I", "II", "III"], 120)
    death = rng.exponential(24 * np.exp(-table.marker - 1.2 * (table.smoker == "yes")))
    end = rng.uniform(5, 40, 120)
    return table.assign(
        months=np.minimum(death, end).round(), status=np.where(death < end, "Dead", "Alive")
    )


def random_rankings(rng, items, lists, kind="full", unseen=0):
    """Unrelated lists: `cut` at uneven depths, `tied` in groups, or with `gaps` not assessed."""
    keys = np.argsort(rng.random((items, lists)), axis=0).astype(float)
    below = None
    if kind == "cut":
        below = keys >= rng.integers(1, items + 1, lists)
    elif kind == "tied":
        keys = rng.integers(0, max(2, items // 2), (items, lists)).astype(float)
    elif kind == "gaps":
        keys[2:][rng.random((items - 2, lists)) < 0.3] = np.nan
    return ranktool.Rankings.from_keys(keys, below=below, total=items + unseen)


def lacking_alike(rng, items, lists, stars=None):
    """Unrelated keys, whole or of a few `stars`, where the lists tend to lack the same items."""
    keys = rng.random((items, lists))
    keys = np.floor(stars * keys) if stars else keys
    rarity = rng.normal(size=(items, 1)) + 0.5 * rng.normal(size=(items, lists))
    keys[2:][rarity[2:] > rng.uniform(0, 1, lists)] = np.nan
    return keys


def random_tops(rng, total, lengths):
    """The tops of unrelated lists, with rows only for the items that some list names."""
    keys = np.argsort(rng.random((total, len(lengths))), axis=0)
    keys = keys[(keys < lengths).any(axis=1)]
    return ranktool.Rankings.from_keys(keys, below=keys >= lengths, total=total)


def noisy_lists(seed, items, noises, copies=(), top=None):
    """A list for each noise SD, of a standard Gaussian signal, and that signal.

    Each of `copies` is (original, SD of the noise added to its scores). They follow the lists.
    """
    rng = np.random.default_rng(seed)
    truth = rng.normal(size=items)
    scores = [truth + noise * rng.normal(size=items) for noise in noises]
    scores += [scores[original] + added * rng.normal(size=items) for original, added in copies]
    keys = np.argsort(np.argsort(-np.array(scores).T, axis=0), axis=0)
    rankings = ranktool.Rankings.from_keys(keys, below=None if top is None else keys >= top)
    return rankings, pd.Series(unit(truth), rankings.items)


def planted_top(rng, items, lists=12):
    """Gaussian noise, in which the first 5% of the items score 6 SD higher, and the first one 14."""
    scores = rng.normal(size=(items, lists))
    scores[: items // 20] += 6
    scores[0] += 8
    return pd.DataFrame(scores).rename(index="item{}".format, columns="list{}".format)


def planted_scores(rng, lists, lift, items=1000, top=40):
    """Gaussian noise, in which the first `top` items score `lift` SD higher."""
    scores = rng.normal(size=(items, lists)) + lift * (np.arange(items) < top)[:, None]
    return pd.DataFrame(scores).rename(index="item{}".format, columns="list{}".format)


def rounded(scores: pd.DataFrame) -> pd.DataFrame:
    """To three significant digits, as scores are published."""
    return scores.map(lambda score: float(f"{score:.3g}"))
