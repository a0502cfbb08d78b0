"""Rankers on the Golub data.

3,051 genes and 38 samples, on one core. A peer that is not installed is skipped.
"""

import sys
import time
from collections.abc import Iterator
from importlib.util import find_spec

import numpy as np
from scipy import stats
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss

import ranktool
from benchmarks.elastic_net import CLASSES, GOLUB, MIXING, PEERS, PENALTY, golub, standardised
from benchmarks.peers import r_peer
from benchmarks.report import Report, duration
from benchmarks.timing import RANKTOOL, process, seconds
from ranktool.commands.rank.planning import built_in_ranker
from ranktool.engine.rankers.training import Training
from ranktool.options.rankers import RankerOptions

GLMNET = f"abs(glmnet(x[, -1], x[, 1], 'binomial', alpha = {MIXING}, lambda = {PENALTY})$beta[, 1])"
GLMNET_SCRIPT = (
    "library(glmnet); tables <- lapply(commandArgs(TRUE), read.delim, row.names = 1); "
    f"x <- cbind(tables[[2]]$class == 'AML', t(tables[[1]])); write({GLMNET}, '')"
)


def _welch(x, y):
    return -np.log10(stats.ttest_ind(x[y == 1], x[y == 0], equal_var=False).pvalue)


def _logistic(x, y):
    risks = LogisticRegression(C=1e9, tol=1e-8).fit(x[:, None], y).predict_proba(x[:, None])
    explained = 2 * len(y) * (log_loss(y, np.full(len(y), y.mean())) - log_loss(y, risks))
    return -np.log10(stats.chi2.sf(explained, 1))


def _ours(name, x, y):
    """The scores, and the seconds that they take."""
    ranker = built_in_ranker(name, RankerOptions(penalty=PENALTY, mixing=MIXING), name)
    data = Training(values=x, outcome=y, has_classes=True, ids=np.arange(len(y)))
    rng = np.random.default_rng(0)
    return ranker.fit(data, rng).scores, seconds(lambda: ranker.fit(data, rng), 20)


def _beside_a_loop(name, library, test, x, y):
    scores, ours = _ours(name, x, y)
    start = time.perf_counter()
    expected = np.array([test(gene, y) for gene in standardised(x).T])
    theirs = time.perf_counter() - start
    gap = f"{np.abs(scores - expected).max():.1g}"
    return [f"{name} and {library}", gap, duration(ours), duration(theirs), theirs / ours]


def _elastic_nets(x, y):
    scores, ours = _ours("elastic-net", x, y)

    def row(name, found, one_fit, whole):
        excess = f"{np.abs(scores - found).max():.1g}" if found is not scores else ""
        return [name, excess, duration(one_fit), one_fit / ours, duration(whole.seconds)]

    options = "--ranker", "elastic-net", "--penalty", PENALTY, "--mixing", MIXING
    command = process(*RANKTOOL, "rank", GOLUB, "--outcome", CLASSES, *options)
    yield row("ranktool", scores, ours, command)
    if glmnet := r_peer("glmnet", np.column_stack([y, standardised(x)]), GLMNET):
        script = process("Rscript", "-e", GLMNET_SCRIPT, GOLUB, CLASSES)
        yield row("glmnet", glmnet.answer, glmnet.seconds, script)
    else:
        yield ["glmnet", "", "skipped: not installed", "", ""]
    for name, fit in PEERS.items():
        if find_spec(name) is None:
            yield [name, "", "skipped: not installed", "", ""]
            continue
        script = process(sys.executable, "-m", "benchmarks.elastic_net", name, repeats=1)
        yield row(name, fit(x, y), seconds(lambda fit=fit: fit(x, y), 3), script)


def measure() -> Iterator[Report]:
    genes, is_aml = golub()
    x, y = np.ascontiguousarray(genes.T), is_aml.to_numpy()
    yield Report(
        "The elastic net",
        ["solver", "largest difference", "one fit in memory", "times ours", "start, read and fit"],
        list(_elastic_nets(x, y)),
        f"A logistic fit at λ = {PENALTY} and a mixing of {MIXING}, each solver at its default "
        "tolerance. The difference is from our coefficients. skglm compiles anew in every process.",
    )
    yield Report(
        "Beside a fit for each gene",
        ["ranker", "largest difference", "ours", "a loop over the genes", "times as fast"],
        [
            _beside_a_loop("welch", "SciPy", _welch, x, y),
            _beside_a_loop("logistic", "scikit-learn", _logistic, x, y),
        ],
    )
    pair = {"outcome": is_aml, "ranker": ["welch", "correlation"]}
    lists = ranktool.rank(genes, **pair).rankings
    both = seconds(lambda: ranktool.null(genes, jobs=1, **pair), 3)
    random_only = seconds(lambda: ranktool.null(lists, jobs=1), 3)
    yield Report(
        "The cost of shuffling the outcome",
        ["`null` with 999 shuffles, by welch and correlation", "time"],
        [
            ["of the lists alone", duration(random_only)],
            ["of the outcome, and of the lists too", duration(both)],
        ],
    )
