"""Every iteration reaches its answer, or says that it did not."""

import numpy as np
import pytest
from scipy.sparse import linalg
from scipy.special import expit
from sklearn.linear_model import LassoLars, LogisticRegression

import ranktool
from benchmarks.simulated import raw_data
from ranktool.engine.rankers import marginal
from ranktool.engine.rankers.newton import Objective, finish
from ranktool.engine.rankers.penalised import lasso
from ranktool.engine.rankers.training import Training, standardiser
from ranktool.engine.signal.ep import fit_ep
from ranktool.engine.signal.votes import separate_votes
from tests.conftest import SAMPLES

BOTTLES = SAMPLES / "bottles.csv"
PATCHY = {f"list{j}": list("abcdef"[j % 3 : j % 3 + 4]) for j in range(9)}


def nearly_collinear(samples, predictors):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(samples, 1)) + 0.01 * rng.normal(size=(samples, predictors))
    return standardiser(values)(values), values[:, 0] + rng.normal(size=samples)


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize("shape", [(60, 20), (30, 60)])
def test_the_lasso_on_nearly_collinear_data_against_least_angle_regression(shape):
    z, y = nearly_collinear(*shape)
    data = Training(values=z, outcome=y, has_classes=False, ids=np.arange(len(y)))
    fit = lasso(data, np.random.default_rng(0), penalty=1e-5, folds=5, tune="deviance")
    assert fit.converged
    assert fit.scores == pytest.approx(np.abs(LassoLars(1e-5).fit(z, y).coef_), abs=1e-5)


def test_the_logistic_elastic_net_meets_the_conditions_for_an_optimum():
    z, y = nearly_collinear(60, 20)
    x, y = np.vstack([z.T, np.ones(60)]), (y > 0).astype(float)
    objective = Objective(x=x, y=y, is_logistic=True, lasso=1e-4, ridge=1e-6)
    beta, converged = finish(objective, np.full(21, np.nan))  # as after a descent that diverged
    *pulls, of_intercept = x @ (y - expit(beta @ x)) / 60 - 1e-6 * np.append(beta[:-1], 0)
    is_free = beta[:-1] != 0
    assert converged and 0 < is_free.sum() < 20
    assert np.abs(pulls).max() <= 1e-4 + 1e-9 and of_intercept == pytest.approx(0, abs=1e-9)
    assert np.array(pulls)[is_free] == pytest.approx(1e-4 * np.sign(beta[:-1][is_free]), abs=1e-9)


def test_a_penalised_fit_at_its_limit_says_so(monkeypatch):
    data, y = raw_data(0, classes=True)
    options = {"outcome": y, "ranker": ["lasso", "welch"], "penalty": 0.05}
    assert "converged" not in said(ranktool.null(data, permutations=19, **options))
    monkeypatch.setattr("ranktool.engine.rankers.newton._SPARE_STEPS", 0)
    monkeypatch.setattr("ranktool.engine.rankers.newton._STEPS_PER_PREDICTOR", 0)
    assert "'lasso' stopped before it converged" in said(ranktool.rank(data, **options))
    of_null = said(ranktool.null(data, permutations=19, **options))
    assert "'lasso' stopped" in of_null and "19 of the 19 shuffled outcomes" in of_null


def test_an_estimator_at_its_limit_says_so():
    data, y = raw_data(0, classes=True)
    result = ranktool.rank(data, outcome=y, ranker=[LogisticRegression(max_iter=1)])
    assert "stopped before it converged" in said(result) and "max_iter" in said(result)


def test_logistic_tests_at_their_limit_give_no_scores(monkeypatch):
    z, y = nearly_collinear(60, 3)
    monkeypatch.setattr(marginal, "_MOST_NEWTON_STEPS", 1)
    with pytest.raises(ArithmeticError, match="did not converge"):
        marginal.logistic(z, (y > 0).astype(float)[None])


@pytest.mark.parametrize(
    ("method", "limit"),
    [
        ("mc2", "markov._MOST_STEPS"),
        ("mc3", "markov._MOST_STEPS"),
        ("cemc", "closest._MOST_ROUNDS"),
        ("maic", "maic._MOST_ROUNDS"),
    ],
)
def test_an_aggregator_at_its_limit_says_so(monkeypatch, method, limit):
    assert "limit" not in said(ranktool.aggregate(BOTTLES, method=method))
    monkeypatch.setattr(f"ranktool.engine.aggregate.{limit}", 1)
    assert "reached its limit" in said(ranktool.aggregate(BOTTLES, method=method))


def test_the_skillings_mack_solver_at_its_limit_says_so(monkeypatch):
    assert "not solved" not in said(ranktool.contrast(PATCHY, missing="unknown"))
    solve = linalg.cg
    monkeypatch.setattr(linalg, "cg", lambda *given, **named: solve(*given, **named, maxiter=1))
    assert "not solved" in said(ranktool.contrast(PATCHY, missing="unknown"))


def test_refits_at_their_limit_say_so(monkeypatch):
    monkeypatch.setattr("ranktool.engine.signal.ep.MOST_SWEEPS", 1)
    imputed = ranktool.impute(BOTTLES, top=8, imputations=2, resamples=20)
    assert "not converged on 2 of the 2 completed tables" in said(imputed)
    assert "influence shown is rough" in said(ranktool.signal(BOTTLES, influence=True))


def test_a_search_for_groups_at_its_limit_says_so(monkeypatch):
    assert "converged" not in said(ranktool.groups(BOTTLES))
    monkeypatch.setattr("ranktool.engine.groups.lists._MOST_SWEEPS", 1)
    assert "before its fits had converged" in said(ranktool.groups(BOTTLES))


@pytest.mark.parametrize("copies", [50, 200, 2000])
def test_many_copies_of_one_list_leave_the_margins_as_open_as_a_few_do(copies):
    one = ranktool.Rankings.from_keys(np.arange(12.0)[:, None])
    few, many = (fit_ep(one, separate_votes(np.array([count], float))) for count in (5, copies))
    assert many.errors(many.signal) == pytest.approx(few.errors(few.signal), rel=0.05)
    assert many.converged or copies > 200
