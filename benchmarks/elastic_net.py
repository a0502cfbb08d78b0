"""The Python peers of the elastic net. `python -m benchmarks.elastic_net PEER` reads and fits once."""

import sys

import numpy as np
import pandas as pd

from benchmarks.peers import SAMPLES

PENALTY, MIXING = 0.0239, 0.3  # the fit in Ekstrøm, Gerds and Jensen's Table 2
GOLUB, CLASSES = SAMPLES / "golub_expression.tsv", SAMPLES / "golub_classes.tsv"


def golub():
    """The genes by samples, and whether each sample is AML."""
    classes = pd.read_csv(CLASSES, sep="\t", index_col=0)["class"]
    return pd.read_csv(GOLUB, sep="\t", index_col=0), (classes == "AML").astype(float)


def standardised(x):
    return (x - x.mean(axis=0)) / x.std(axis=0)


def by_skglm(x, y):
    from skglm import GeneralizedLinearEstimator, datafits, penalties, solvers

    model = GeneralizedLinearEstimator(
        datafits.Logistic(), penalties.L1_plus_L2(PENALTY, MIXING), solvers.ProxNewton()
    )
    return np.abs(model.fit(standardised(x), y).coef_.ravel())


def by_glum(x, y):
    from glum import GeneralizedLinearRegressor

    model = GeneralizedLinearRegressor(family="binomial", alpha=PENALTY, l1_ratio=MIXING)
    return np.abs(model.fit(standardised(x), y).coef_)


PEERS = {"skglm": by_skglm, "glum": by_glum}

if __name__ == "__main__":
    genes, is_aml = golub()
    print(*PEERS[sys.argv[1]](genes.to_numpy().T, is_aml.to_numpy()), sep="\n")
