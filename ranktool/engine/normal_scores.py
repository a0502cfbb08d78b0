"""Ranks as the values that a standard normal has at their quantiles."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from ranktool.rankings import NOT_ASSESSED, Floats, Positions, Rankings


def normal_scores(places: Positions, unseen: int = 0) -> Floats:
    """The mean of a standard normal over the quantiles that each item's tie spans; higher is better.

    `unseen` further items lie in the last tie. A place that was not assessed gives NaN.
    """
    sizes = np.bincount(places, minlength=1)
    sizes[NOT_ASSESSED] = 0
    sizes[-1] += unseen
    ends, assessed = sizes.cumsum(), int(sizes.sum())
    density = _densities(assessed)
    means = (density[ends] - density[ends - sizes]) * assessed / np.maximum(sizes, 1)
    means[NOT_ASSESSED] = np.nan
    return np.asarray(means[places])


def scores_of(rankings: Rankings) -> Floats:
    """Lists × items."""
    unseen = rankings.unseen * (rankings.extent == rankings.total)
    return np.array([*map(normal_scores, rankings.first.T, unseen)])


@lru_cache(maxsize=16)
def _densities(items: int) -> Floats:
    """The normal density at the quantiles 0, 1/items, … 1."""
    return density(ndtri(np.linspace(0, 1, items + 1)))


def density(z: Floats) -> Floats:
    return np.asarray(np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi))
