"""One list for each independent vote, so that copies and categories count once in a test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from ranktool.engine.canonical import canonical_order
from ranktool.engine.distinct import DistinctLists, first_copies, merge_identical
from ranktool.engine.normal_scores import scores_of
from ranktool.engine.signal.correlations import correlations_of
from ranktool.engine.signal.dependence import SURELY_NO_CHANCE, clusters
from ranktool.engine.signal.votes import MOST_COMPARED, votes_of
from ranktool.rankings import Floats, Indices, Mask, Rankings, cut_at, tie_intervals

_CHANCE_OF_A_FALSE_COPY = 0.01  # over all the pairs of lists
# Set by judgement, and `benchmarks/validation/copies.py` checks the result.
_FEWEST_ITEMS, _EDITED_CORRELATION = 8, 0.9


@dataclass(frozen=True)
class Pooled:
    rankings: Rankings  # with the same rows; a shared vote has the name of its first list
    shared: list[Indices]  # for each shared vote, the given lists that it stands for


def pooled(rankings: Rankings) -> Pooled:
    """The lists that have one vote in the fit of the signal become one, by their mean normal score."""
    labels = vote_labels(rankings)
    kept, sizes = np.unique(labels, return_counts=True)
    if len(kept) == len(labels):
        return Pooled(rankings, [])
    fewer = rankings.take(lists=kept)
    first, last, listed, extent = fewer.first, fewer.last.copy("F"), fewer.listed, fewer.extent
    shared = {j: np.flatnonzero(labels == kept[j]) for j in np.flatnonzero(sizes > 1)}
    for j, lists in shared.items():
        members = rankings.take(lists=lists)
        rows, is_ranked = members.assessed.any(axis=1), members.ranked.any(axis=1)
        listed[j] = is_ranked.sum()
        extent[j] = rows.sum() + rankings.unseen * (members.extent == rankings.total).any()
        means = _mean(scores_of(members).T, members.assessed).round(12)
        keys = np.where(is_ranked, -means, np.inf)[rows]
        first[rows, j], last[rows, j] = cut_at(*tie_intervals(keys), listed[j], extent[j])
        if fewer.scores is not None and members.scores is not None:
            is_one_scale = len(set(members.best or ())) == 1
            fewer.scores[:, j] = _mean(members.scores, np.isfinite(members.scores) & is_one_scale)
    last = first if np.array_equal(first, last) else last
    return Pooled(replace(fewer, last=last, categories=None), list(shared.values()))


def vote_labels(rankings: Rankings) -> Indices:
    """For each list, the first one that shares its vote."""
    lists = np.arange(len(rankings.lists))
    if rankings.are_independent:
        return lists
    # A fit keeps two votes whatever the lists are. A test must not.
    is_one_category = rankings.categories and len(set(rankings.categories)) == 1
    if is_one_category or _are_one_long_list(rankings):
        return np.zeros_like(lists)

    rows, columns = canonical_order(rankings)
    distinct = merge_identical(rankings.take(items=rows, lists=columns))
    votes = votes_of(distinct, is_wary=True)
    # Lists that share only some of their errors stay apart: to a test, that is agreement.
    is_one_vote = votes.is_shared & (
        np.bincount(votes.labels, votes.counts)[votes.labels] < 1 + 1e-9
    )
    shared = np.where(is_one_vote, votes.labels, votes.originals)
    for members in _short_edited_copies(distinct):
        is_joined = (shared >= 0) & np.isin(shared, shared[members])
        shared[is_joined] = shared[members] = len(shared) + members.min()  # a label of their own
    shared = shared[distinct.of_list[np.argsort(columns)]]
    keys = np.where(shared >= 0, -1 - shared, lists)
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return firsts[inverse][_copied_scores(rankings)]


def _short_edited_copies(distinct: DistinctLists) -> Iterator[Indices]:
    """A minority of short lists that are far too close for chance, and unrelated to the others.

    The fit leaves them apart, since they may be the only good lists. A test would rest on them alone.
    """
    rankings, lists = distinct.rankings, len(distinct.counts)
    is_short = rankings.total >= _FEWEST_ITEMS and rankings.listed.min() <= 2 * SURELY_NO_CHANCE
    if not is_short or not 2 < lists <= MOST_COMPARED:
        return
    found = correlations_of(rankings)
    needed_z = -NormalDist().inv_cdf(_CHANCE_OF_A_FALSE_COPY / math.comb(len(distinct.of_list), 2))
    for cluster in clusters(found, distinct.counts):
        z = math.atanh(cluster.latent) * math.sqrt(cluster.information)
        if cluster.is_majority or cluster.observed < _EDITED_CORRELATION or z < needed_z:
            continue
        others = np.ix_(cluster.lists, np.setdiff1d(np.arange(lists), cluster.lists))
        information = found.information[others].mean(axis=0)
        likeness = np.arctanh(found.latent[others]).mean(axis=0) * np.sqrt(information)
        if likeness.max() < -NormalDist().inv_cdf(_CHANCE_OF_A_FALSE_COPY / len(likeness)):
            yield cluster.lists


def _are_one_long_list(rankings: Rankings) -> bool:
    is_long = len(np.flatnonzero(np.bincount(rankings.first[:, 0]))) > SURELY_NO_CHANCE
    return is_long and not first_copies(rankings).any()


def _copied_scores(rankings: Rankings) -> Indices:
    """For each list, the first with the same measured scores. Beside lists with other
    scores, they show a copy however short it is.
    """
    lists, scores = np.arange(len(rankings.lists)), rankings.scores
    originals = first_copies(rankings, by_scores=True)
    if scores is None or (originals == lists).all() or not originals.any():
        return lists
    is_original = originals == lists
    values = scores[:, is_original][np.isfinite(scores[:, is_original])]
    if not (2 * values % 1).any():  # ranks, counts or stars
        return lists
    collision = ((np.unique(values, return_counts=True)[1] / len(values)) ** 2).sum()
    for j in np.unique(originals[~is_original]):
        different = len(np.unique(scores[np.isfinite(scores[:, j]), j]))
        if len(lists) ** 2 / 2 * collision**different < _CHANCE_OF_A_FALSE_COPY:
            lists[originals == j] = j
    return lists


def _mean(values: Floats, is_known: Mask) -> Floats:
    """Of each row; NaN where nothing is known."""
    with np.errstate(invalid="ignore"):
        means: Floats = values.sum(axis=1, where=is_known) / is_known.sum(axis=1)
    return means
