"""Simulated studies of different questions, in which some items rank high everywhere."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ranktool import Rankings

PLANTED = 30  # the first items, where lists are related


def collection(rng, lists, items=1000):
    """Items × lists: a usual level, ten modules that move together, and noise of uneven size."""
    usual = rng.exponential(0.6, (items, 1))
    modules = rng.integers(30, size=items)[:, None] == np.arange(10)
    noise = rng.lognormal(0, 0.2, (items, 1)) * rng.normal(size=(items, lists))
    return usual * rng.uniform(0.7, 1.3, lists) + modules @ rng.normal(0, 0.7, (10, lists)) + noise


def shown(scores, kind, rng, stem="list"):
    """As `full`, `patchy` (30% not assessed), `cut` (at 3 to 10%) or unranked `sets` of that size."""
    keys, below = np.argsort(np.argsort(-scores, axis=0), axis=0).astype(float), None
    if kind == "patchy":
        keys[rng.random(keys.shape) < 0.3] = np.nan
    elif kind != "full":
        below = keys >= rng.uniform(0.03, 0.1, keys.shape[1]) * len(keys)
        keys *= kind == "cut"
    names = [f"{stem}{j + 1}" for j in range(keys.shape[1])]
    return Rankings.from_keys(keys, below=below, lists=names)


def studies(seed, own="full", others="full", *, shift=0.0, lists=5, background=60, items=1000):
    """The main lists, in which the planted items score `shift` higher, and their background."""
    rng = np.random.default_rng(seed)
    scores = collection(rng, lists + background, items)
    scores[:PLANTED, :lists] += shift
    return shown(scores[:, :lists], own, rng), shown(scores[:, lists:], others, rng, "other")


def expression_studies(rng, studies, *, genes=2000, true=200, size=3.0, unequal=False):
    """Tables by name. A true gene's effect is about `size` standard errors, up or down.

    `unequal` studies have from a quarter of the usual samples to four times as many.
    """
    effects = np.zeros(genes)
    effects[:true] = rng.choice([-1, 1], true) * rng.normal(size, size / 4, true)
    scales = rng.lognormal(-1.5, 0.3, genes)
    tables = {}
    for study in range(studies):
        precision = 2 ** rng.uniform(-1, 1) if unequal else 1
        z = effects * precision * rng.uniform(0.7, 1.3) + rng.normal(size=genes)
        tables[f"study{study + 1}"] = pd.DataFrame(
            {
                "gene": [f"gene{row + 1}" for row in range(genes)],
                "logFC": z * scales / precision,
                "SE": scales / precision,
                "pvalue": 2 * ndtr(-np.abs(z)),
            }
        )
    return tables
