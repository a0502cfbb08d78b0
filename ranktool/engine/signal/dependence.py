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
from ranktool.engine.signal.learning import UNTESTED_MISFIT
from ranktool.rankings import Floats, Indices, Mask

# Real lists never fit one factor exactly. Each correlation is granted an error of SD 0.05 that no
# number of items removes, the residual that factor analysts usually let pass.
_LEAST_MISFIT = 0.05**2

# The factor absorbs most of what lists share beside the signal, and only the rest shows as misfit.
# The multiple is a judgement: from 3 to 10, the scoreboard hardly changes.
_MISFIT_OVER_SHOWN = 6
_FALSE_ALARMS = 0.01  # over all the pairs of lists
_TETRAD_Z = 3.0
_ENOUGH_FOR_TETRADS = 20  # items; with fewer, Fisher's z of ranks has heavier tails than a Gaussian
_LEAST_SHARED_NOISE = 0.3  # a smaller share changes the weights little
_NOISE_OF_COPIES = 0.7  # three such lists tell only a quarter more than one
_CLOSE, _NEARLY_IDENTICAL = 0.9, 0.95  # observed correlations that independent studies seldom reach
_FAR_CLOSER = 0.9  # the cluster's lists differ ten times less than the nearest other list does
_SURELY_NO_CHANCE = 30  # items, which independent lists never put in the very same order


@dataclass(frozen=True)
class Cluster:
    """Lists, and the mean correlation across the last join that made them one cluster."""

    lists: Indices
    observed: float
    latent: float
    information: float


def clusters(found: Correlations, multiplicities: Floats) -> Iterator[Cluster]:
    """Identical lists, then the joins of average linkage, closest first. All but the last join."""
    for j in np.flatnonzero(multiplicities > 1):
        yield Cluster(np.array([j]), 1.0, found.latent[j, j], found.information[j, j])
    members = [np.array([j]) for j in range(len(multiplicities))]
    weights = found.information.copy()
    np.fill_diagonal(weights, 0)
    sums = np.array([weights, weights * found.observed, weights * found.latent])
    sizes = np.ones(len(members))
    for _ in range(len(members) - 2):
        information = sums[0] / np.outer(sizes, sizes)
        closeness = _lower_bound(sums[2] / np.maximum(sums[0], 1e-300), information)
        a, b = sorted(divmod(int(closeness.round(12).argmax()), len(members)))
        if closeness[a, b] <= 0:
            return
        members[a] = np.append(members[a], members[b])
        yield Cluster(members[a], *(sums[1:, a, b] / sums[0, a, b]), information[a, b])
        sums[:, a] += sums[:, b]
        sums[:, :, a] += sums[:, :, b]
        sums[:, b] = sums[:, :, b] = sums[:, a, a] = 0
        sizes[a] += sizes[b]


def shared_noise(cluster: Cluster, found: Correlations, counts: Floats, votes: Indices) -> float:
    """The correlation of the noise of the cluster's lists, or 0 if none is shown.

    `counts` and `votes` hold what is already known of the other lists.
    """
    if cluster.information < _ENOUGH_FOR_TETRADS and cluster.observed < _NEARLY_IDENTICAL:
        return 0.0
    is_outside = ~np.isin(votes, votes[cluster.lists])
    cells = np.ix_(cluster.lists, is_outside)
    information = found.information[cells].mean(axis=0)
    if cluster.latent <= 0 or cluster.information < 1 or not information.any():
        return 0.0
    with_outside = (found.information * found.latent)[cells].mean(axis=0) / np.maximum(
        information, 1e-300
    )
    weights = counts[is_outside] * _precision(information)
    typical = float(np.average(with_outside, weights=weights))
    tetrads = _tetrads(found, counts, votes, is_outside, with_outside, information)

    def exceeds(expected: float) -> bool:
        pairs = max(counts.sum() ** 2, len(counts) ** 2) / 2
        excess = math.atanh(cluster.latent) - math.atanh(min(max(expected, 0), cluster.latent))
        needed = -NormalDist().inv_cdf(_FALSE_ALARMS / pairs)
        return bool(excess * math.sqrt(_precision(cluster.information)) > needed)

    if (
        cluster.information >= _ENOUGH_FOR_TETRADS
        and tetrads
        and tetrads.z(tetrads.through_cluster / cluster.latent) > _TETRAD_Z
        and tetrads.direct > 0
    ):
        explained = min(max(tetrads.through_cluster / tetrads.direct, 0), cluster.latent)
        share = (cluster.latent - explained) / (1 - explained)
        # Correlations cannot tell which of two factors is the signal, so most lists keep their
        # votes unless they are too close to be independent.
        may_share = (
            len(cluster.lists) <= counts[is_outside].sum()
            or cluster.observed >= _NEARLY_IDENTICAL
            or (cluster.observed >= _CLOSE and typical >= tetrads.direct / 2)
        )
        if may_share and share >= _LEAST_SHARED_NOISE and exceeds(explained):
            return share
    # Too few lists or items for tetrads: take the cluster to be no better than the other lists.
    nearest = float(_lower_bound(with_outside, information).max())
    share = (cluster.latent - nearest) / (1 - nearest)
    if cluster.observed < _NEARLY_IDENTICAL or share < _FAR_CLOSER or not exceeds(nearest):
        return 0.0
    if cluster.observed > 1 - 1e-9 and cluster.information >= _SURELY_NO_CHANCE:
        return 1.0
    is_related = typical * math.sqrt(weights.sum()) > _TETRAD_Z
    is_excellent = tetrads and abs(tetrads.z(tetrads.through_cluster / cluster.latent)) < abs(
        tetrads.z(typical)
    )
    return share if is_related and not is_excellent else 0.0


def are_copies(cluster: Cluster, share: float) -> bool:
    """Whether lists that have this `share` of their noise in common are as good as one list."""
    return share >= _FAR_CLOSER or (share >= _NOISE_OF_COPIES and cluster.observed >= _CLOSE)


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
    return float((freedom * _MISFIT_OVER_SHOWN * shown + UNTESTED_MISFIT) / (freedom + 1))


def factor_loadings(latent: Floats, weights: Floats) -> Floats:
    """The one factor that fits the correlations best, by weighted least squares."""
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


def _tetrads(
    found: Correlations,
    counts: Floats,
    votes: Indices,
    is_outside: Mask,
    with_outside: Floats,
    information: Floats,
) -> _Tetrads | None:
    cells = np.ix_(is_outside, is_outside)
    precisions = _precision(
        np.minimum(found.information[cells], np.minimum.outer(information, information))
    )
    shares = np.minimum(counts[is_outside], 1)
    weights = np.outer(shares, shares) * precisions * (votes[:, None] != votes)[cells]
    if not weights.any():
        return None
    direct = float(np.average(found.latent[cells], weights=weights))
    through_cluster = float(with_outside @ weights @ with_outside / weights.sum())
    return _Tetrads(direct, through_cluster, (1 - direct**2) / math.sqrt(weights.sum() / 2))


def _precision(information: Floats | float) -> Floats:
    """Of Fisher's z, allowing for the least misfit."""
    return np.asarray(information / (1 + information * _LEAST_MISFIT))


def _lower_bound(latent: Floats, information: Floats) -> Floats:
    """The correlations less one standard error, so that lists that barely meet are not close."""
    bounds: Floats = np.tanh(np.arctanh(latent) - 1 / np.sqrt(np.maximum(information, 1e-6)))
    return bounds
