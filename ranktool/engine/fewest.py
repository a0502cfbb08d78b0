"""The fewest lists that give nearly the order of them all, by forward selection.

The order of some lists is by an item's mean normal score, drawn towards the average where few of
them assessed it. So a list that covers few items can do little.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.normal_scores import scores_of
from ranktool.engine.signal.scale import unit
from ranktool.rankings import Floats, Indices, Rankings, tie_intervals_by_row

FEWEST_ITEMS = 6  # so that each half has an order
_MOST_CHOSEN, _MOST_ITEMS = 20, 4000  # of more items, a sample will do
_FEWEST_SPLITS, _MOST_SPLITS, _SPLIT_CELLS = 4, 50, 200_000
_PRIOR_LISTS = 0.5


@dataclass(frozen=True)
class Selection:
    """Each entry adds a list."""

    lists: Indices
    agreement: Floats  # Spearman's correlation with the consensus
    held_out: Floats  # the same when half of the items choose, on the other half


def fewest_lists(ordered: Rankings, consensus: Floats, rng: Generator) -> Selection:
    """The lists are in canonical order, which settles ties. `consensus` is higher for better."""
    scores, count = scores_of(ordered), min(len(ordered.lists), _MOST_CHOSEN)
    sample = rng.permutation(len(consensus))[:_MOST_ITEMS]
    chosen = forward_selection(scores[:, sample], consensus[sample], count)
    splits = np.clip(_SPLIT_CELLS // (len(scores) * len(sample)), _FEWEST_SPLITS, _MOST_SPLITS)
    held_out = []
    for _ in range(splits):
        judging, choosing = np.split(rng.permutation(sample), [(len(sample) + 1) // 2])
        own = forward_selection(scores[:, choosing], consensus[choosing], count)
        held_out.append(agreements(scores[np.ix_(own, judging)], consensus[judging]))
    return Selection(chosen, agreements(scores[chosen], consensus), np.mean(held_out, axis=0))


def forward_selection(scores: Floats, consensus: Floats, count: int) -> Indices:
    values, is_known = np.nan_to_num(scores), ~np.isnan(scores)
    sums, lists = np.zeros(len(consensus)), np.full(len(consensus), _PRIOR_LISTS)
    chosen: list[int] = []
    for _ in range(count):
        # Both are centred over all the items. Of few items, their order alone would tell too little.
        means = (sums + values) / (lists + is_known)
        cosines = means @ consensus / np.linalg.norm(means, axis=1).clip(1e-9)
        cosines[chosen] = -np.inf
        chosen.append(best := int(cosines.round(12).argmax()))
        sums, lists = sums + values[best], lists + is_known[best]
    return np.array(chosen)


def agreements(scores: Floats, consensus: Floats) -> Floats:
    """Of the first list, of the first two, and so on."""
    lists = _PRIOR_LISTS + (~np.isnan(scores)).cumsum(axis=0)
    means = (np.nancumsum(scores, axis=0) / lists).round(12)
    ranks = unit(np.mean(tie_intervals_by_row(np.vstack([means, consensus])), axis=0))
    return np.asarray(ranks[:-1] @ ranks[-1])
