"""The thesis's model, fitted by expectation propagation."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ranktool.engine.canonical import twin_groups
from ranktool.engine.signal import covariance
from ranktool.engine.signal.graph import CUT, Graph, graph_of
from ranktool.engine.signal.open_gaps import open_gap_variances
from ranktool.engine.signal.propagation import State, run
from ranktool.engine.signal.scale import unit
from ranktool.rankings import Floats, Indices, Rankings

MOST_SWEEPS = 300

_TOLERANCE, _REPLICATE_TOLERANCE = 3e-4, 2e-3
_FLAT = 0.02  # of the posterior SD: what the order of the sweeps leaves of lists that cancel out
_NEGLIGIBLE_SLIDE = 0.05
_LOGIT_TO_NORMAL = 0.78  # a first guess: normal scores, for a signal as strong as the noise


@dataclass(frozen=True)
class Posterior:
    """What the model makes of the lists."""

    rankings: Rankings
    graph: Graph
    state: State
    twins: Indices  # of the items that are reported
    sweeps: int

    @cached_property
    def means(self) -> Floats:
        return self._alike(self.state.posteriors[:, 1] / self.state.posteriors[:, 0])

    @cached_property
    def variances(self) -> Floats:
        return self._alike(1 / self.state.posteriors[:, 0])

    @cached_property
    def signal(self) -> Floats:
        means = self.means
        is_flat = means.std() < _FLAT * math.sqrt(self.variances.mean())
        return np.zeros(len(means)) if is_flat else unit(means)

    @cached_property
    def norm(self) -> float:
        """The length to be expected of the centred true signal."""
        means = self.means
        return math.sqrt((len(means) - 1) * self.variances.mean() + len(means) * means.var())

    @property
    def noise_sds(self) -> Floats:
        """Each list's noise, on the scale of the unit-norm signal."""
        return np.sqrt(self.state.variances) / self.norm

    @property
    def can_slide(self) -> bool:
        """Whether joint moves matter: they add about (signal/noise)²/items of the variance."""
        strength = self.means.var() / np.median(self.state.variances)
        return bool(strength / len(self.twins) > _NEGLIGIBLE_SLIDE)

    @cached_property
    def unit_variances(self) -> Floats:
        """Of the centred, unit-norm signal."""
        variances, means = self.variances, self.means
        if self.can_slide and covariance.is_affordable(self.graph):
            joint = covariance.covariance(self.graph, self.state)[: len(means), : len(means)]
            remaining = covariance.unit_variances(joint, (means - means.mean()) / self.norm)
            variances = np.maximum(variances, self._alike(remaining))
        return np.maximum(variances / self.norm**2, open_gap_variances(self.rankings, self.signal))

    def errors(self, signal: Floats) -> Floats:
        """The root-mean-square distance of an estimate from the centred, unit-norm truth."""
        expected = (self.means - self.means.mean()) / self.norm
        errors: Floats = np.sqrt(self.unit_variances + (signal - expected) ** 2)
        return errors

    def reweighted(self, counts: Floats) -> Floats:
        """The signal when each list counts so many times.

        The noise is not learned again: a list that is drawn twice would seem to have none.
        """
        state = State(*(each.copy() for each in self.state))
        sweeps = run(self.graph, state, counts, False, False, _REPLICATE_TOLERANCE, MOST_SWEEPS)
        return replace(self, state=state, sweeps=sweeps).signal

    def _alike(self, values: Floats) -> Floats:
        """Sweeps visit twins in turn, which must not tell them apart."""
        means = np.bincount(self.twins, values[: len(self.twins)]) / np.bincount(self.twins)
        return means[self.twins]


def fit_ep(
    ordered: Rankings, *, equal_noise: bool = False, reported: int | None = None
) -> Posterior:
    """Twins must be neighbours, as in canonical order. The signal covers `reported` rows."""
    graph, lists = graph_of(ordered), len(ordered.lists)
    is_item = graph.item != CUT
    guesses = _LOGIT_TO_NORMAL * np.log(1 / graph.quantile - 1)
    priors = np.tile([1.0, 0.0], (len(graph.copies), 1))
    state = State(
        edges=np.zeros((len(graph.upper), 4)),
        stiffness=np.zeros(len(graph.upper)),
        chains=np.zeros((len(graph.item), 2)),
        sites=np.column_stack([is_item, is_item * guesses]),
        priors=priors,
        posteriors=priors.copy(),
        variances=np.ones(lists),
        prior=np.array([0.0, 1.0]),
    )
    learn_lists = not equal_noise and lists > 2  # of two that differ, either may be the noisy one
    sweeps = run(graph, state, np.ones(lists), True, learn_lists, _TOLERANCE, MOST_SWEEPS)
    return Posterior(ordered, graph, state, twin_groups(ordered)[:reported], sweeps)
