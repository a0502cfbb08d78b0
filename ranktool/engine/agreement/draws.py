"""Many draws without replacement at once, at a cost that does not grow with the population."""

import numpy as np
from numpy.random import Generator

from ranktool.rankings import Floats, Indices


def draws_by_rejection(rng: Generator, population: int, rows: int, size: int) -> Indices:
    """Rows of `size` different numbers below a much larger `population`. Repeats are redrawn."""
    draws = rng.integers(population, size=(rows, size))
    ordered = np.sort(draws)
    unsettled = np.flatnonzero((ordered[:, 1:] == ordered[:, :-1]).any(axis=1))
    while len(unsettled):
        row, column = np.nonzero(first_occurrences(draws[unsettled]) != np.arange(size))
        draws[unsettled[row], column] = rng.integers(population, size=len(row))
        unsettled = unsettled[np.unique(row)]
    return draws


def first_occurrences(values: Indices) -> Indices:
    """For each cell, the first column of its row that holds the same value."""
    bits = values.shape[1].bit_length()
    keys = np.sort(values << bits | np.arange(values.shape[1]))
    order = keys & (1 << bits) - 1
    found = np.empty_like(values)
    np.put_along_axis(found, order, np.take_along_axis(order, run_starts(keys >> bits), 1), 1)
    return found


def run_starts(ordered: Indices | Floats) -> Indices:
    """For each sorted value, the index at which its run of equals begins."""
    is_start = np.ones(ordered.shape, bool)
    is_start[..., 1:] = ordered[..., 1:] != ordered[..., :-1]
    return np.maximum.accumulate(is_start * np.arange(ordered.shape[-1]), axis=-1)


def shuffled_places(groups: Indices, rng: Generator, count: int) -> Indices:
    """`count` times over, a random place from 0 for each member of the sorted `groups`."""
    order = np.argsort(groups + rng.random((count, len(groups))) * 0.999, axis=1)
    return order - run_starts(groups)
