"""The joint uncertainty of the signal.

Propagation gives each item's variance as if the others were known. Where the lists nearly agree,
whole runs of items can slide together unseen, and only the full covariance shows that.
"""

import numpy as np

from ranktool.engine.signal.graph import CUT, Graph
from ranktool.engine.signal.propagation import State
from ranktool.rankings import Floats

_MOST_OPERATIONS = 1e11


def is_affordable(graph: Graph) -> bool:
    sizes = np.append(np.diff(graph.node_starts), len(graph.copies)).astype(float)
    return bool((sizes**3).sum() <= _MOST_OPERATIONS)


def covariance(graph: Graph, state: State) -> Floats:
    """Each constraint is a spring between two latent scores, which are then integrated out."""
    precision = np.diag(state.priors[:, 0] * graph.copies)
    for j, noise in enumerate(state.variances):
        start, stop = graph.node_starts[j : j + 2]
        edges = slice(*graph.edge_starts[j : j + 2])
        items, upper, lower = (
            graph.item[start:stop],
            graph.upper[edges] - start,
            graph.lower[edges] - start,
        )
        is_item = items != CUT
        copies = np.where(is_item, graph.copies[items], 1)
        springs = np.zeros((len(items), len(items)))
        springs[upper, lower] = springs[lower, upper] = -state.stiffness[edges] * copies[lower]
        ties = copies / noise * np.where(is_item, 1, 1e-6)  # of each latent score to its signal
        springs[np.diag_indices(len(items))] = ties - springs.sum(axis=1)
        through = np.diag(ties) - np.outer(ties, ties) * np.linalg.inv(springs)
        precision[np.ix_(items[is_item], items[is_item])] += through[np.ix_(is_item, is_item)]
    return np.linalg.inv(precision).astype(float)


def unit_variances(joint: Floats, direction: Floats) -> Floats:
    """The variances that remain once shift, and stretch along `direction`, are divided out."""
    centred = joint - joint.mean(axis=0) - joint.mean(axis=1, keepdims=True) + joint.mean()
    along = centred @ direction
    remaining: Floats = (
        centred.diagonal() - 2 * direction * along + direction**2 * (direction @ along)
    )
    return remaining
