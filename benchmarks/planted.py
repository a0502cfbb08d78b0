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


def evenly_spaced(rng, lists):
    return Rankings.from_keys(np.linspace(0, 3, 8)[:, None] + rng.normal(size=(8, lists)))


def noisy_tops(rng, lists):
    keys = rng.normal(size=(2000, 1)) + rng.normal(size=(2000, lists))
    return Rankings.from_keys(keys, below=keys.argsort(axis=0).argsort(axis=0) >= 50)


def one_shared_item(rng, lists):
    return Rankings.from_keys(np.vstack([np.zeros(lists), 1 + rng.random((29, lists))]))


DEPTH_CASES = {
    "8 items, spread evenly over 3 SD of the noise": evenly_spaced,
    "the top 50 of 2,000, with as much noise as signal": noisy_tops,
    "one shared first item, and 29 shuffled": one_shared_item,
}
