"""Rankers on the Golub data.

3,051 genes and 38 samples, in memory, on one core.
"""

import time
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss

import ranktool
from benchmarks.peers import SAMPLES, Peer, r_peer
from benchmarks.race import FLOOR, PEER, against_floor, against_peer
from benchmarks.report import Report
from benchmarks.timing import seconds
from ranktool.commands.rank.planning import built_in_ranker
from ranktool.engine.rankers.training import Training, standardiser
from ranktool.options.rankers import RankerOptions

GLMNET = "abs(glmnet(x[, -1], x[, 1], 'binomial', alpha = 0.3, lambda = 0.0239)$beta[, 1])"


def _welch(x, y):
    return -np.log10(stats.ttest_ind(x[y == 1], x[y == 0], equal_var=False).pvalue)


def _logistic(x, y):
    risks = LogisticRegression(C=1e9, tol=1e-8).fit(x[:, None], y).predict_proba(x[:, None])
    explained = 2 * len(y) * (log_loss(y, np.full(len(y), y.mean())) - log_loss(y, risks))
    return -np.log10(stats.chi2.sf(explained, 1))


def measure() -> Iterator[Report]:
    frame = pd.read_csv(SAMPLES / "golub_expression.tsv", sep="\t", index_col=0)
    classes = pd.read_csv(SAMPLES / "golub_classes.tsv", sep="\t", index_col=0)["class"]
    x, y = np.ascontiguousarray(frame.T), (classes == "AML").to_numpy(float)
    data, options = (
        Training(values=x, outcome=y, has_classes=True, ids=np.arange(38)),
        RankerOptions(penalty=0.0239, mixing=0.3),
    )
    z = standardiser(x)(x)

    def race(name, work, peer, target):
        def fit():
            return built_in_ranker(name, options, name).fit(data, np.random.default_rng(0)).scores

        ours = fit()
        return against_peer(
            work,
            seconds(fit),
            peer,
            lambda theirs: f"within {np.abs(ours - theirs).max():.1g}",
            target,
        )

    def loop(test):
        start = time.perf_counter()
        scores = np.array([test(each, y) for each in z.T])
        return Peer(time.perf_counter() - start, scores)

    yield Report(
        "Beside a fit for each gene, and glmnet",
        PEER,
        [
            race("welch", "welch and SciPy", loop(_welch), 50),
            race("logistic", "logistic and scikit-learn", loop(_logistic), 50),
            race(
                "elastic-net",
                "one elastic net and glmnet",
                r_peer("glmnet", np.column_stack([y, z]), GLMNET),
                None,
            ),
        ],
    )
    pair = {"outcome": classes, "ranker": ["welch", "correlation"]}
    lists = ranktool.rank(frame, **pair).rankings
    ours, floor = (
        seconds(lambda: ranktool.null(frame, jobs=1, **pair)),
        seconds(lambda: ranktool.null(lists, jobs=1)),
    )
    work = "999 permuted outcomes, welch and correlation, and the random-list null too"
    yield Report(
        "Beside its floor",
        FLOOR,
        [against_floor(work, ours, "the random-list null alone", floor, 5)],
    )
