"""Measures of every pair of lists."""

from collections.abc import Callable, Sequence

import numpy as np

from ranktool.rankings import Floats, Rankings
from ranktool.result import Table

MOST_LISTS = 2000  # two million pairs


def pair_matrices(rankings: Rankings, measure: Callable[[int, int], Sequence[float]]) -> Floats:
    """Symmetric measures, as lists × lists × measures. Identical lists are measured once."""
    parts = [each for each in (rankings.first, rankings.last, rankings.scores) if each is not None]
    twins: dict[bytes, int] = {}
    first_twins = [
        twins.setdefault(b"%d" % listed + b"".join(part[:, j].tobytes() for part in parts), j)
        for j, listed in enumerate(rankings.listed)
    ]
    distinct, places = np.unique(first_twins, return_inverse=True)
    a, b = np.triu_indices(len(distinct))
    values = np.array([measure(i, j) for i, j in zip(distinct[a], distinct[b], strict=True)])
    matrices = np.empty((len(distinct), len(distinct), values.shape[1]))
    matrices[a, b] = matrices[b, a] = values
    return matrices[np.ix_(places, places)]


def pair_table(lists: Sequence[str], matrices: Floats, measures: Sequence[str]) -> Table:
    a, b = np.triu_indices(len(lists), 1)
    names = np.array(lists, object)
    return {
        "list_a": names[a],
        "list_b": names[b],
        **dict(zip(measures, matrices[a, b].T, strict=True)),
    }
