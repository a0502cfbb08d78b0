"""A user's estimator, however it is wrapped, scores the predictors that it really used."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn import config_context
from sklearn.compose import ColumnTransformer
from sklearn.decomposition import PCA
from sklearn.feature_selection import RFE, SelectKBest, f_regression
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import make_pipeline, make_union
from sklearn.preprocessing import FunctionTransformer, PolynomialFeatures, StandardScaler

import ranktool
from benchmarks.simulated import raw_data

DATA = raw_data(0, samples=200, predictors=6, true=0)[0]
TRUE_COEFFICIENTS = [0, 3, 0, 0, 2, 0]
OUTCOME = DATA @ TRUE_COEFFICIENTS
BEST_TWO = SelectKBest(f_regression, k=2)
UNSCALED = StandardScaler(with_std=False)
REORDERED = ColumnTransformer([("a", UNSCALED, [4, 5]), ("b", "passthrough", [3, 2, 1, 0])])


def linear_after(*steps):
    return make_pipeline(*steps, LinearRegression())


def ranked_by(estimator):
    return ranktool.rank(DATA, outcome=OUTCOME, ranker=estimator)


@pytest.mark.parametrize(
    "estimator",
    [
        linear_after(BEST_TWO),
        linear_after(REORDERED),
        linear_after(REORDERED, "passthrough", BEST_TWO),
        linear_after(make_pipeline(REORDERED, BEST_TWO)),
        make_pipeline(REORDERED, linear_after(BEST_TWO)),
        make_pipeline(REORDERED, GridSearchCV(linear_after(BEST_TWO), {"selectkbest__k": [1, 2]})),
        linear_after(FunctionTransformer(np.fliplr)),
        linear_after(FunctionTransformer(lambda x: x[:, [4, 1]])),
        linear_after(make_union(BEST_TWO, UNSCALED)),
        linear_after(PolynomialFeatures(1)),
        RFE(LinearRegression(), n_features_to_select=2),
    ],
)
def test_coefficients_go_to_their_own_predictors(estimator):
    assert_allclose(ranked_by(estimator).tables["scores"].iloc[:, 1], TRUE_COEFFICIENTS, atol=1e-9)


def test_steps_that_pass_data_frames():
    with config_context(transform_output="pandas"):
        result = ranked_by(linear_after(REORDERED, FunctionTransformer(np.negative), BEST_TWO))
    assert_allclose(result.tables["scores"].Pipeline, TRUE_COEFFICIENTS, atol=1e-9)


def test_what_a_pipeline_drops_lies_below_its_list():
    result = ranked_by(linear_after(BEST_TWO))
    assert result.table.Pipeline.tolist() == [3, 1, 3, 3, 2, 3]
    assert result.tables["models"].listed.tolist() == [2]


def test_a_function_that_scales_each_sample_leaves_the_predictors_in_place():
    model = linear_after(FunctionTransformer(lambda x: x / (50 + x.sum(axis=1, keepdims=True))))
    expected = abs(model.fit(DATA.to_numpy(), OUTCOME)[-1].coef_)
    assert_allclose(ranked_by(model).tables["scores"].Pipeline, expected)


@pytest.mark.parametrize(
    ("estimator", "cause"),
    [
        (linear_after(PCA()), "PCA mixes"),
        (linear_after(PolynomialFeatures(2)), "PolynomialFeatures mixes"),
        (linear_after(FunctionTransformer(lambda x: x + 2 * np.fliplr(x))), "Transformer mixes"),
        (make_pipeline(BEST_TWO, KNeighborsRegressor()), "KNeighborsRegressor has no coef_"),
    ],
)
def test_coefficients_of_no_single_predictor_are_refused(estimator, cause):
    with pytest.raises(ranktool.InputError, match=cause):
        ranked_by(estimator)
