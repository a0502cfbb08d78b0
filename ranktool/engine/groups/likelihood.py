"""The chance of each list, given independent Gaussian scores for its items.

By expectation propagation (Minka 2001) over the list's constraints. A Gaussian is held as
its precision and its shift, which is precision × mean.
"""

import math
from typing import NamedTuple

import numpy as np

from ranktool.engine.compiled import compiled
from ranktool.engine.groups.constraints import CUT, Constraints
from ranktool.rankings import Floats, Indices, Mask

# A cut between two ties has a flat prior. This stands in for it, as the scores have variance 1.
_CUT_VARIANCE = 25.0
_FAR_TAIL = -8.0  # below this, the ratio of the normal density to its tail loses digits


class Messages(NamedTuple):
    """What each edge tells its two nodes, and the product of that at each node."""

    upper_precision: Floats
    upper_shift: Floats
    lower_precision: Floats
    lower_shift: Floats
    precision: Floats
    shift: Floats


def no_messages(graph: Constraints) -> Messages:
    return Messages(*np.zeros((4, len(graph.upper))), *np.zeros((2, len(graph.item))))


def log_likelihoods(
    graph: Constraints,
    copies: Floats,
    means: Floats,
    variances: Floats,
    messages: Messages,
    sweeps: int = 1,
) -> Floats:
    """For each list, given each node's score before the constraints. Updates `messages`.

    A node under a list's cut may stand for several items: `copies` says how many.
    """
    is_cut = graph.item == CUT
    precision = 1 / np.where(is_cut, _CUT_VARIANCE, variances)
    shift = np.where(is_cut, 0, means) * precision
    edges = graph.upper, graph.lower, graph.edge_starts, copies
    for _ in range(sweeps):
        _sweep(*edges, precision, shift, messages)
    return _log_normalisers(*edges, graph.node_starts, is_cut, precision, shift, messages)


@compiled
def _truncate(t: float) -> tuple[float, float, float]:
    """For a unit Gaussian at t, cut off at 0: its mass, how far it moves, and the variance lost.

    In the far tail the mass would underflow, and is given as 0.
    """
    if t > _FAR_TAIL:
        mass = math.erfc(-t / math.sqrt(2)) / 2
        move = math.exp(-t * t / 2) / (math.sqrt(math.tau) * mass)
        return mass, move, move * (move + t)
    excess = 0.0
    for k in range(20, 0, -1):  # the continued fraction of Mills' ratio
        excess = k / (excess - t)
    return 0.0, excess - t, (excess - t) * excess


@compiled
def _sweep(
    upper: Indices,
    lower: Indices,
    starts: Indices,
    copies: Floats,
    precision: Floats,
    shift: Floats,
    m: Messages,
) -> None:
    """Renew each edge's messages, down each list and up again."""
    for j in range(len(starts) - 1):
        count = starts[j + 1] - starts[j]
        for step in range(2 * count - 1):
            edge = starts[j + 1] - 1 - abs(count - 1 - step)
            a, b = upper[edge], lower[edge]
            var_a = 1 / (precision[a] + max(m.precision[a] - m.upper_precision[edge], 0))
            var_b = 1 / (precision[b] + max(m.precision[b] - m.lower_precision[edge], 0))
            mean_a = (shift[a] + m.shift[a] - m.upper_shift[edge]) * var_a
            mean_b = (shift[b] + m.shift[b] - m.lower_shift[edge]) * var_b
            spread = math.sqrt(var_a + var_b)
            _, move, loss = _truncate((mean_a - mean_b) / spread)
            scale_a, scale_b = 1 / (var_b + (1 - loss) * var_a), 1 / (var_a + (1 - loss) * var_b)
            shift_a = (loss * mean_a + move * spread) * scale_a
            shift_b = (loss * mean_b - move * spread) * scale_b
            m.precision[a] += copies[b] * (loss * scale_a - m.upper_precision[edge])
            m.precision[b] += loss * scale_b - m.lower_precision[edge]
            m.shift[a] += copies[b] * (shift_a - m.upper_shift[edge])
            m.shift[b] += shift_b - m.lower_shift[edge]
            m.upper_precision[edge], m.lower_precision[edge] = loss * scale_a, loss * scale_b
            m.upper_shift[edge], m.lower_shift[edge] = shift_a, shift_b


@compiled
def _log_normalisers(
    upper: Indices,
    lower: Indices,
    edge_starts: Indices,
    copies: Floats,
    node_starts: Indices,
    is_cut: Mask,
    precision: Floats,
    shift: Floats,
    m: Messages,
) -> Floats:
    """Each edge's mass under its cavity, with the change in each node's Gaussian normaliser.

    Integrating over a cut gives the chance of the order times the width of the gap. The chance
    itself is the derivative of that integral as the upper items rise: the integral × their push.
    """
    totals, pushes = np.zeros(len(edge_starts) - 1), np.zeros(len(is_cut))
    variance = 1 / (precision + m.precision)
    mean = (shift + m.shift) * variance
    square = mean**2 / variance
    for j in range(len(totals)):
        for edge in range(edge_starts[j], edge_starts[j + 1]):
            a, b = upper[edge], lower[edge]
            var_a = 1 / (precision[a] + max(m.precision[a] - m.upper_precision[edge], 0))
            var_b = 1 / (precision[b] + max(m.precision[b] - m.lower_precision[edge], 0))
            mean_a = (shift[a] + m.shift[a] - m.upper_shift[edge]) * var_a
            mean_b = (shift[b] + m.shift[b] - m.lower_shift[edge]) * var_b
            spread = math.sqrt(var_a + var_b)
            t = (mean_a - mean_b) / spread
            mass, move, _ = _truncate(t)
            squares = mean_a**2 / var_a + mean_b**2 / var_b - square[a] - square[b]
            if mass == 0:
                mass, squares = 1 / (math.sqrt(math.tau) * move), squares - t * t
            widening = math.sqrt(var_a * var_b / (variance[a] * variance[b]))
            totals[j] += copies[b] * (math.log(mass * widening) + squares / 2)
            pushes[b] += move / spread
        for node in range(node_starts[j], node_starts[j + 1]):
            squares = square[node] - shift[node] ** 2 / precision[node]
            totals[j] += copies[node] * (math.log(variance[node] * precision[node]) + squares) / 2
            if is_cut[node]:
                totals[j] += math.log(math.tau * _CUT_VARIANCE) / 2
                totals[j] += (mean[node] ** 2 + variance[node]) / (2 * _CUT_VARIANCE)
                totals[j] += math.log(max(pushes[node], 1e-300))
    return totals
