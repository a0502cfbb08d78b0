"""One list for each independent vote, so that copies and categories count once in a test."""

from dataclasses import dataclass, replace

import numpy as np

from ranktool.engine.canonical import canonical_order
from ranktool.engine.distinct import first_copies, merge_identical
from ranktool.engine.normal_scores import normal_scores
from ranktool.engine.signal.dependence import SURELY_NO_CHANCE
from ranktool.engine.signal.votes import votes_of
from ranktool.rankings import Floats, Indices, Mask, Rankings, cut_at, tie_intervals

_CHANCE_OF_EQUAL_SCORES = 0.01  # over all the pairs of lists


@dataclass(frozen=True)
class Pooled:
    rankings: Rankings  # with the same rows; a shared vote has the name of its first list
    shared: list[Indices]  # for each shared vote, the given lists that it stands for


def pooled(rankings: Rankings) -> Pooled:
    """The lists that have one vote in the fit of the signal become one, by their mean normal score."""
    labels = _vote_labels(rankings)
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
        keys = np.where(is_ranked, -_mean_normal_scores(members), np.inf)[rows]
        first[rows, j], last[rows, j] = cut_at(*tie_intervals(keys), listed[j], extent[j])
        if fewer.scores is not None and members.scores is not None:
            is_one_scale = len(set(members.best or ())) == 1
            fewer.scores[:, j] = _mean(members.scores, np.isfinite(members.scores) & is_one_scale)
    last = first if np.array_equal(first, last) else last
    return Pooled(replace(fewer, last=last, categories=None), list(shared.values()))


def _vote_labels(rankings: Rankings) -> Indices:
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
    shared = np.where(is_one_vote, votes.labels, votes.originals)[
        distinct.of_list[np.argsort(columns)]
    ]
    keys = np.where(shared >= 0, -1 - shared, lists)
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    labels: Indices = firsts[inverse][_copied_scores(rankings)]
    return labels


def _are_one_long_list(rankings: Rankings) -> bool:
    is_long = len(np.unique(rankings.first[:, 0])) > SURELY_NO_CHANCE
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
        if len(lists) ** 2 / 2 * collision**different < _CHANCE_OF_EQUAL_SCORES:
            lists[originals == j] = j
    return lists


def _mean_normal_scores(members: Rankings) -> Floats:
    unseen = members.unseen * (members.extent == members.total)
    scores = [normal_scores(places, n) for places, n in zip(members.first.T, unseen, strict=True)]
    return _mean(np.transpose(scores), members.assessed).round(12)


def _mean(values: Floats, is_known: Mask) -> Floats:
    """Of each row; NaN where nothing is known."""
    with np.errstate(invalid="ignore"):
        means: Floats = values.sum(axis=1, where=is_known) / is_known.sum(axis=1)
    return means
