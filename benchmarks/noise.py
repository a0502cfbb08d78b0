"""Studies in which there is nothing to find, as items × studies."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd


def noisy_items(rng, studies, items=2000):
    """Each item has its own noise, the same in every study."""
    return rng.normal(size=(items, studies)) * np.exp(0.7 * rng.normal(size=(items, 1)))


def yeast_studies(outside: Path, rng, studies, *, standardised=False):
    """Three replicates of one strain less three others. No replicate is used twice."""
    replicates = _yeast(outside)
    arms = replicates[:, rng.permutation(replicates.shape[1])[: 6 * studies].reshape(2, studies, 3)]
    differences = arms[:, 0].mean(axis=2) - arms[:, 1].mean(axis=2)
    return (
        differences / np.sqrt(arms.var(axis=3).sum(axis=1) + 1e-4) if standardised else differences
    )


@cache
def _yeast(outside: Path):
    return pd.read_csv(outside / "yeast" / "wild_type.tsv.gz", sep="\t", index_col=0).to_numpy()
