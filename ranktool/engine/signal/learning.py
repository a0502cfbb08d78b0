"""The steps of EM between sweeps: the lists' noise, and the prior of the signal.

Each variance is updated in MacKay's (1992) form, a sum of squares over the number of
well-determined values. It has the fixed point of plain EM, and reaches it sooner.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ranktool.engine.signal.graph import PRECISION, SHIFT
from ranktool.engine.signal.propagation import FREEDOM, SQUARES
from ranktool.rankings import Floats

# The constants were set by judgement, and `benchmarks/validation/signal.py` checks the result.
DEGREES = 6.0  # of the Student-t prior; with a Gaussian one, a sparse signal drifts
PSEUDO_ITEMS = 4.0  # as a prior, they give the log of a noise variance an SD of 0.7


@dataclass(frozen=True)
class Prior:
    """Student's t, as a Gaussian for each item whose precision is learned."""

    centre: float
    squared_scale: float
    precisions: Floats

    @cached_property
    def gaussians(self) -> Floats:
        return np.column_stack([self.precisions, self.precisions * self.centre])


def typical_variance(variances: Floats, counts: Floats) -> float:
    """The geometric mean."""
    return float(np.exp((counts * np.log(variances)).sum() / counts.sum()))


def learn_noise(
    variances: Floats, evidence: Floats, counts: Floats, pseudo_items: Floats | None, least: float
) -> Floats:
    """Each list's noise variance, drawn to the common one by its `pseudo_items`; None for equal.

    One pseudo-residual of variance `least` keeps the noise of perfect lists above 0.
    """
    squares, freedom = evidence[:, SQUARES], evidence[:, FREEDOM]
    pooled = (counts * squares / variances).sum() * typical_variance(variances, counts)
    common = (least + pooled) / (1 + (counts * freedom).sum())
    if pseudo_items is None:
        return np.full(len(variances), common)
    target = (squares + pseudo_items * common) / (freedom + pseudo_items)
    own = np.sqrt(variances * target)  # half the step: the whole one overshoots on cut-off lists
    learned: Floats = own * (common / typical_variance(own, counts))
    return learned


def learn_prior(
    prior: Prior, posteriors: Floats, multiplicity: Floats, noise: float, step: float
) -> Prior:
    """The next prior. Its log scale goes `step` of the way to its new value.

    A pseudo-item at half the noise's SD keeps the scale above 0 where there is no signal.
    """
    variances = 1 / posteriors[:, PRECISION]
    means, weights = posteriors[:, SHIFT] * variances, multiplicity * prior.precisions
    squares = noise / 4 + prior.squared_scale * (weights * (means - prior.centre) ** 2).sum()
    target = squares / (1 + (multiplicity * (1 - prior.precisions * variances)).sum())
    squared_scale = prior.squared_scale * (target / prior.squared_scale) ** step
    centre = (weights * means).sum() / weights.sum()
    precisions = (DEGREES + 1) / (DEGREES * squared_scale + (means - centre) ** 2 + variances)
    return Prior(centre, squared_scale, precisions)
