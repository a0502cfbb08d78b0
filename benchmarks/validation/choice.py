"""Choosing the elastic net's mixing.

There are 60 samples of 300 predictors, and 15 true ones in three blocks of five that correlate as
stated. The outcome is their sum, plus noise with a third of its variance. The candidates are 0.1,
0.5, 0.9 and 1. `rank --choose` takes 20 resamples. Cross-validation alone is scikit-learn's
`ElasticNetCV`, which takes the mixing with the least loss over five folds.

Both choices are then judged alike. The elastic net with the chosen mixing is fitted to all the
samples, and *recovery* is the share of the true predictors among its first 15.
"""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import ElasticNetCV
from sklearn.preprocessing import scale

import ranktool
from benchmarks.report import Report, mean_with_error

SAMPLES, PREDICTORS, BLOCKS, BLOCK = 60, 300, 3, 5
TRUE, MIXINGS, DATA_SETS = BLOCKS * BLOCK, [0.1, 0.5, 0.9, 1.0], 30


def correlated_data(rng, correlation):
    x = rng.normal(size=(SAMPLES, PREDICTORS))
    shared = rng.normal(size=(SAMPLES, BLOCKS)).repeat(BLOCK, axis=1)
    x[:, :TRUE] = correlation**0.5 * shared + (1 - correlation) ** 0.5 * x[:, :TRUE]
    signal = x[:, :TRUE].sum(axis=1)
    y = signal + rng.normal(0, signal.std() / 3**0.5, SAMPLES)
    data = pd.DataFrame(x).add_prefix("x").rename(index="s{}".format)
    return data, pd.Series(y, data.index)


def recovery(data, outcome, mixing):
    fitted = ranktool.rank(data, outcome=outcome, ranker="elastic-net", mixing=mixing, jobs=1)
    scores = fitted.tables["scores"].set_index("item").iloc[:, 0]
    return scores[scores > 0].nlargest(TRUE).index.isin(data.columns[:TRUE]).sum() / TRUE


def both_choices(seed, correlation):
    data, outcome = correlated_data(np.random.default_rng(seed), correlation)
    ours = ranktool.rank(data, outcome=outcome, choose={"mixing": MIXINGS}, times=20, jobs=1)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        peer = ElasticNetCV(l1_ratio=MIXINGS, alphas=30, eps=0.01, cv=5).fit(scale(data), outcome)
    return [recovery(data, outcome, float(one)) for one in (ours.summary["chosen"], peer.l1_ratio_)]


def measure() -> Iterator[Report]:
    rows = []
    for correlation in 0, 0.5, 0.9:
        ours, theirs = np.array([both_choices(seed, correlation) for seed in range(DATA_SETS)]).T
        rows.append([correlation, *map(mean_with_error, (ours, theirs, ours - theirs))])
    header = ["correlation in a block", "`--choose`", "cross-validation alone", "difference"]
    yield Report(f"Recovery, over {DATA_SETS} data sets", header, rows)
