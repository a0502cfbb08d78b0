"""The state of expectation propagation, and its first value.

A Gaussian is held as (precision, precision × mean), so that multiplying is adding.
"""

from typing import NamedTuple

import numpy as np

from ranktool.engine.signal.graph import THRESHOLD, Layout, bounds_of
from ranktool.rankings import Floats, Indices

PRECISION, SHIFT = 0, 1  # the columns of an array of Gaussians

_LOGIT_TO_SCORE = 0.78  # π/√3 × 0.78 = √2, the SD of a score whose signal and noise have SD 1


class Messages(NamedTuple):
    """A Gaussian for each node."""

    upper_gaps: Floats  # in the gap to its upper bound
    lower_gaps: Floats  # in the gap to its lower bound
    sites: Floats  # in its item's signal: all that the list says of the item


def first_messages(layout: Layout) -> Messages:
    """Messages to start from, for a signal and a noise of SD 1.

    Each score is put at its quantile, and each gap is exponential with the mean that this gives it.
    """
    middles = layout.quantiles.mean(axis=0)
    scores = _LOGIT_TO_SCORE * np.log(1 / middles - 1)
    upper, lower = bounds_of(layout)
    is_end_group = layout.graph.is_tied & ((upper < 0) | (lower < 0))

    def gaps(bounds: Indices) -> Floats:
        has_gap = (bounds >= 0) & ~is_end_group
        rates = has_gap / np.where(has_gap, np.abs(scores[bounds] - scores), 1)
        return np.column_stack([rates**2, rates])

    is_item = layout.graph.item != THRESHOLD
    return Messages(gaps(upper), gaps(lower), np.column_stack([is_item, is_item * scores]))


def in_units_of(messages: Messages, unit: float) -> Messages:
    """A copy of the messages, for scores that are divided by `unit`."""
    return Messages(*(gaussians * [unit**2, unit] for gaussians in messages))
