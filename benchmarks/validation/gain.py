"""Choosing games by `gain`.

The items' strengths have an SD of 0.8 in log odds. Each run starts with five random games for each
item, and goes on in rounds of as many games as there are items. A round plays the pairs with the highest
`gain`, or random pairs, or the pairs whose ratings are closest.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import expit

from benchmarks.report import Report
from ranktool.engine.ratings.errors import Errors, gains
from ranktool.engine.ratings.fit import fit_pairs
from ranktool.pairs import Pairs, tallies_of

RUNS, ROUNDS, TAUS = 40, 100, (0.8, 0.85)
PRIORITIES = {
    "gain": lambda fit, rng: gains(Errors(fit)),
    "random": lambda fit, rng: rng.random((fit.design.items,) * 2),
    "closest": lambda fit, rng: -np.abs(fit.strengths[:, None] - fit.strengths),
}


def taus(seed, items, rule, rounds=ROUNDS):
    """Kendall's τ between the ratings and the truth, before each round."""
    rng, (a, b) = np.random.default_rng(seed), np.triu_indices(items, 1)
    strengths, names = (
        rng.normal(0, 0.8, items),
        np.array([f"{j:03}" for j in range(items)], object),
    )
    leads, tallies = strengths[a] - strengths[b], np.zeros((4, len(a)))
    chosen, fit, found = rng.integers(len(a), size=5 * items), None, []
    for _ in range(rounds):
        wins = rng.random(len(chosen)) < expit(leads[chosen])
        np.add.at(tallies.T, chosen, tallies_of(wins.astype(float)).T)
        pairs = Pairs(
            items=names,
            first=a,
            second=b,
            counts=tallies[:3].T,
            undecided=tallies[3],
            is_neutral=np.ones(len(a), bool),
            has_sides=False,
        ).tallied()
        fit = fit_pairs(pairs, start=fit)
        found.append(np.mean(np.sign(leads * (fit.strengths[a] - fit.strengths[b]))))
        chosen = np.argsort(-PRIORITIES[rule](fit, rng)[a, b])[:items]
    return found


def _games_needed(runs, items, tau):
    is_reached = runs.mean(axis=0) >= tau
    return 5 * items + items * is_reached.argmax() if is_reached.any() else np.nan


def measure() -> Iterator[Report]:
    rows, resamples = [], np.random.default_rng(0).integers(RUNS, size=(200, RUNS))
    for items in 12, 30:
        runs = [np.array([taus(seed, items, rule) for seed in range(RUNS)]) for rule in PRIORITIES]
        for tau in TAUS:
            needed = [_games_needed(own, items, tau) for own in runs]
            ratios = [
                _games_needed(runs[0][drawn], items, tau)
                / _games_needed(runs[1][drawn], items, tau)
                for drawn in resamples
            ]
            cells = ["not reached" if np.isnan(count) else f"{count:,}" for count in needed]
            rows.append(
                [items, tau, *cells, f"{needed[0] / needed[1]:.2f} ± {np.nanstd(ratios):.2f}"]
            )
    remark = (
        f"The games until the mean τ of {RUNS} runs reaches that value, within {ROUNDS} rounds. The "
        "ratio's error comes from resampling the runs."
    )
    yield Report("Games needed", ["items", "τ", *PRIORITIES, "gain ÷ random"], rows, remark)
