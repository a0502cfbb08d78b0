"""Partial least squares, as a ranker."""

import warnings
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from sklearn.cross_decomposition import PLSRegression

from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.engine.rankers.tuning import Criterion, best_step
from ranktool.rankings import Floats

_MOST_COMPONENTS = 10  # tried in tuning; a convention, which `components` overrides


def pls(
    data: Training, rng: Generator, *, components: int | None, folds: int, tune: Criterion
) -> Fit:
    """Scores by the absolute coefficients, weighted by the sum of squares each component explains."""

    def held_out_predictions(part: Training, new: Floats) -> Floats:
        _, _, predict = _pls_path(part, _MOST_COMPONENTS)
        return predict(new)

    count = components or 1 + best_step(held_out_predictions, data, folds, tune, rng)
    coefficients, explained, predict = _pls_path(data, count)
    scores = explained @ np.abs(coefficients) / max(explained.sum(), 1e-300)
    return Fit(scores, lambda new: predict(new)[-1], count)


def _pls_path(data: Training, count: int) -> tuple[Floats, Floats, Callable[[Floats], Floats]]:
    """The coefficients, explained squares and predictions with 1, 2, … `count` components.

    Components that the data cannot support add nothing. With one outcome each component has a
    closed form, so scikit-learn's iteration ends after one step.
    """
    standardise = standardiser(data.values)
    z, y = standardise(data.values), data.outcome
    usable = min(count, z.shape[1], len(np.unique(data.ids)) - 1)
    steps, explained = np.zeros((count, z.shape[1])), np.zeros(count)
    if usable and ((y - y.mean()) @ z).any():
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "[yY] residual is constant")
            model = PLSRegression(min(usable, np.linalg.matrix_rank(z)), scale=False).fit(z, y)
        fitted = model.n_components
        steps[:fitted] = (model.x_rotations_ * model.y_loadings_).T * z.any(axis=0)
        explained[:fitted] = ((model.x_scores_ * model.y_loadings_) ** 2).sum(axis=0)
    coefficients = steps.cumsum(axis=0)
    return coefficients, explained, lambda new: coefficients @ standardise(new).T + y.mean()
