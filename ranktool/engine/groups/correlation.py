"""The evidence when the groups' signals have a part in common.

The fit takes the signals for independent, which would charge two close camps twice for what they
share. Here each is √ρ × a common signal + √(1 − ρ) × its own, and both are integrated out.
`precision` and `shift` are groups × items: what the lists alone say of a signal of variance 1.
"""

import math

import numpy as np

from ranktool.rankings import Floats

# The constants were set by judgement, and `benchmarks/validation/groups.py` checks the result.
_CORRELATIONS = 0, 0.4, 0.7  # of camps: equally likely beforehand


def log_normaliser(precision: Floats, shift: Floats) -> Floats:
    """The log normalising constant of a Gaussian, up to an additive constant."""
    value: Floats = (shift**2 / precision - np.log(precision)) / 2
    return value


def log_bayes_factor(copies: Floats, precision: Floats, shift: Floats, *, against: float) -> float:
    """The log Bayes factor for separate camps, over signals that correlate at `against`."""
    camps = [_log_evidence(copies, precision, shift, rho) for rho in _CORRELATIONS]
    average = float(np.logaddexp.reduce(camps)) - math.log(len(camps))
    return average - _log_evidence(copies, precision, shift, against)


def _log_evidence(copies: Floats, precision: Floats, shift: Floats, rho: float) -> float:
    spread = 1 + (1 - rho) * precision
    own = log_normaliser(spread, math.sqrt(1 - rho) * shift).sum(axis=0)
    common_precision = 1 + rho * (precision / spread).sum(axis=0)
    common = log_normaliser(common_precision, math.sqrt(rho) * (shift / spread).sum(axis=0))
    return float(copies @ (own + common))
