"""Checks of a fit: whether there is a signal, which lists are poor, and how much each matters."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.blocks import count_blocks
from ranktool.engine.compare import compare
from ranktool.engine.ranks import ranks_of
from ranktool.engine.replication import Replicates
from ranktool.engine.signal.covariance import is_affordable
from ranktool.engine.signal.ep import Posterior, fit_ep
from ranktool.engine.signal.model import Fitted
from ranktool.engine.signal.scale import DECIMALS
from ranktool.engine.signal.votes import Votes, without_one
from ranktool.engine.unseen import with_unseen_row
from ranktool.rankings import Floats, Indices, Mask, Rankings

# The constants were set by judgement, and `benchmarks/validation/intervals.py` checks the result.
_POOR_NOISE = 1.8  # times the median vote's SD, which leaves a list under a third of its weight
_CONTRARY = -0.5  # correlation with the signal
_LONG_ENOUGH = 5  # items; shorter lists are often contrary by chance
_CAMP_LISTS, _CAMP_SHARE = 3, 0.1  # so many lists, and such a share, are seldom slips of direction
_TOO_CLOSE = 7  # signal over noise, past which simulated intervals fall short of their level


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """The arrays have a value for each given list."""

    noise: Floats  # its SD, over the typical one
    noise_sds: Floats  # on the scale of the unit-norm signal
    correlations: Floats  # with the signal; NaN where either ties every item
    counts: Floats  # 1, or its part of a shared vote
    weights: Floats  # count × (items assessed − 1) over noise variance, as a share of all
    vote_labels: Indices  # the same for lists that share a vote; −1 for a list that shares none
    originals: Indices  # the list that it copies, or −1
    contrary: Mask
    poor: Mask
    dominant: Mask  # the lists of a vote that outweighs all the others together
    votes: int  # how many are independent
    camps_suspected: bool
    signal_to_noise: float
    p_chance: float
    errors_understated: bool
    converged: bool
    all_identical: bool
    components: int  # sets of lists that have no item in common with the rest


def diagnose(fitted: Fitted) -> Diagnosis:
    posterior, votes, of_list = fitted.posterior, fitted.votes, fitted.distinct.of_list
    rankings, representatives = fitted.distinct.rankings, fitted.representatives
    counts, noise_sds = (votes.counts / votes.multiplicities)[of_list], posterior.noise_sds[of_list]
    if fitted.weights is not None:  # lists that are identical may differ in weight
        counts = counts * fitted.weights / np.take(votes.weights, of_list)
    typical = math.exp(np.average(np.log(noise_sds), weights=counts))
    signal_to_noise = 1 / (typical * math.sqrt(len(rankings.items)))
    precisions = counts / noise_sds**2
    information = precisions * np.maximum(rankings.extent[of_list] - 1, 0)  # n items: n − 1 gaps
    weights = information / information.sum()
    labels = np.where(votes.is_shared, votes.labels, -1)[of_list]
    cells = _Cells(rankings)
    correlations = cells.correlations(posterior).round(DECIMALS)[of_list] + 0.0
    contrary = (correlations < _CONTRARY) & (rankings.extent[of_list] >= _LONG_ENOUGH)
    poor = contrary | (noise_sds > _POOR_NOISE * np.median(noise_sds[representatives]))
    originals = _originals(fitted)
    # Lists that share a category were not found to agree, so they are no sign of a camp.
    is_related_and_poor = (
        poor & (labels >= 0) & (originals < 0) & ~_shares_category(fitted.rankings)
    )
    return Diagnosis(
        noise=noise_sds / typical,
        noise_sds=noise_sds,
        correlations=correlations,
        counts=counts,
        weights=weights,
        vote_labels=labels,
        originals=originals,
        contrary=contrary,
        poor=poor,
        dominant=_dominant(weights, labels, len(representatives))
        # A list that is only longer than the others is not trusted more.
        & _dominant(precisions / precisions.sum(), labels, len(representatives)),
        votes=len(representatives),
        camps_suspected=_is_camp(contrary) or _is_camp(is_related_and_poor),
        signal_to_noise=signal_to_noise,
        p_chance=cells.chance_of_agreement(votes),
        errors_understated=signal_to_noise > _TOO_CLOSE
        or (posterior.needs_joint_covariance and not is_affordable(posterior.layout.graph)),
        converged=posterior.converged,
        all_identical=bool((rankings.first == rankings.first[:, :1]).all()),
        components=count_blocks(rankings.assessed),
    )


class _Cells:
    """Items × lists, with one more row for all the items that no list names."""

    def __init__(self, rankings: Rankings) -> None:
        first, last, self.copies = with_unseen_row(rankings)
        self.assessed = first > 0
        quantiles = (first / 2 + last / 2 - 0.5) / np.maximum(rankings.extent, 1)
        self.ranks = self.assessed * (0.5 - quantiles)  # from ½ at the top of a list to −½

    def correlations(self, posterior: Posterior) -> Floats:
        """The correlation of each list's ranks with the signal, over the items that it assessed."""
        signal = np.append(posterior.signal, 0)[: len(self.copies)]
        if posterior.rankings.unseen and signal.any():
            precision, shift = posterior.gaussians[-1]
            signal = np.append(posterior.means, shift / precision) / posterior.norm
        ranks, weights = self.ranks, self.assessed * self.copies[:, None]
        centred = signal[:, None] - signal @ weights / np.maximum(weights.sum(axis=0), 1)
        norms = np.sqrt((weights * ranks**2).sum(axis=0) * (weights * centred**2).sum(axis=0))
        products = (weights * ranks * centred).sum(axis=0)
        return np.where(norms > 1e-12, products / np.maximum(norms, 1e-12), np.nan)

    def chance_of_agreement(self, votes: Votes) -> float:
        """Friedman's test, with a chi-square matched to its moments so that it takes any lists.

        The lists that share a vote are averaged first.
        """
        ranks, lists = np.zeros((2, *self.assessed.T.shape))
        shares = votes.counts / np.bincount(votes.labels, votes.counts)[votes.labels]
        np.add.at(ranks, votes.labels, (self.ranks * shares).T)
        np.add.at(lists, votes.labels, self.assessed.T)
        assessed, repeats = lists.T > 0, votes.independent
        squares, extents = self.copies @ ranks.T**2, self.copies @ assessed
        spreads = assessed * squares / np.sqrt(np.maximum(extents * (extents - 1), 1))
        mean = squares @ repeats
        variance = 2 * self.copies @ ((spreads @ repeats) ** 2 - spreads**2 @ repeats)
        if variance <= 0:
            return 1.0
        statistic = self.copies @ (ranks.T @ repeats) ** 2
        ninth = variance / (9 * mean**2)  # Wilson and Hilferty's cube root
        z = ((statistic / mean) ** (1 / 3) - 1 + ninth) / math.sqrt(ninth)
        return math.erfc(z / math.sqrt(2)) / 2


def _originals(fitted: Fitted) -> Indices:
    of_list = fitted.distinct.of_list
    first_given = np.unique(of_list, return_index=True)[1]
    originals = fitted.votes.originals[of_list]
    is_copy = (originals >= 0) & (first_given[originals] != np.arange(len(of_list)))
    return np.where(is_copy, first_given[originals], -1)


def _shares_category(rankings: Rankings) -> Mask:
    categories = rankings.categories or range(len(rankings.lists))
    _, category_of, sizes = np.unique(categories, return_inverse=True, return_counts=True)
    return sizes[category_of] > 1


def _dominant(weights: Floats, labels: Indices, votes: int) -> Mask:
    """The lists of a vote with most of the weight, and at least twice an equal share."""
    of_vote = np.where(labels >= 0, np.bincount(labels + 1, weights)[labels + 1], weights)
    return of_vote > max(0.5, 2 / votes) + 1e-9


def _is_camp(lists: Mask) -> bool:
    return bool(
        max(_CAMP_LISTS, _CAMP_SHARE * len(lists)) <= lists.sum() <= len(lists) - _CAMP_LISTS
    )


@dataclass(frozen=True)
class Influence:
    """For each given list, how the fit changes without it."""

    kendall: Floats  # τ-b with the fit to all; NaN if either ties every item
    top_changed: Indices  # how many items leave the top
    best: Indices  # the row of the first item; of several, the first by name
    converged: Mask


def influence(fitted: Fitted, top: int, replicates: Replicates) -> Influence:
    """Refits without each list in turn. Noise is learned anew, and shared votes are kept."""
    lists = len(fitted.votes.counts)
    refits = replicates.run(_leave_out, fitted, top, stream="lists", count=lists, batch=1)
    return Influence(*(np.array(own)[fitted.distinct.of_list] for own in zip(*refits, strict=True)))


def _leave_out(
    fitted: Fitted, top: int, _: Generator, lists: range
) -> tuple[float, int, int, bool]:
    whole, votes = fitted.posterior, without_one(fitted.votes, lists.start)
    without = fit_ep(whole.rankings, votes, equal_noise=fitted.equal_noise)
    before, after = ranks_of(-whole.signal), ranks_of(-without.signal)
    best = min(np.flatnonzero(after == 1), key=lambda row: whole.rankings.items[row])
    return (
        float(compare(Rankings.from_keys(np.column_stack([before, after])))["kendall"][0, 1]),
        int(((before <= top) & (after > top)).sum()),
        int(best),
        without.converged,
    )
