"""Which game would say most about the order."""

import numpy as np

from ranktool.engine.ratings.errors import Errors
from ranktool.engine.ratings.fit import expected_score
from ranktool.rankings import Floats


def gains(errors: Errors) -> Floats:
    """Items × items: how far one more game of the two should lower the doubt about the order.

    The doubt is Σ 2P(1 − P) over all pairs, where P is the chance that one of the two is the
    better. It falls by twice the variance of P's change, which is taken to first order.
    """
    covariance, strengths = errors.of_strengths, errors.fit.strengths
    gaps, variances = strengths[:, None] - strengths, of_gaps(covariance).clip(1e-12)
    stakes = np.exp(-(gaps**2) / variances) / (np.pi * variances)  # 2 (dP / d gap)²
    np.fill_diagonal(stakes, 0)
    laplacian = np.diag(stakes.sum(axis=1)) - stakes
    expected = expected_score(gaps)
    information = expected * (1 - expected) / errors.fit.dispersion
    # The game takes u uᵀ times this from the covariance, where u is a's column less b's.
    learned = information / (1 + information * variances)
    return np.asarray(learned * of_gaps(covariance @ laplacian @ covariance).clip(0))


def of_gaps(matrix: Floats) -> Floats:
    """For each a and b, the quadratic form of a less b."""
    return np.asarray(np.diag(matrix)[:, None] + np.diag(matrix) - 2 * matrix)
