"""Small rankings of every kind, for property tests."""

import itertools
import math

import numpy as np
from hypothesis import assume
from hypothesis import strategies as st

from benchmarks.simulated import random_rankings
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from ranktool.read import Inputs

KINDS = ("full", "cut", "tied", "gaps")


@st.composite
def rankings(draw, kinds=KINDS, items=(2, 8), lists=(2, 5), unseen=(0, 0)):
    return random_rankings(
        np.random.default_rng(draw(st.integers(0, 2**32))),
        draw(st.integers(*items)),
        draw(st.integers(*lists)),
        draw(st.sampled_from(kinds)),
        draw(st.integers(*unseen)),
    )


@st.composite
def mixed_rankings(draw, items=(2, 24), lists=4):
    """Each list is complete, tied, cut off or patchy, or several of those."""
    rng, items = np.random.default_rng(draw(st.integers(0, 2**32))), draw(st.integers(*items))
    keys = rng.integers(rng.choice([2, 8, 10**6], lists), size=(items, lists)).astype(float)
    below = (keys >= np.quantile(keys, rng.random(), axis=0)) & (rng.random(lists) < 0.5)
    keys[rng.random(keys.shape) < rng.choice([0, 0, 0.1, 0.6], lists)] = np.nan
    total = items + draw(st.sampled_from([0, 3]))
    return Rankings.from_keys(keys, below=below & ~np.isnan(keys), total=total)


def orders_something(data):
    """Whether two lists are more than one tied group. With fewer, the lists are refused."""
    is_flat = (data.first.max(axis=0) <= 1) & (data.last.max(axis=0) == data.extent)
    return (~is_flat).sum() >= 2


def reordered(data, seed=1):
    """The same rankings with rows and lists shuffled."""
    rng = np.random.default_rng(seed)
    return data.take(items=rng.permutation(len(data.items)), lists=rng.permutation(len(data.lists)))


def completions(first, last):
    """Every order that one list allows, with 0 for the items that it did not assess."""
    known = np.flatnonzero(first)
    for order in itertools.permutations(range(1, len(known) + 1)):
        ranks = np.zeros_like(first)
        ranks[known] = order
        if ((first <= ranks) & (ranks <= last)).all():
            yield tuple(ranks.tolist())


def all_fills(data):
    choices = [list(completions(*each)) for each in zip(*with_unseen(data), strict=True)]
    assume(math.prod(map(len, choices)) <= 600)
    return [list(zip(*lists, strict=True)) for lists in itertools.product(*choices)]


class AsGiven(Inputs):
    """Lets a command run on any `Rankings`, also on those that the reader would refuse."""

    def rankings(self, data, options):
        return data
