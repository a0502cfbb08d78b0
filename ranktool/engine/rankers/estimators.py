"""Rankers that are scikit-learn estimators: the random forest, and the user's own."""

import warnings
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.sparse import issparse
from sklearn.base import clone
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor
from sklearn.exceptions import ConvergenceWarning

from ranktool.engine.rankers.training import Fit, Training
from ranktool.rankings import Floats, Indices

_REGRESSION_SHARE = 1 / 3  # of the predictors tried at a split, as in R's randomForest
_NO_SOURCE = -1  # of a feature that follows no input, such as a column of ones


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


class NoImportancesError(Exception):
    """The estimator whose class is named in `args[0]` has nothing to rank by."""


class MixedPredictorsError(Exception):
    """The step whose class is named in `args[0]` makes features from several predictors each."""


def importances(model: Any, inputs: Any) -> Floats:
    """The size of each input's coefficient or importance, traced back through any pipeline.

    A column that a step drops gets 0, and one that becomes several features gets their sum.
    """
    if hasattr(model, "best_estimator_"):  # a search over parameters
        return importances(model.best_estimator_, inputs)
    if hasattr(model, "steps"):
        return _through_steps([step for _, step in model.steps], inputs)
    for attribute in "feature_importances_", "coef_", "scores_":
        if (found := getattr(model, attribute, None)) is not None:
            return np.abs(np.ravel(_dense(found)))
    if hasattr(model, "support_") and hasattr(model, "estimator_"):  # recursive elimination
        return _through_steps([model, model.estimator_], inputs)
    raise NoImportancesError(type(model).__name__)


def _through_steps(steps: list[Any], inputs: Any) -> Floats:
    step, *later = steps
    if not later:
        return importances(step, inputs)
    if not hasattr(step, "transform"):  # "passthrough", or a step that only resamples
        return _through_steps(later, inputs)
    features = step.transform(inputs)
    scores, sources = _through_steps(later, features), _sources(step, inputs, features)
    if len(scores) != len(sources):
        raise NoImportancesError(type(later[-1]).__name__)
    traced = sources != _NO_SOURCE
    return np.bincount(sources[traced], scores[traced], minlength=inputs.shape[1]).astype(float)


def _sources(step: Any, inputs: Any, features: Any) -> Indices:
    """For each feature that the step makes, the column of `inputs` that it comes from."""
    names = getattr(step, "feature_names_in_", [f"x{j}" for j in range(inputs.shape[1])])
    try:
        names_out = step.get_feature_names_out(names)
    except AttributeError:
        names_out = None
    if names_out is not None:
        column_of = {name: j for j, name in enumerate(names)}
        # A ColumnTransformer or a FeatureUnion puts "part__" before a name.
        named = [column_of.get(name, column_of.get(name.rpartition("__")[2])) for name in names_out]
        if None not in named:
            return np.array(named, np.intp)
    sources, is_mixed = _probed_sources(step, inputs, _dense(features))
    # A function that scales each sample by its total mixes a little, but leaves all in place.
    in_place = (sources == np.arange(len(sources))) | (sources == _NO_SOURCE)
    keeps_places = names_out is None and len(sources) == len(names) and in_place.all()
    if is_mixed and not keeps_places:
        raise MixedPredictorsError(type(step).__name__)
    return sources


def _probed_sources(step: Any, inputs: Any, features: Floats) -> tuple[Indices, bool]:
    """The input that moves each feature most, and whether several inputs move any one feature.

    Each binary digit of a column's number splits the columns in two halves. The half whose
    disturbance changes a feature gives that digit of its source.
    """
    values, columns = _dense(inputs), np.arange(inputs.shape[1])
    others = np.roll(values, 1, axis=0)  # another sample's values are valid inputs

    def change(disturbed: Any) -> Floats:
        trial = np.where(disturbed, others, values)
        if hasattr(inputs, "columns"):
            trial = type(inputs)(dict(zip(inputs.columns, trial.T, strict=True)))
        distance: Floats = np.abs(_dense(step.transform(trial)) - features).sum(axis=0)
        return distance

    sources, is_mixed = np.zeros(features.shape[1], np.intp), False
    for digit in range(len(columns).bit_length()):
        has_digit = (columns >> digit) & 1 == 1
        by_ones, by_zeros = change(has_digit), change(~has_digit)
        sources += (by_ones > by_zeros).astype(np.intp) << digit
        is_mixed |= bool(((by_ones > 0) & (by_zeros > 0)).any())
    return np.where(change(True) > 0, sources, _NO_SOURCE), is_mixed


def _dense(matrix: Any) -> Floats:
    sparse: Any = matrix
    return np.asarray(sparse.toarray() if issparse(matrix) else matrix, float)
