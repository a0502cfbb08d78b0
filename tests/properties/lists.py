"""Tables of scores, highest first, and the analyses that the properties are asked of."""

from functools import partial

import numpy as np
import pandas as pd
from hypothesis import strategies as st

import ranktool
from ranktool.commands.aggregate.methods import METHODS

SEEDS = st.integers(0, 2**32)
CONSENSUS = {
    **{method: partial(ranktool.aggregate, method=method) for method in METHODS},
    "signal": ranktool.signal,
}
impute = partial(ranktool.impute, imputations=5, resamples=20, jobs=1)
null = partial(ranktool.null, permutations=99, jobs=1)


def read(scores):
    table = pd.DataFrame(np.asarray(scores, float))
    named = table.rename(index="item{}".format, columns="list{}".format)
    return ranktool.read_rankings(named, best="high")


def noisy(seed, items, lists=8):
    """One signal, and half as much noise in each list."""
    rng = np.random.default_rng(seed)
    return pd.DataFrame(rng.normal(size=(items, 1)) + rng.normal(0, 0.5, (items, lists)))


def unanimous(items, copies):
    return pd.DataFrame(np.tile(np.linspace(1, -1, items)[:, None], copies))


def with_gaps(scores):
    """Each item loses one list, in turn."""
    rows, lists = np.indices(scores.shape)
    return scores.mask(rows % scores.shape[1] == lists)


def by_row(result, column):
    """A column of the result, in the order of the input's rows."""
    table = result.table.set_index("item")
    return table.loc[[f"item{row}" for row in range(len(table))], column].to_numpy()
