"""Lists of every kind, made from keys in which low is best."""

import numpy as np

from ranktool import Rankings


def cut_off(keys, rng, lengths):
    """Each list ends at a depth drawn from between the two `lengths`."""
    return Rankings.from_keys(keys, below=_below(keys, rng, lengths))


def unranked_sets(keys, rng, lengths):
    """The same tops, in no order."""
    return Rankings.from_keys(np.ones_like(keys), below=_below(keys, rng, lengths))


def patchy(keys, rng, share):
    """Each cell goes unassessed with this chance."""
    return Rankings.from_keys(np.where(rng.random(keys.shape) < share, np.nan, keys))


def _below(keys, rng, lengths):
    return keys.argsort(axis=0).argsort(axis=0) >= rng.integers(*lengths, keys.shape[1])
