"""Rankers that are scikit-learn estimators: the random forest, and the user's own."""

import warnings
from typing import Any

import numpy as np
from numpy.random import Generator
from sklearn.base import clone
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor
from sklearn.exceptions import ConvergenceWarning

from ranktool.engine.rankers.importances import importances
from ranktool.engine.rankers.training import Fit, Training
from ranktool.rankings import Floats

_REGRESSION_SHARE = 1 / 3  # of the predictors tried at a split, as in R's randomForest


def random_forest(data: Training, rng: Generator, *, trees: int) -> Fit:
    """Scores by the mean decrease in impurity."""
    if data.has_classes:
        return estimator_fit(RandomForestClassifier(trees), data, rng)
    return estimator_fit(RandomForestRegressor(trees, max_features=_REGRESSION_SHARE), data, rng)


def estimator_fit(estimator: Any, data: Training, rng: Generator) -> Fit:
    """Fits a copy of the estimator, seeded from `rng` wherever it has no seed of its own."""
    model = clone(estimator)
    unseeded = [
        name
        for name, value in model.get_params().items()
        if name.endswith("random_state") and value is None
    ]
    model.set_params(**dict.fromkeys(unseeded, int(rng.integers(2**31))))
    converged = _fit_converges(model, data)

    def predict(new: Floats) -> Floats:
        if hasattr(model, "predict_proba"):
            return np.asarray(model.predict_proba(new)[:, 1])
        return np.ravel(getattr(model, "decision_function", model.predict)(new))

    scores = importances(model, data.values)
    return Fit(scores, predict if hasattr(model, "predict") else None, converged=converged)


def _fit_converges(model: Any, data: Training) -> bool:
    """Fits the model. scikit-learn tells of a limit by a warning, which a worker would not show."""
    with warnings.catch_warnings(record=True, action="always", category=ConvergenceWarning) as said:
        model.fit(data.values, data.outcome.astype(int) if data.has_classes else data.outcome)
    others = [one for one in said or () if not issubclass(one.category, ConvergenceWarning)]
    for one in others:
        warnings.warn_explicit(one.message, one.category, one.filename, one.lineno)
    return len(others) == len(said or ())
