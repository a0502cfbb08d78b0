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


def one_shared_item(rng, lists):
    return Rankings.from_keys(np.vstack([np.zeros(lists), 1 + rng.random((29, lists))]))


KINDS = {
    "full": lambda keys, rng: Rankings.from_keys(keys),
    "tied: scores rounded to halves": lambda keys, rng: Rankings.from_keys(np.round(2 * keys)),
    "cut off at 100 to 400": lambda keys, rng: cut_off(keys, rng, (100, 400)),
    "unranked sets of 60 to 140": lambda keys, rng: unranked_sets(keys, rng, (60, 140)),
    "patchy: 20% not assessed": lambda keys, rng: patchy(keys, rng, 0.2),
}
