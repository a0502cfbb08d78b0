"""How much each list counts: copies, and the lists of a category, share one vote."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ranktool.engine.distinct import DistinctLists, merge_identical
from ranktool.engine.signal import dependence
from ranktool.engine.signal.correlations import Correlations, correlations_of
from ranktool.rankings import Floats, Indices, Mask, Rankings

# The constants were set by judgement, and `benchmarks/validation/signal.py` checks the result.
MOST_COMPARED = 500  # different lists; the search takes their number cubed

_FEWEST_ITEMS = 8  # with fewer, even identical lists may be chance
_Join = tuple[Indices, float]  # lists that share noise, and its correlation: 1 for copies


@dataclass(frozen=True, kw_only=True)
class Votes:
    """How much each distinct list counts, and with which lists it shares a vote."""

    multiplicities: Floats  # how many of the given lists equal it
    counts: Floats  # how many times they count together
    labels: Indices  # the same for lists that share a vote
    is_shared: Mask  # whether it shares one, if only with its own duplicates
    originals: Indices  # of near-copies, the one nearest to the others; −1 for a list with none
    misfit: float  # see `dependence.misfit`
    weights: Floats | float = 1.0  # the user's, as a mean over the given lists that equal it

    @property
    def independent(self) -> Floats:
        """For each label, the number of independent votes that bear it."""
        lists = len(self.labels)
        weighted = np.bincount(self.labels, self.multiplicities * self.weights, lists)
        sharing = np.bincount(self.labels, self.multiplicities * self.is_shared, lists)
        return weighted / np.maximum(sharing, 1)


def separate_votes(multiplicities: Floats) -> Votes:
    """A vote for every list."""
    lists = len(multiplicities)
    return Votes(
        multiplicities=multiplicities,
        counts=multiplicities,
        labels=np.arange(lists),
        is_shared=np.zeros(lists, bool),
        originals=np.full(lists, -1),
        misfit=dependence.UNTESTED_MISFIT,
    )


def votes_of(distinct: DistinctLists, *, is_wary: bool = False) -> Votes:
    """The votes that the lists' correlations and categories give. Two at least are left."""
    rankings, separate = distinct.rankings, separate_votes(distinct.counts)
    categories = None if rankings.are_independent else rankings.categories
    if rankings.total < _FEWEST_ITEMS or not 1 < len(rankings.lists) <= MOST_COMPARED:
        return _with_categories(separate, categories)
    found = correlations_of(rankings)
    joins = [] if rankings.are_independent else _joins(distinct, found, is_wary)
    votes = _with_originals(_votes_after(joins, distinct), joins, distinct, found)
    votes = _with_categories(votes, categories)
    return replace(votes, misfit=dependence.misfit(found, votes.counts, votes.labels))


def weighted(votes: Votes, weights: Floats) -> Votes:
    """The votes when each list counts so many times. That makes no list a copy."""
    return replace(votes, counts=votes.counts * weights, weights=weights)


def without_one(votes: Votes, j: int) -> Votes:
    """The votes when one given list that equals list j is left out. Its vote passes to the rest."""
    counts = votes.counts.copy()
    counts[j] *= 1 - 1 / votes.multiplicities[j]
    own = votes.labels == votes.labels[j]
    if 0 < counts[own].sum() < 1:
        counts[own] /= counts[own].sum()
    return replace(votes, counts=counts)


def inherited_votes(
    votes: Votes, of_list: Indices, changed: Rankings
) -> tuple[DistinctLists, Votes]:
    """The distinct lists and their votes, for lists that have changed but keep the votes they had."""
    shared_labels = np.where(votes.is_shared, votes.labels, -1)[of_list]
    distinct = merge_identical(replace(changed, categories=tuple(map(str, shared_labels))))
    labels = shared_labels[np.unique(distinct.of_list, return_index=True)[1]]
    keys = np.where(labels >= 0, -1 - labels, np.arange(len(labels)))
    shares = (votes.counts / votes.multiplicities)[of_list]
    return distinct, replace(
        separate_votes(distinct.counts),
        counts=np.bincount(distinct.of_list, shares).astype(float),
        labels=np.unique(keys, return_inverse=True)[1],
        is_shared=labels >= 0,
        misfit=votes.misfit,
    )


def _joins(distinct: DistinctLists, found: Correlations, is_wary: bool) -> list[_Join]:
    """The clusters that share noise.

    Copies outside a cluster may mislead its test, so a second round knows what the first suspects.
    No verdict uses another of the same round, so the order of the clusters is immaterial.
    """
    clusters = list(dependence.clusters(found, distinct.counts))

    def joins_given(suspected: list[_Join]) -> Iterator[_Join]:
        for cluster in clusters:
            members = set(cluster.lists)
            outside = [(lists, share) for lists, share in suspected if members.isdisjoint(lists)]
            known = _votes_after(outside, distinct)
            if share := dependence.shared_noise(
                cluster, found, known.counts, known.labels, is_wary
            ):
                yield cluster.lists, share

    suspected = list(joins_given([]))
    return list(joins_given(suspected)) if suspected else []


def _votes_after(joins: list[_Join], distinct: DistinctLists) -> Votes:
    votes = separate_votes(distinct.counts)
    for lists, correlation in joins:
        votes = _joined(votes, lists, correlation)
    return votes


def _with_originals(
    votes: Votes, joins: list[_Join], distinct: DistinctLists, found: Correlations
) -> Votes:
    originals = votes.originals.copy()
    for lists in (lists for lists, correlation in joins if correlation == 1):
        closeness = (found.observed[np.ix_(lists, lists)] @ distinct.counts[lists]).round(9)
        names = [distinct.rankings.lists[j] for j in lists]
        originals[lists] = min(zip(-closeness, names, lists, strict=True))[-1]
    return replace(votes, originals=originals)


def _with_categories(votes: Votes, categories: tuple[str, ...] | None) -> Votes:
    """The votes with one for each category, unless that would leave only one in all."""
    if categories is None:
        return votes
    joined, category_of = votes, np.unique(categories, return_inverse=True)[1]
    for category in np.flatnonzero(np.bincount(category_of, votes.multiplicities) > 1):
        lists = np.flatnonzero(np.isin(joined.labels, joined.labels[category_of == category]))
        joined = _joined(joined, lists, 1.0, votes.counts)
    return joined if joined.independent.sum() > 1 else votes


def _joined(
    votes: Votes, lists: Indices, correlation: float, before: Floats | None = None
) -> Votes:
    """The votes after m lists with correlated noise are joined: m/(1 + (m − 1) × correlation)."""
    own = (votes.counts if before is None else before)[lists]
    counts, labels, is_shared = votes.counts.copy(), votes.labels.copy(), votes.is_shared.copy()
    counts[lists] = own / (1 + (own.sum() - 1) * correlation)
    labels[lists], is_shared[lists] = lists.min(), True
    return replace(votes, counts=counts, labels=labels, is_shared=is_shared)
