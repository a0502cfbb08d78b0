"""The whole fit: identical lists merged, votes shared out, and the posterior."""

from dataclasses import dataclass, replace

import numpy as np

from ranktool.engine.distinct import DistinctLists, merge_identical
from ranktool.engine.signal.ep import TOLERANCE, Posterior, fit_ep
from ranktool.engine.signal.reuse import reused
from ranktool.engine.signal.thesis import Search
from ranktool.engine.signal.votes import Votes, inherited_votes, votes_of, weighted
from ranktool.rankings import Floats, Indices, Rankings

_ROUGH_TOLERANCE = 10 * TOLERANCE  # for one of many fits whose results are averaged


@dataclass(frozen=True, kw_only=True)
class Fitted:
    rankings: Rankings  # as given
    distinct: DistinctLists
    votes: Votes  # of the distinct lists, as is the posterior
    posterior: Posterior
    equal_noise: bool
    weights: Floats | None  # of the given lists
    search: Search | None  # None where the estimate is the posterior's own

    @property
    def representatives(self) -> Indices:
        """One of the given lists for each independent vote."""
        of_list, given = self.distinct.of_list, np.arange(len(self.rankings.lists))
        votes = np.where(self.votes.is_shared[of_list], -1 - self.votes.labels[of_list], given)
        return np.sort(np.unique(votes, return_index=True)[1])


def fit(
    ordered: Rankings,
    *,
    equal_noise: bool = False,
    search: Search | None = None,
    weights: Floats | None = None,
) -> Fitted:
    """The model's fit to lists in canonical order. Every method takes its errors from it.

    A list of weight 3 counts as three independent lists that came out the same.
    """
    distinct = merge_identical(ordered)
    votes = votes_of(distinct)
    if weights is not None:
        votes = weighted(votes, np.bincount(distinct.of_list, weights) / distinct.counts)
    # The thesis has one noise for all; and of two votes that differ, either may be the noisy one.
    equal_noise = equal_noise or search is not None or votes.independent.sum() <= 2
    posterior = posterior_of(distinct.rankings, votes, equal_noise=equal_noise)
    return Fitted(
        rankings=ordered,
        distinct=distinct,
        votes=votes,
        posterior=posterior,
        equal_noise=equal_noise,
        search=search,
        weights=weights,
    )


def posterior_of(ordered: Rankings, votes: Votes, *, equal_noise: bool) -> Posterior:
    """The fit to lists in canonical order."""
    settings = equal_noise, votes.misfit, votes.counts.tobytes(), votes.labels.tobytes()
    posterior = reused(
        lambda: fit_ep(ordered, votes, equal_noise=equal_noise), ordered, "fit", *settings
    )
    return replace(posterior, rankings=ordered)  # whose names may differ


def fit_completed(direct: Fitted, completed: Rankings) -> Fitted:
    """The fit to the same lists with their gaps filled. They keep the votes that they had."""
    distinct, votes = inherited_votes(direct.votes, direct.distinct.of_list, completed)
    posterior = fit_ep(
        distinct.rankings,
        votes,
        equal_noise=direct.equal_noise,
        tolerance=_ROUGH_TOLERANCE,
        reported=len(direct.rankings.items),
    )
    return replace(direct, rankings=completed, distinct=distinct, votes=votes, posterior=posterior)
