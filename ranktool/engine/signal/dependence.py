"""Finds lists that agree with each other for some reason other than the signal.

If lists share only the signal, their latent correlations have one factor: r(a, b) = λ(a) λ(b).
The lists outside a cluster then tell its loading, λ² = r(a, k) r(a, l) / r(k, l) (Spearman's
tetrads). Excellent lists are as close as that loading predicts, and copies are closer.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ranktool.engine.signal.correlations import Correlations
from ranktool.rankings import Floats, Indices, Mask

# The constants were set by judgement, and `benchmarks/validation/signal.py` checks the result.
# Real lists never fit one factor exactly. Each correlation is granted an error of SD 0.05 that no
# number of items removes, the residual that factor analysts usually let pass.
_LEAST_MISFIT = 0.05**2

# The factor absorbs most of what lists share beside the signal, and only the rest shows as misfit.
# For 5 to 20 lists from three labs, the whole is 1 to 19 times what shows, and typically 5. Too
# much only makes the weights more equal. See `benchmarks/validation/consensus.py`.
_MISFIT_OVER_SHOWN = 6
# Where nothing can test the model, a list's length is worth 50 items of evidence at most.
UNTESTED_MISFIT = 1 / 50
_MOST_MISFIT = 0.1  # so a long list counts as 10 items at least, enough to spot a random one
_FALSE_ALARMS = 0.01  # over all the pairs of lists
_TETRAD_Z, _RELATED_Z = 3.0, 2.0  # standard errors
_ENOUGH_FOR_TETRADS = 20  # items; with fewer, Fisher's z of ranks has heavier tails than a Gaussian
_LEAST_SHARED_NOISE = 0.3  # a smaller share changes the weights little
_NOISE_OF_COPIES = 0.7  # the noise correlation at which three lists count as 1.25
_CLOSE, _NEARLY_IDENTICAL = 0.9, 0.95  # observed correlations that independent studies seldom reach
_FAR_CLOSER = 0.9  # the cluster's lists differ ten times less than the nearest other list does
_DEPTH_ALLOWANCE = 0.15  # observed correlations understate shared noise, the more so in short lists
_UNTESTED_IDENTICAL = 0.975  # where one other list cannot tell copies from excellent lists
SURELY_NO_CHANCE = 30  # items; independent lists never order so many identically


@dataclass(frozen=True)
class Cluster:
    """Lists, and the mean correlation across the last join that made them one cluster."""

    lists: Indices
    is_majority: bool  # of the lists as given
    observed: float
    latent: float
    information: float


def clusters(found: Correlations, multiplicities: Floats) -> Iterator[Cluster]:
    """Identical lists, then the joins of average linkage, closest first. All but the last join."""
    for j in np.flatnonzero(multiplicities > 1):
        is_majority = multiplicities[j] > multiplicities.sum() / 2
        yield Cluster(np.array([j]), is_majority, 1.0, found.latent[j, j], found.information[j, j])
    members = [np.array([j]) for j in range(len(multiplicities))]
    weights = found.information.copy()
    np.fill_diagonal(weights, 0)
    sums = np.array([weights, weights * found.observed, weights * found.latent])
    sizes = np.ones(len(members))
    closeness = _closeness(sums, np.outer(sizes, sizes))
    for _ in range(len(members) - 2):
        a, b = sorted(divmod(int(closeness.argmax()), len(members)))
        if closeness[a, b] <= 0:
            return
        members[a] = np.append(members[a], members[b])
        observed, latent = sums[1:, a, b] / sums[0, a, b]
        is_majority = multiplicities[members[a]].sum() > multiplicities.sum() / 2
        information = sums[0, a, b] / (sizes[a] * sizes[b])
        yield Cluster(members[a], is_majority, observed, latent, information)
        sums[:, a] += sums[:, b]
        sums[:, :, a] += sums[:, :, b]
        sums[:, b] = sums[:, :, b] = sums[:, a, a] = 0
        sizes[a] += sizes[b]
        for k in a, b:
            closeness[k] = closeness[:, k] = _closeness(sums[:, k], sizes[k] * sizes)


def _closeness(sums: Floats, pairs: Floats) -> Floats:
    """Of two clusters, from the sums over their `pairs` of lists; rounded so that equals tie."""
    return _lower_bound(sums[2] / np.maximum(sums[0], 1e-300), sums[0] / pairs).round(12)


def shared_noise(
    cluster: Cluster, found: Correlations, counts: Floats, votes: Indices, is_wary: bool
) -> float:
    """The correlation of the noise of the cluster's lists: 0 if none is shown, and 1 for copies.

    `counts` and `votes` hold what is already known of the other lists. Where copies cannot be
    told from the only good lists, `is_wary` takes them for copies, as a test must.
    """
    if cluster.information < _ENOUGH_FOR_TETRADS and cluster.observed < _NEARLY_IDENTICAL:
        return 0.0
    is_outside = ~np.isin(votes, votes[cluster.lists])
    if cluster.information < 1 or not found.information[np.ix_(cluster.lists, is_outside)].any():
        return 0.0
    outside = _Outside(cluster, found, counts, votes, is_outside)
    share = _by_tetrads(cluster, outside) or _by_closeness(cluster, outside, is_wary)
    if share:
        share = min(share, _DEPTH_ALLOWANCE + _share_at_depth(cluster, found, is_outside))
    if share >= _FAR_CLOSER or (share >= _NOISE_OF_COPIES and cluster.observed >= _CLOSE):
        return 1.0
    return share if share >= _LEAST_SHARED_NOISE else 0.0


def misfit(found: Correlations, counts: Floats, votes: Indices) -> float:
    """The variance of the correlations about the model, on Fisher's scale, beyond sampling's.

    One factor fits any three lists, so the misfit of an untested model counts as one more residual.
    """
    is_pair = (votes[:, None] != votes) & (found.information > 0)
    information, shares = np.where(is_pair, found.information, 1), np.minimum(counts, 1)
    pairs = is_pair * np.outer(shares, shares)
    if (freedom := pairs.sum() / 2 - shares.sum()) < 1:
        return UNTESTED_MISFIT
    weights = pairs * _precision(information)
    slopes = (1 - found.latent**2).clip(0.01)  # of a correlation on its Fisher's z
    loadings = factor_loadings(found.latent, weights / slopes**2)
    residuals = (found.latent - np.outer(loadings, loadings)) / slopes
    squares = np.average(residuals**2, weights=weights**2) * pairs.sum() / 2 / freedom
    by_chance = np.average(1 / information, weights=weights**2) * (1 + math.sqrt(2 / freedom))
    shown = max(squares - by_chance, 0)  # beyond chance's mean and one standard error
    pooled = (freedom * _MISFIT_OVER_SHOWN * shown + UNTESTED_MISFIT) / (freedom + 1)
    return min(float(pooled), _MOST_MISFIT)


def factor_loadings(latent: Floats, weights: Floats) -> Floats:
    """One factor for the correlations, after 50 half-steps of weighted least squares.

    Any step that remains could only lower the misfit, so stopping errs towards equal weights.
    """
    loadings, weighted = np.full(len(latent), 0.5), weights * latent
    for _ in range(50):
        best = (weighted @ loadings / np.maximum(weights @ loadings**2, 1e-12)).clip(-1, 1)
        loadings = (loadings + best) / 2
    return loadings


@dataclass(frozen=True)
class _Tetrads:
    """Means over the pairs k, l of lists outside a cluster."""

    direct: float  # r(k, l)
    through_cluster: float  # r(k, cluster) r(cluster, l)
    se: float

    def z(self, expected: float) -> float:
        return (self.direct - expected) / self.se


class _Outside:
    """What the other lists say of a cluster."""

    def __init__(
        self,
        cluster: Cluster,
        found: Correlations,
        counts: Floats,
        votes: Indices,
        is_outside: Mask,
    ) -> None:
        information = found.information[cluster.lists].mean(axis=0)
        latent = (found.information[cluster.lists] * found.latent[cluster.lists]).mean(axis=0)
        latent /= np.maximum(information, 1e-300)
        shares = np.minimum(counts, 1) * is_outside
        self.tetrads = _tetrads(found, latent, information, shares, votes)
        latent, information = latent[is_outside], information[is_outside]
        weights = counts[is_outside] * _precision(information)
        self.typical = float(np.average(latent, weights=weights))  # correlation with the cluster
        self.typical_se = weights.sum() ** -0.5
        self.nearest = float(_lower_bound(latent, information).max())
        # For a closeness that is no chance among all the pairs of lists.
        pairs = max(counts.sum(), len(counts)) ** 2 / 2
        self.needed_z = -NormalDist().inv_cdf(_FALSE_ALARMS / pairs)


def _tetrads(
    found: Correlations, latent: Floats, information: Floats, shares: Floats, votes: Indices
) -> _Tetrads | None:
    """From each list's correlation with the cluster, its information, and its share of a vote.

    A pair of lists weighs as much as the least precise of its three correlations. None with fewer
    than two votes.
    """
    least = np.minimum.outer(information, information)
    weights = _precision(np.minimum(least, found.information, out=least))
    weights *= votes[:, None] != votes
    if not (total := float(shares @ weights @ shares)):
        return None
    through_cluster = float((shares * latent) @ weights @ (shares * latent)) / total
    direct = float(shares @ np.einsum("kl,kl,l->k", weights, found.latent, shares)) / total
    return _Tetrads(direct, through_cluster, (1 - direct**2) / math.sqrt(total / 2))


def _by_tetrads(cluster: Cluster, outside: _Outside) -> float:
    """The shared noise, where the other lists agree on something that the cluster lacks."""
    tetrads = outside.tetrads
    if tetrads is None or tetrads.direct <= 0 or cluster.information < _ENOUGH_FOR_TETRADS:
        return 0.0
    explained = min(max(tetrads.through_cluster / tetrads.direct, 0), cluster.latent)
    share = (cluster.latent - explained) / (1 - explained)
    is_shown = tetrads.z(tetrads.through_cluster / cluster.latent) > _TETRAD_Z
    # Correlations cannot tell which of two factors is the signal, so a majority of the lists keep
    # their votes unless they are too close to be independent.
    may_share = (
        not cluster.is_majority
        or cluster.observed >= _NEARLY_IDENTICAL
        or (cluster.observed >= _CLOSE and outside.typical >= tetrads.direct / 2)
    )
    is_large = share >= _LEAST_SHARED_NOISE and _excess_z(cluster, explained) > outside.needed_z
    return share if is_shown and is_large and may_share else 0.0


def _by_closeness(cluster: Cluster, outside: _Outside, is_wary: bool) -> float:
    """The shared noise of nearly identical lists, taken to be no better than the nearest other."""
    share = (cluster.latent - outside.nearest) / (1 - outside.nearest)
    is_far_closer = share >= _FAR_CLOSER and _excess_z(cluster, outside.nearest) > outside.needed_z
    if cluster.observed < _NEARLY_IDENTICAL or not is_far_closer:
        return 0.0
    is_identical = cluster.observed > 1 - 1e-9
    if is_identical and (not cluster.is_majority or cluster.information >= SURELY_NO_CHANCE):
        return 1.0
    if outside.typical < _RELATED_Z * outside.typical_se:
        # The cluster is all the signal there is, or a list and an edited copy of it.
        is_close = (
            cluster.observed >= _UNTESTED_IDENTICAL and cluster.information >= SURELY_NO_CHANCE
        )
        return share if is_wary and is_close and not cluster.is_majority else 0.0
    if tetrads := outside.tetrads:
        if_excellent, if_ordinary = tetrads.through_cluster / cluster.latent, outside.typical
        return 0.0 if abs(tetrads.z(if_excellent)) < abs(tetrads.z(if_ordinary)) else share
    return share if cluster.observed >= _UNTESTED_IDENTICAL else 0.0


def _share_at_depth(cluster: Cluster, found: Correlations, is_outside: Mask) -> float:
    """How much closer the cluster is than any other list, with all cut as short as its shortest.

    Where a few items stand far out, all lists have the same top, and short ones look like copies.
    """
    shortest = cluster.lists[found.information.diagonal()[cluster.lists].argmin()]
    correlations, others = found.at_depth_of(shortest), cluster.lists[cluster.lists != shortest]
    is_comparable = is_outside & (found.information[shortest] >= cluster.information / 2)
    rival = correlations.max(where=is_comparable, initial=0)
    own = correlations[others].mean() if len(others) else 1.0
    return float((own - rival) / max(1 - rival, 1e-9))


def _excess_z(cluster: Cluster, expected: float) -> float:
    """By how many standard errors the cluster's correlation passes the expected one."""
    excess = math.atanh(cluster.latent) - math.atanh(min(max(expected, 0), cluster.latent))
    return excess * math.sqrt(_precision(cluster.information))


def _precision(information: Floats | float) -> Floats:
    """The precision of Fisher's z, allowing for the least misfit."""
    return np.asarray(information / (1 + information * _LEAST_MISFIT))


def _lower_bound(latent: Floats, information: Floats) -> Floats:
    """The correlations less one standard error, so that lists that barely meet are not close."""
    return np.tanh(np.arctanh(latent) - 1 / np.sqrt(np.maximum(information, 1e-6)))
