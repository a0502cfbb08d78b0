"""The lasso, ridge regression and the elastic net, on standardised predictors."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ranktool.engine.rankers.descent import penalised_path
from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.engine.rankers.tuning import best_step
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats

_STEPS, _STEPS_TO_A_GIVEN_PENALTY = 30, 8
_FINE, _COARSE = 1e-12, 1e-6  # tolerances, of the outcome's variance, for a fit and for tuning
_RIDGE_MIXING = 1e-3  # as in glmnet, only to find where the path starts


def penalised(data: Training, options: RankerOptions, rng: Generator, *, mixing: float) -> Fit:
    """Ranks by the size of the coefficients."""
    z, y = standardiser(data.values)(data.values), data.outcome
    largest = max(np.abs((y - y.mean()) @ z).max() / len(y) / max(mixing, _RIDGE_MIXING), 1e-12)
    if options.penalty is not None:
        penalties = np.geomspace(
            max(largest, options.penalty), options.penalty, _STEPS_TO_A_GIVEN_PENALTY
        )
    else:
        span = (1e-2 if z.shape[0] < z.shape[1] else 1e-4) * (1 if mixing else 1e-3)
        every = np.geomspace(largest, largest * span, _STEPS)
        step = best_step(
            lambda part, new: _path(part, every, mixing, _COARSE)[1](new), data, options, rng
        )
        penalties = every[: step + 1]
    coefficients, predict = _path(data, penalties, mixing, _FINE)
    return Fit(np.abs(coefficients[-1]), lambda new: predict(new)[-1], float(penalties[-1]))


def _path(
    data: Training, penalties: Floats, mixing: float, tolerance: float
) -> tuple[Floats, Callable[[Floats], Floats]]:
    standardise = standardiser(data.values)
    z = standardise(data.values)
    # Ridge's solution lies in the span of the samples, which is far smaller and has no collinearity.
    basis = None if mixing else np.linalg.svd(z, full_matrices=False)[2]
    design = np.vstack([z.T if basis is None else basis @ z.T, np.ones(len(z))])
    scaled_tolerance = tolerance * (data.outcome.var() or 1)
    path = penalised_path(
        np.ascontiguousarray(design),
        data.outcome,
        data.has_classes,
        penalties,
        mixing,
        scaled_tolerance,
    )
    coefficients = (path[:, :-1] if basis is None else path[:, :-1] @ basis) * z.any(axis=0)

    def predict(new: Floats) -> Floats:
        linear: Floats = coefficients @ standardise(new).T + path[:, -1:]
        return np.exp(-np.logaddexp(0, -linear)) if data.has_classes else linear

    return coefficients, predict
