"""Each group's signal over all the items, and the items on which the groups differ."""

from dataclasses import dataclass

import numpy as np

from ranktool.engine.canonical import canonical_order
from ranktool.engine.distinct import DistinctLists
from ranktool.engine.signal.reuse import posterior_of
from ranktool.engine.signal.votes import votes_of, weighted
from ranktool.rankings import Floats, Indices, Rankings

_LEAST_PROBABILITY = 0.01  # a list less likely to be in a group is left out of its fit


@dataclass(frozen=True)
class Signals:
    values: Floats  # groups × items, each row centred and with unit norm
    errors: Floats
    converged: bool


def group_signals(rankings: Rankings, counts: Floats, probabilities: Floats) -> Signals:
    """The signal's own fit for each group, in which a list counts by its probability."""
    converged = True
    signals, errors = np.empty((2, len(probabilities), len(rankings.first)))
    for group, chances in enumerate(probabilities):
        members = np.flatnonzero(chances >= _LEAST_PROBABILITY)
        rows, order = canonical_order(rankings.take(lists=members))
        members = members[order]
        own = rankings.take(items=rows, lists=members)
        votes = votes_of(DistinctLists(own, counts[members], np.arange(len(members))))
        posterior = posterior_of(
            own, weighted(votes, chances[members]), equal_noise=votes.independent.sum() <= 2
        )
        signals[group, rows] = posterior.signal
        errors[group, rows] = posterior.errors(posterior.signal)
        converged &= posterior.converged
    return Signals(signals, errors, converged)


def division(signals: Floats, errors: Floats) -> tuple[Indices, Indices, Floats, Floats]:
    """For each item's clearest gap: the higher group, the lower one, the gap and its z."""
    higher, lower = np.nonzero(~np.eye(len(signals), dtype=bool))
    gaps = signals[higher] - signals[lower]
    z = gaps / np.hypot(errors[higher], errors[lower])
    clearest, items = np.nanargmax(z, axis=0), np.arange(signals.shape[1])
    return higher[clearest], lower[clearest], gaps[clearest, items], z[clearest, items]
