"""How much of their tops two lists share beyond chance.

For two full lists that share s of their top k among n items, it is (s − k²/n)/(k − k²/n). That is
the correlation of "is in the top k" between the lists, which also serves ties, cuts and gaps.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ranktool.engine.agreement.null import Null
from ranktool.rankings import Indices, Rankings

# A fixed top, as one chosen for its agreement would flatter the lists. It is as much as people
# read of a long list, and a quarter of a short one.
_LONGEST_TOP, _LARGEST_SHARE = 100, 0.25


@dataclass(frozen=True)
class Strength:
    share: float  # 0 is chance, and 1 is all
    depth: int | None  # of the tops; None where the lists are unranked sets


def strength_of(rankings: Rankings, deepest: int) -> Strength:
    """The mean over all pairs of lists, for tops that are no deeper than `deepest`."""
    extent, listed = np.median(rankings.extent), np.median(rankings.listed)
    depth = max(1, min(_LONGEST_TOP, math.ceil(_LARGEST_SHARE * extent), int(listed), deepest))
    # One more row stands for all the items that no list names.
    first, last = map(
        np.vstack, zip((rankings.first, rankings.last), rankings.unseen_cells, strict=True)
    )
    copies, assessed = np.append(np.ones(len(rankings.first)), rankings.unseen), first > 0
    tops = depth / extent * rankings.extent  # a list that assessed fewer items has a shorter top
    chances = np.clip((tops - first + 1) / np.maximum(last - first + 1, 1), 0, 1)
    centred = (chances - depth / extent) * assessed
    spreads = np.sqrt(copies @ centred**2 / np.maximum(rankings.extent, 1))
    has_top = spreads > 1e-12
    z, others = centred[:, has_top] / spreads[has_top], assessed[:, has_top].sum(axis=1) - 1
    squares = (z**2).sum(axis=1)
    products, most = copies @ (z.sum(axis=1) ** 2 - squares), copies @ (others * squares)
    are_sets = not (rankings.ranked & (rankings.first > 1)).any() and listed > 1
    return Strength(round(float(products / most), 12) if most else 0.0, None if are_sets else depth)


def beyond_outcome_null(
    strength: Strength, null: Null, depths: Indices, rankings: Rankings, ends: int
) -> Strength:
    """The same with 0 for what the rankers share on a shuffled outcome, if that is the null."""
    if null.random_lists is None or strength.depth is None:
        return strength
    at = np.searchsorted(depths, strength.depth)
    random, shuffled = null.random_lists.shared_expected[at], null.shared_expected[at]
    most = math.comb(len(rankings.lists), 2) * depths[at] * ends
    if shuffled >= most:
        return replace(strength, share=0.0)
    chance = (shuffled - random) / (most - random)
    return replace(strength, share=float((strength.share - chance) / (1 - chance)))
