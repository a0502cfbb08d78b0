"""Runs of equal values in sorted arrays, for many rows at once."""

import numpy as np
from numpy.random import Generator

from ranktool.rankings import Floats, Indices, Positions


def run_starts(ordered: Indices | Floats) -> Indices:
    """For each sorted value, the index at which its run of equals begins."""
    is_start = np.ones(ordered.shape, bool)
    is_start[..., 1:] = ordered[..., 1:] != ordered[..., :-1]
    return np.maximum.accumulate(is_start * np.arange(ordered.shape[-1]), axis=-1)


def shuffled_places(groups: Indices, rng: Generator, count: int) -> Indices:
    """`count` times over, a random place from 0 for each member of the sorted `groups`."""
    order = np.argsort(groups + rng.random((count, len(groups))) * 0.999, axis=1)
    return order - run_starts(groups)


def tie_intervals_by_row(keys: Floats) -> tuple[Positions, Positions]:
    """`tie_intervals` along the last axis. A loop over many short rows would take far longer."""
    order = np.argsort(keys)
    ordered = np.take_along_axis(keys, order, -1)
    first, last = np.empty((2, *keys.shape), np.int32)
    np.put_along_axis(first, order, run_starts(ordered) + 1, -1)
    np.put_along_axis(last, order[..., ::-1], keys.shape[-1] - run_starts(ordered[..., ::-1]), -1)
    return first, last
