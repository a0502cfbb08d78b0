"""The compiled sweeps of expectation propagation.

A Gaussian is held as a row (precision, precision × mean), so that multiplying is adding.
"""

import math
from typing import NamedTuple

import numpy as np

from ranktool.engine.compiled import compiled
from ranktool.engine.signal.graph import CUT, Graph
from ranktool.rankings import Floats

DEGREES = 6.0  # of the Student-t prior; with a Gaussian one, a sparse signal drifts
PSEUDO_ITEMS = 4.0  # how firmly a list's noise is drawn to the common value
_WIDE = 1e3  # a cut node's prior variance, in units of an ordinary node's
_FAR_TAIL = -8.0


class State(NamedTuple):
    edges: Floats  # each edge's messages to its upper and its lower node
    stiffness: Floats  # of each edge: the precision that it gives to the gap between its nodes
    chains: Floats  # for each node, the product of its edges' messages
    sites: Floats  # each node's message to its item's signal
    priors: Floats  # for each item
    posteriors: Floats
    variances: Floats  # of each list's noise
    prior: Floats  # the centre and squared scale of the Student t


@compiled
def run(
    graph: Graph,
    state: State,
    weights: Floats,
    learn_prior: bool,
    learn_lists: bool,
    tolerance: float,
    most_sweeps: int,
) -> int:
    """Sweep until the unit-norm signal moves by less than `tolerance`. Returns the sweeps."""
    incoming = np.empty((len(graph.item), 4))
    evidence = np.zeros((len(weights), 2))
    before = np.zeros(len(graph.copies))
    _gather(graph, state, weights)
    for sweep in range(most_sweeps):
        for j in range(len(weights)):
            if weights[j] > 0:
                _sweep_list(graph, state, j, weights[j], incoming, evidence)
        if learn_prior and sweep > 0:
            _learn_prior(graph, state, _learn_noise(graph, state, evidence, learn_lists))
        if _movement(state.posteriors, before) < tolerance and sweep > 2:
            return sweep + 1
    return most_sweeps + 1


@compiled
def truncation(t: float) -> tuple[float, float]:
    """How far a unit Gaussian at t moves when cut off at 0, and the share of variance it loses."""
    if t > _FAR_TAIL:
        shift = math.sqrt(2 / math.pi) * math.exp(-t * t / 2) / math.erfc(-t * math.sqrt(0.5))
        return shift, shift * (shift + t)
    excess = 0.0
    for k in range(20, 0, -1):  # the continued fraction of Mills' ratio
        excess = k / (excess - t)
    return excess - t, (excess - t) * excess


@compiled
def _gather(graph: Graph, state: State, weights: Floats) -> None:
    for i in range(len(graph.copies)):
        state.posteriors[i, 0], state.posteriors[i, 1] = state.priors[i, 0], state.priors[i, 1]
    for j in range(len(weights)):
        for node in range(graph.node_starts[j], graph.node_starts[j + 1]):
            i = graph.item[node]
            if i != CUT:
                state.posteriors[i, 0] += weights[j] * state.sites[node, 0]
                state.posteriors[i, 1] += weights[j] * state.sites[node, 1]


@compiled
def _sweep_list(
    graph: Graph, state: State, j: int, weight: float, incoming: Floats, evidence: Floats
) -> None:
    """From the signal to the list's latent scores, down and up its constraints, and back."""
    item, chains, sites, posteriors = graph.item, state.chains, state.sites, state.posteriors
    noise = state.variances[j]
    nodes = range(graph.node_starts[j], graph.node_starts[j + 1])
    for node in nodes:
        i = item[node]
        if i == CUT:
            mean, variance = state.prior[0], _WIDE * (state.prior[1] + noise)
        else:
            variance = 1 / (posteriors[i, 0] - sites[node, 0])
            mean = (posteriors[i, 1] - sites[node, 1]) * variance
        precision = 1 / (variance + noise)
        incoming[node, 0], incoming[node, 1] = precision, precision * mean
        incoming[node, 2], incoming[node, 3] = mean, 1.0 if i == CUT else graph.copies[i]
    _sweep_edges(graph, state, graph.edge_starts[j], graph.edge_starts[j + 1], incoming)
    squares = freedom = 0.0
    for node in nodes:
        i = item[node]
        if i == CUT:
            continue
        through = 1 / (1 + chains[node, 0] * noise)
        for k in range(2):
            posteriors[i, k] += weight * (chains[node, k] * through - sites[node, k])
            sites[node, k] = chains[node, k] * through
        share, variance = noise * incoming[node, 0], 1 / (incoming[node, 0] + chains[node, 0])
        moved = (incoming[node, 1] + chains[node, 1]) * variance - incoming[node, 2]
        squares += incoming[node, 3] * (share * moved) ** 2
        freedom += incoming[node, 3] * share * chains[node, 0] * variance
    evidence[j, 0], evidence[j, 1] = squares, freedom


@compiled
def _sweep_edges(graph: Graph, state: State, start: int, stop: int, incoming: Floats) -> None:
    edges, chains, upper, lower = state.edges, state.chains, graph.upper, graph.lower
    stiffness = state.stiffness
    for step in range(2 * (stop - start) - 1):
        edge = stop - 1 - abs(stop - start - 1 - step)
        a, b = upper[edge], lower[edge]
        var_a = 1 / (incoming[a, 0] + max(chains[a, 0] - edges[edge, 0], 0))
        var_b = 1 / (incoming[b, 0] + max(chains[b, 0] - edges[edge, 2], 0))
        mean_a = (incoming[a, 1] + chains[a, 1] - edges[edge, 1]) * var_a
        mean_b = (incoming[b, 1] + chains[b, 1] - edges[edge, 3]) * var_b
        spread = math.sqrt(var_a + var_b)
        shift, loss = truncation((mean_a - mean_b) / spread)
        scale_a, scale_b = 1 / (var_b + (1 - loss) * var_a), 1 / (var_a + (1 - loss) * var_b)
        to_a = loss * scale_a, (loss * mean_a + shift * spread) * scale_a
        to_b = loss * scale_b, (loss * mean_b - shift * spread) * scale_b
        stiffness[edge] = loss / ((1 - loss) * (var_a + var_b))
        for k in range(2):
            chains[a, k] += incoming[b, 3] * (to_a[k] - edges[edge, k])
            chains[b, k] += to_b[k] - edges[edge, 2 + k]
            edges[edge, k], edges[edge, 2 + k] = to_a[k], to_b[k]


@compiled
def _learn_noise(graph: Graph, state: State, evidence: Floats, learn_lists: bool) -> float:
    """MacKay's form of the EM step: the same fixed point, reached sooner. Returns the common one.

    One pseudo-residual, as large as the gap between neighbours, keeps perfect lists finite.
    """
    lists = len(evidence)
    floor = state.prior[1] / len(graph.copies) ** 2
    log_common, squares, freedom = 0.0, floor, 1.0
    for j in range(lists):
        log_common += math.log(state.variances[j]) / lists
    common = math.exp(log_common)
    for j in range(lists):
        squares += evidence[j, 0] * common / state.variances[j]
        freedom += evidence[j, 1]
    common, log_mean = squares / freedom, 0.0
    for j in range(lists):
        own = (evidence[j, 0] + PSEUDO_ITEMS * common) / (evidence[j, 1] + PSEUDO_ITEMS)
        state.variances[j] = own if learn_lists else common
        log_mean += math.log(state.variances[j]) / lists
    for j in range(lists):
        state.variances[j] *= common / math.exp(log_mean)
    return float(common)


@compiled
def _learn_prior(graph: Graph, state: State, noise: float) -> None:
    """The Student t as a scale mixture. A pseudo-item keeps its scale off 0 in pure noise."""
    centre, scale = state.prior[0], state.prior[1]
    priors, posteriors, copies = state.priors, state.posteriors, graph.copies
    pull = firmness = 0.0
    squares, freedom = noise / 4, 1.0
    for i in range(len(copies)):
        variance = 1 / posteriors[i, 0]
        offset = posteriors[i, 1] * variance - centre
        informed = 1 - priors[i, 0] * variance
        squares += copies[i] * priors[i, 0] * scale * offset**2
        freedom += copies[i] * informed
        pull += copies[i] * priors[i, 0] * offset
        firmness += copies[i] * priors[i, 0]
    centre, scale = centre + pull / firmness, squares / freedom
    state.prior[0], state.prior[1] = centre, scale
    for i in range(len(copies)):
        variance = 1 / posteriors[i, 0]
        offset = posteriors[i, 1] * variance - centre
        precision = (DEGREES + 1) / (DEGREES * scale + offset**2 + variance)
        posteriors[i, 0] += precision - priors[i, 0]
        posteriors[i, 1] += precision * centre - priors[i, 1]
        priors[i, 0], priors[i, 1] = precision, precision * centre


@compiled
def _movement(posteriors: Floats, before: Floats) -> float:
    """The distance from the unit-norm signal `before` to the present one, which replaces it."""
    count = len(before)
    centre = squares = moved = 0.0
    for i in range(count):
        centre += posteriors[i, 1] / posteriors[i, 0] / count
    for i in range(count):
        squares += (posteriors[i, 1] / posteriors[i, 0] - centre) ** 2
    for i in range(count):
        now = (posteriors[i, 1] / posteriors[i, 0] - centre) / math.sqrt(squares + 1e-12)
        moved += (now - before[i]) ** 2
        before[i] = now
    return math.sqrt(moved)
