"""First guesses at the groups, from the lists' normal scores."""

import numpy as np
from numpy.random import Generator

from ranktool.rankings import Floats, Indices

# The constants were set by judgement, and `benchmarks/validation/groups.py` checks the result.
_TRIES, _KEPT, _ROUNDS = 8, 2, 10  # of k-means
_POWER_STEPS = 6


def starts(scores: Floats, counts: Floats, members: Floats, rng: Generator) -> list[Floats]:
    """Memberships with one group more than `members`, which is groups × lists.

    They are the best clusterings by k-means, and the present groups with one of them split.
    """
    count, scores = len(members) + 1, scores * (counts > 0)[:, None]
    points = scores @ _leading_axes(scores, counts, count, rng)
    tries = sorted(
        (_k_means(points, counts, count, rng) for _ in range(_TRIES)), key=lambda t: -t[0]
    )
    clusterings = list(dict.fromkeys(_by_first_member(labels) for _, labels in tries))[:_KEPT]
    split = _by_first_member(_split(scores, counts, members.argmax(axis=0), count - 1, rng))
    return [np.eye(count)[:, labels] for labels in dict.fromkeys([*clusterings, split])]


def _by_first_member(labels: Indices) -> tuple[int, ...]:
    """The same partition, numbered in one fixed way."""
    _, firsts, places = np.unique(labels, return_index=True, return_inverse=True)
    return tuple(np.argsort(np.argsort(firsts))[places].tolist())


def _leading_axes(scores: Floats, counts: Floats, count: int, rng: Generator) -> Floats:
    """Items × `count`: near the first right singular vectors, by subspace iteration."""
    axes = rng.normal(size=(scores.shape[1], count))
    for _ in range(_POWER_STEPS):
        axes = np.linalg.qr(scores.T @ (counts[:, None] * (scores @ axes)))[0]
    return axes


def _k_means(points: Floats, counts: Floats, count: int, rng: Generator) -> tuple[float, Indices]:
    """The fit and the labels. Clusters are directions, so a noisier list joins the same one."""
    lengths = np.linalg.norm(points, axis=1).clip(1e-12)
    centres, nearest = np.zeros((count, points.shape[1])), -lengths
    for centre in centres:  # seeded as by Arthur and Vassilvitskii (2007)
        odds = counts * (lengths - nearest).clip(0) * lengths + 1e-12
        seed = rng.choice(len(points), p=odds / odds.sum())
        centre[:] = points[seed] / lengths[seed]
        nearest = np.maximum(nearest, points @ centre)
    for _ in range(_ROUNDS):
        labels = (points @ centres.T).round(9).argmax(axis=1)
        sums = (np.eye(count)[:, labels] * counts) @ points
        norms = np.linalg.norm(sums, axis=1, keepdims=True)
        centres = sums / norms.clip(1e-12)
    return round(float(norms.sum()), 6), labels


def _split(scores: Floats, counts: Floats, labels: Indices, new: int, rng: Generator) -> Indices:
    """Halve the group that scatters most along one axis, across that axis."""
    widest, moved = -1.0, np.zeros(len(labels), bool)
    for label in range(new):
        weights = counts * (labels == label)
        centred = scores - weights @ scores / max(weights.sum(), 1)
        along = (centred @ _leading_axes(centred, weights, 1, rng))[:, 0].round(9)
        if (scatter := round(float(weights @ along**2), 6)) > widest:
            widest, moved = scatter, (labels == label) & (along > 0)
    return np.where(moved, new, labels)
