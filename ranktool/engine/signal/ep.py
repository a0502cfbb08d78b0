"""The thesis's model, fitted by expectation propagation.

List j orders the latent scores θ(i) + noise of variance σ(j)². `fit_ep` gives the posterior of θ.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ranktool.engine.breakdown import BreakdownError
from ranktool.engine.signal import covariance, learning
from ranktool.engine.signal.covariance import open_gap_variances
from ranktool.engine.signal.graph import (
    PRECISION,
    SHIFT,
    THRESHOLD,
    Graph,
    Layout,
    Messages,
    first_messages,
    layout_of,
)
from ranktool.engine.signal.learning import Prior, learn_noise, learn_prior, typical_variance
from ranktool.engine.signal.propagation import Room, Schedule, sweep
from ranktool.engine.signal.scale import DECIMALS, unit
from ranktool.engine.signal.votes import Votes
from ranktool.rankings import Floats, Indices, Rankings

# The constants were set by judgement, and `benchmarks/validation/signal.py` checks the result.
MOST_SWEEPS = 300
TOLERANCE = 3e-4  # converged once a sweep moves the unit-norm signal by less
# Many identical lists start out far too sure, and relax while the signal stands still.
_VARIANCE_TOLERANCE = 0.02  # of one sweep's relative change in the posterior variance

# Past this, the noise and the prior only creep along ridges that the ranks hardly tell apart, and
# they are held while the messages settle.
_LEARNING_SWEEPS = 40
_FLAT = 0.02  # a signal under this share of the posterior SD is numerical residue
_NEGLIGIBLE = 0.05  # share of the variance


@dataclass(frozen=True, kw_only=True)
class Posterior:
    """What the model makes of the lists. Means and variances share one arbitrary scale."""

    rankings: Rankings
    layout: Layout
    counts: Floats  # of each list
    schedule: Schedule
    messages: Messages
    gaussians: Floats  # of each item of the graph
    scores: Floats  # of each node, the mean of its latent score
    prior: Prior
    noise_variances: Floats
    reported: Indices  # the graph's item for each row of the signal
    means: Floats  # of those rows
    variances: Floats
    converged: bool
    _signals: dict[tuple[float, ...], Floats] = field(default_factory=dict, init=False)

    @cached_property
    def signal(self) -> Floats:
        """The means, centred and with unit norm; all 0 where they do not differ."""
        return self._as_signal(self.means).round(DECIMALS) + 0.0

    def _as_signal(self, means: Floats) -> Floats:
        centred = means - means.mean(axis=-1, keepdims=True)
        norms = np.sqrt(np.einsum("...i,...i->...", centred, centred))[..., None]
        is_flat = norms < _FLAT * math.sqrt(self.variances.sum())
        signal: Floats = centred / np.where(is_flat, np.inf, norms)
        return signal

    @cached_property
    def norm(self) -> float:
        """The length to be expected of the centred true signal."""
        means = self.means
        return math.sqrt((len(means) - 1) * self.variances.mean() + len(means) * means.var())

    @property
    def noise_sds(self) -> Floats:
        """Each list's noise, on the scale of the unit-norm signal."""
        return np.sqrt(self.noise_variances) / self.norm

    @property
    def needs_joint_covariance(self) -> bool:
        """Whether covariances matter: they add about (signal/noise)²/items of the variance."""
        strength = self.means.var() / np.median(self.noise_variances)
        return bool(strength / len(self.means) > _NEGLIGIBLE)

    @cached_property
    def unit_variances(self) -> Floats:
        """The posterior variances of the centred, unit-norm signal."""
        variances, means = self.variances, self.means
        if self.needs_joint_covariance and covariance.is_affordable(self.layout.graph):
            joint = covariance.covariance(
                self.layout, self.messages, self.prior.precisions, self.noise_variances, self.counts
            )
            direction = (means - means.mean()) / self.norm
            variances = np.maximum(
                variances, covariance.unit_variances(joint, self.reported, direction)
            )
        return np.maximum(variances / self.norm**2, open_gap_variances(self.rankings, self.signal))

    def reweighted(self, factors: Floats) -> Floats:
        """The signal for each row of `factors`, which multiply the lists' counts.

        The lists' sites and noise are held: a list that is drawn twice would seem to have none.
        """
        precisions, shifts = self._sites_by_list
        prior = self.prior.gaussians
        means = (prior[:, SHIFT] + factors @ shifts) / (prior[:, PRECISION] + factors @ precisions)
        return self._as_signal(means.take(self.reported, axis=1))

    def remembered(self, factors: tuple[float, ...]) -> Floats:
        """The same for one row that will come again."""
        if factors not in self._signals:
            self._signals[factors] = self.reweighted(np.array([factors]))[0]
        return self._signals[factors]

    @cached_property
    def _sites_by_list(self) -> Floats:
        """The counted sites, as (precision, shift) × lists × items."""
        item, is_item = self.layout.graph.item, self.layout.graph.item != THRESHOLD
        sites = np.zeros((2, len(self.counts), len(self.gaussians)))
        counted = self.schedule.node_counts[:, None] * self.messages.sites
        sites[:, self.layout.node_list[is_item], item[is_item]] = counted[is_item].T
        return sites

    def errors(self, signal: Floats) -> Floats:
        """The root-mean-square distance of an estimate from the centred, unit-norm truth."""
        expected = (self.means - self.means.mean()) / self.norm
        errors: Floats = np.sqrt(self.unit_variances + (signal - expected) ** 2)
        return errors


def fit_ep(
    ordered: Rankings,
    votes: Votes,
    *,
    equal_noise: bool = False,
    tolerance: float = TOLERANCE,
    reported: int | None = None,
) -> Posterior:
    """The posterior, given lists in canonical order. Raises `BreakdownError` in place of a NaN.

    A list may count any number of times from 0 up, so identical lists can be given once, and a
    mixture can give fractions. Lists that share a vote are no evidence for each other's noise.
    The signal covers the first `reported` rows, or all.
    """
    lists, counts, labels = len(ordered.lists), votes.counts, votes.labels
    layout = layout_of(ordered)
    graph, rows = layout.graph, layout.item_of_row[:reported]
    schedule = _schedule(layout, counts, labels)
    messages, noise = first_messages(layout), np.ones(lists)
    prior = Prior(0.0, 1.0, np.ones(len(graph.multiplicity)))
    sites = [layout.by_item(schedule.node_counts * part) for part in messages.sites.T]
    posteriors = prior.gaussians + np.column_stack(sites)
    # Of two votes that differ, either may be the noisy one.
    learns_each = not equal_noise and np.ceil(np.bincount(labels, counts).round(9)).sum() > 2
    depths = np.minimum(ordered.listed, ordered.first.max(axis=0))  # down to each list's last group
    # A list's own n items count as n/(1 + n × misfit), which is the same as a firmer prior.
    pseudo_items = learning.PSEUDO_ITEMS * (1 + depths * votes.misfit) if learns_each else None
    evidence, signal = np.zeros((lists, 2)), np.zeros(len(posteriors))
    # The share of items above a cut changes steeply with the scale, so a full step overshoots.
    step = 1 / (1 + math.log(ordered.total / max(depths.max(), 1)) / 2)
    room, moments, share = Room.of(graph), _moments(posteriors, graph), 1.0
    for sweeps in range(1, MOST_SWEEPS + 1):
        sweep(graph, schedule, messages, posteriors, noise, moments, evidence, room)
        if not (np.isfinite(posteriors).all() and posteriors[:, PRECISION].min() > 0):
            raise BreakdownError(sweeps)
        if 1 < sweeps <= _LEARNING_SWEEPS and counts.any():
            neighbours_gap = prior.squared_scale / len(posteriors) ** 2
            noise = learn_noise(noise, evidence, counts, pseudo_items, neighbours_gap)
            learned = learn_prior(
                prior, posteriors, graph.multiplicity, typical_variance(noise, counts), step
            )
            posteriors += learned.gaussians - prior.gaussians
            prior = learned
        before, signal = signal, unit(posteriors[:, SHIFT] / posteriors[:, PRECISION])
        moments = _moments(posteriors, graph)
        unexplained = np.average(1 / posteriors[:, PRECISION], weights=graph.multiplicity)
        share_before, share = share, float(unexplained / moments[1])
        converged = (
            sweeps > 3
            and ((signal - before) ** 2).sum() < tolerance**2
            and abs(share / share_before - 1) < _VARIANCE_TOLERANCE
        )
        if converged:
            break
    variances = 1 / posteriors[rows, PRECISION]
    return Posterior(
        rankings=ordered,
        layout=layout,
        counts=counts,
        schedule=schedule,
        messages=messages,
        gaussians=posteriors,
        scores=room.scores(),
        prior=prior,
        noise_variances=noise,
        reported=rows,
        means=posteriors[rows, SHIFT] * variances,
        variances=variances,
        converged=bool(converged),
    )


def _schedule(layout: Layout, counts: Floats, votes: Indices) -> Schedule:
    """The sweep's order and weights. A shared vote goes to those of its lists that have the item."""
    lists = np.flatnonzero(counts > 0)
    lists = lists[np.argsort(votes[lists], kind="stable")]
    vote_starts = np.append(np.flatnonzero(np.diff(votes[lists], prepend=-1)), len(lists))
    node_counts = counts[layout.node_list]
    for vote in np.flatnonzero(np.bincount(votes[lists]) > 1):
        is_own = (votes[layout.node_list] == vote) & (layout.graph.item != THRESHOLD)
        nodes = np.flatnonzero(is_own & (node_counts > 0))
        items, own = layout.graph.item[nodes], node_counts[nodes]
        present = np.bincount(items, own)[items]
        node_counts[nodes] = own * np.maximum(min(counts[votes == vote].sum(), 1) / present, 1)
    return Schedule(lists, vote_starts, node_counts)


def _moments(posteriors: Floats, graph: Graph) -> tuple[float, float]:
    """The mean and the variance of the true signal over all items."""
    variances, shares = 1 / posteriors[:, PRECISION], graph.multiplicity / graph.multiplicity.sum()
    means = posteriors[:, SHIFT] * variances
    centre = (shares * means).sum()
    return centre, (shares * ((means - centre) ** 2 + variances)).sum()
