"""Rankers that scikit-learn fits."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from sklearn.base import clone
from sklearn.cross_decomposition import PLSRegression
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor

from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.engine.rankers.tuning import best_step
from ranktool.errors import InputError
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats

_MOST_COMPONENTS = 10


def random_forest(data: Training, options: RankerOptions, rng: Generator) -> Fit:
    """Ranks by the mean decrease in impurity."""
    if data.has_classes:
        return from_estimator(RandomForestClassifier(options.trees), data, rng)
    return from_estimator(RandomForestRegressor(options.trees, max_features=1 / 3), data, rng)


def from_estimator(estimator: Any, data: Training, rng: Generator) -> Fit:
    model = clone(estimator)
    unseeded = [
        name
        for name, each in model.get_params().items()
        if name.endswith("random_state") and each is None
    ]
    model.set_params(**dict.fromkeys(unseeded, int(rng.integers(2**31))))
    model.fit(data.values, data.outcome.astype(int) if data.has_classes else data.outcome)
    core = getattr(model, "best_estimator_", model)
    core = core.steps[-1][1] if hasattr(core, "steps") else core
    found = (getattr(core, name, None) for name in ("feature_importances_", "coef_", "scores_"))
    if (scores := next((each for each in found if each is not None), None)) is None:
        raise InputError(
            f"{type(core).__name__} has no coef_, feature_importances_ or scores_ to rank by. Pass "
            "a function of the data and the outcome instead."
        )

    def predict(new: Floats) -> Floats:
        if hasattr(model, "predict_proba"):
            return np.asarray(model.predict_proba(new)[:, 1])
        return np.ravel(getattr(model, "decision_function", model.predict)(new))

    return Fit(np.abs(np.ravel(scores)), predict if hasattr(model, "predict") else None)


def pls(data: Training, options: RankerOptions, rng: Generator) -> Fit:
    """Ranks by the absolute coefficients, weighted by the squares that each component explains."""
    count = options.components or 1 + best_step(
        lambda part, new: _pls_path(part, _MOST_COMPONENTS)[2](new), data, options, rng
    )
    coefficients, explained, predict = _pls_path(data, count)
    scores = explained @ np.abs(coefficients) / max(explained.sum(), 1e-300)
    return Fit(scores, lambda new: predict(new)[-1], count)


def _pls_path(data: Training, count: int) -> tuple[Floats, Floats, Callable[[Floats], Floats]]:
    """With 1, 2, … components. Those that the data cannot support add nothing."""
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
