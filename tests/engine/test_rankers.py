import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, special, stats
from sklearn.cross_decomposition import PLSRegression
from sklearn.linear_model import ElasticNet, LogisticRegression
from sklearn.metrics import mutual_info_score, roc_auc_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import ranktool
from benchmarks.simulated import raw_data
from ranktool.engine.rankers import marginal
from ranktool.engine.rankers.mic import mic
from ranktool.engine.rankers.penalised import elastic_net
from ranktool.engine.rankers.training import Training, standardiser
from ranktool.engine.rankers.tuning import _folds
from tests.conftest import REFERENCE, SAMPLES

GOLUB, CLASSES = SAMPLES / "golub_expression.tsv", SAMPLES / "golub_classes.tsv"
PAPER = {"ranker": ["welch", "logistic", "elastic-net", "mic"], "penalty": 0.0239, "mixing": 0.3}
MODELS = ["lasso", "ridge", "elastic-net", "random-forest", "pls-da"]


@pytest.fixture(scope="module")
def golub():
    return ranktool.rank(GOLUB, outcome=CLASSES, ties="first", **PAPER)


def scores_of(data, outcome, **options):
    return ranktool.rank(data, outcome=outcome, **options).tables["scores"].set_index("item")


def obvious(seed, classes):
    """Three predictors that no ranker should miss."""
    data, y = raw_data(seed, samples=100, true=0, classes=classes)
    data.iloc[:, :3] += 1.5 * standardised(y)[:, None]
    return data, y


def standardised(data):
    return standardiser(np.asarray(data))(np.asarray(data))


def test_golub_against_r(golub):
    expected = pd.read_csv(REFERENCE / "golub_scores.tsv", sep="\t", index_col=0)
    found = golub.tables["scores"].set_index("item")
    columns = ["welch", "logistic", "mic"]
    assert_allclose(found.loc[expected.index, columns], expected[columns], rtol=1e-6, atol=1e-7)
    ours, glmnet = found["elastic-net"], expected.elastic_net
    assert (ours[glmnet.index[glmnet > 0]] > 0).sum() >= 115
    assert (ours > 0).sum() <= 125
    assert ours.nlargest(10).index.tolist() == glmnet.nlargest(10).index.tolist()


def test_table_2_of_the_paper(golub):
    tops = {name: (golub.table[name].argsort()[:10] + 1).tolist() for name in PAPER["ranker"]}
    assert tops["welch"] == [2124, 896, 2600, 766, 829, 2851, 703, 2386, 2645, 2002]
    assert sorted(tops["logistic"][:2]) == [896, 2124]
    assert tops["logistic"][2:] == [829, 394, 766, 2670, 2939, 2386, 1834, 378]
    assert tops["mic"][:9] == [378, 829, 896, 1037, 2124, 808, 108, 515, 2670]


def test_marginal_rankers_against_scipy():
    data, y = raw_data(0, classes=True)
    scores = scores_of(data, y, ranker=["welch", "correlation"])
    assert_allclose(
        10**-scores.welch, stats.ttest_ind(data[y == 1], data[y == 0], equal_var=False).pvalue
    )
    assert_allclose(scores.correlation, data.corrwith(y).abs())


def test_the_quick_welch_order_gives_the_same_p():
    z = standardised(np.random.default_rng(0).exponential(size=(30, 3000)) ** 2)
    y = (np.arange(30) < 9).astype(float)[None]
    assert_allclose(
        2 * stats.norm.sf(marginal.welch_order(z, y)), 10 ** -marginal.welch(z, y), rtol=1e-5
    )


@given(st.integers(0, 999), st.integers(8, 24))
def test_mic_against_every_binning(seed, n):
    rng = np.random.default_rng(seed)
    x, y = rng.integers(0, 9, n).astype(float), rng.permutation(n) % 2
    cuts = itertools.combinations_with_replacement(np.unique(x), max(4, int(n**0.6)) // 2 - 1)
    expected = max(mutual_info_score(np.searchsorted(each, x), y) for each in cuts) / np.log(2)
    assert mic(x[:, None], y[None].astype(float))[0, 0] == pytest.approx(expected, abs=1e-12)


def test_mic_sees_any_function_of_a_number():
    x = np.random.default_rng(0).uniform(-1, 1, (120, 2))
    found = mic(x, x[None, :, 0] ** 2)[0]
    assert found[0] == pytest.approx(1)
    assert found[1] < 0.4


@pytest.mark.parametrize(("ranker", "mixing"), [("lasso", 1), ("elastic-net", 0.5), ("ridge", 0)])
def test_penalised_fits_against_other_solvers(ranker, mixing):
    data, y = raw_data(0)
    z = standardised(data)
    expected = (
        ElasticNet(0.2, l1_ratio=max(mixing, 1e-9), tol=1e-10, max_iter=10**5).fit(z, y).coef_
    )
    assert_allclose(
        scores_of(data, y, ranker=ranker, penalty=0.2)[ranker], abs(expected), atol=1e-4
    )
    y = (y > 0) * 1

    def objective(p):  # in the positive and negative parts of β
        beta = p[1:31] - p[31:]
        linear = p[0] + z @ beta
        return np.mean(np.logaddexp(0, linear) - y * linear) + 0.05 * (
            mixing * p[1:].sum() + (1 - mixing) * beta @ beta / 2
        )

    p = optimize.minimize(
        objective, np.zeros(61), bounds=[(None, None)] + [(0, None)] * 60, tol=1e-14
    ).x
    assert_allclose(
        scores_of(data, y, ranker=ranker, penalty=0.05)[ranker], abs(p[1:31] - p[31:]), atol=1e-3
    )


def test_pls_predictions_against_scikit_learn():
    (data, y), (new, _) = raw_data(0), raw_data(1)
    risks = scores_of(data, y, ranker="pls-da", components=3, predict=new)["pls-da"]
    assert_allclose(risks, PLSRegression(3).fit(data, y).predict(new).ravel())


@pytest.mark.parametrize("classes", [True, False])
@pytest.mark.parametrize("ranker", ["correlation", "mic", *MODELS])
def test_every_ranker_finds_the_true_predictors_and_puts_a_constant_last(ranker, classes):
    data, y = obvious(0, classes)
    result = ranktool.rank(data.assign(flat=0.1), outcome=y, ranker=ranker, trees=60)
    ranks = result.table.set_index("item")[ranker]
    assert set(ranks.nsmallest(3).index) == {"x1", "x2", "x3"}
    assert ranks["flat"] == ranks.max()
    assert "never varied" in result.warnings[0]


@pytest.mark.parametrize("tune", ["deviance", "accuracy", "auc"])
def test_predicted_risks_and_their_auc(tune):
    (data, y), (new, truth) = obvious(0, True), obvious(1, True)
    result = ranktool.rank(
        data,
        outcome=y,
        ranker=MODELS,
        resample="subsample",
        times=2,
        trees=30,
        tune=tune,
        predict=new.T,
        predict_outcome=truth,
    )
    risks, aucs = result.tables["scores"].set_index("item"), result.tables["auc"]
    assert_allclose(aucs.auc, [roc_auc_score(truth, risks[name].round(11)) for name in aucs.list])
    assert aucs.auc.min() > 0.9
    assert_array_equal(result.table.ridge_1, stats.rankdata(-risks.ridge_1, "min"))


def test_perfect_separation():
    data, y = raw_data(0, classes=True)
    data = data.assign(apart=y + data.x9 / 100, copy=y, touching=y.where(data.x9 > 0, 0.5))
    scores = scores_of(data, y, ranker=["logistic", "welch", "lasso", "mic"])
    assert np.isfinite(scores).all(axis=None)

    def deviance(part):
        return 2 * len(part) * (special.entr(part.mean()) + special.entr(1 - part.mean()))

    explained = [deviance(y), deviance(y), deviance(y) - deviance(y[data.x9 <= 0])]
    assert_allclose(scores.logistic[-3:], -np.log10(stats.chi2.sf(explained, 1)))
    assert scores.welch.idxmax() == "copy"


def test_zeros_and_scores_under_the_cutoff_share_the_last_rank():
    data, y = raw_data(0)
    for options in {"ranker": "lasso", "penalty": 0.3}, {"ranker": "ridge", "cutoff": 0.3}:
        result = ranktool.rank(data, outcome=y, **options)
        kept = result.tables["scores"].iloc[:, 1] > options.get("cutoff", 0)
        assert 0 < kept.sum() < 20
        assert set(result.table.iloc[:, 1][~kept]) == {kept.sum() + 1}


def test_own_functions_and_estimators():
    data, y = raw_data(0, classes=True)

    def gap(x, y):
        return x[y == 1].mean(axis=0) - x[y == 0].mean(axis=0)

    model = make_pipeline(StandardScaler(), LogisticRegression())
    scores = scores_of(data, y, ranker=[gap, model])
    assert_allclose(scores.gap, gap(data.to_numpy(), y))
    assert_allclose(scores.Pipeline, abs(model.fit(data, y)[-1].coef_[0]), atol=1e-6)
    with pytest.raises(ranktool.InputError, match="one score"):
        ranktool.rank(data, outcome=y, ranker=lambda x, y: [1])


@pytest.mark.parametrize(("resample", "share"), [("bootstrap", 1), ("subsample", 0.5)])
def test_resamples_keep_the_classes_in_proportion(resample, share):
    data, _ = raw_data(0)
    y, seen = pd.Series([1] * 6 + [0] * 54, data.index), []

    def spy(x, y):
        seen.append((y.sum(), len(y), len(np.unique(x[:, 0])) < len(y)))
        return x[0]

    ranktool.rank(data, outcome=y, ranker=spy, resample=resample, fraction=0.5, times=5)
    assert seen == [(6 * share, 60 * share, resample == "bootstrap")] * 5


def test_copies_of_a_sample_share_a_fold():
    ids = np.random.default_rng(0).integers(40, size=40)
    data = Training(values=np.zeros((40, 1)), outcome=ids % 2.0, has_classes=True, ids=ids)
    folds = pd.Series(_folds(data, 5, np.random.default_rng(0)))
    assert (folds.groupby(ids).nunique().max(), folds.nunique()) == (1, 5)


def test_the_stable_shortlist_through_a_pipe(cli):
    ranks = cli("rank", GOLUB, "--outcome", CLASSES, "--resample", "bootstrap", "--times", 8)
    found = cli(
        "changepoint",
        "-",
        "--measure",
        "mad",
        "--depth",
        50,
        "--permutations",
        19,
        stdin=ranks.stdout,
    )
    assert found.table.rule.tolist() == ["jump"]
    assert "one data set" in found.stderr


@pytest.mark.parametrize(
    ("options", "ignored"),
    [
        ({"trees": 9, "penalty": 1, "folds": 3}, "folds penalty trees"),
        ({"ranker": "lasso", "mixing": 0.2, "components": 2}, "components mixing"),
        ({"ranker": "lasso", "penalty": 0.1, "folds": 3, "tune": "auc"}, "folds tune"),
        ({"ranker": ["lasso", "pls-da"], "penalty": 0.1, "folds": 3}, ""),
        ({"ranker": "elastic-net", "mixing": 0.2, "tune": "auc"}, ""),
        ({"ranker": LogisticRegression(), "penalty": 0.1}, "penalty"),
        ({"times": 3, "fraction": 0.5}, "fraction times"),
        ({"resample": "bootstrap", "times": 3, "fraction": 0.5}, "fraction"),
        ({"resample": "subsample", "times": 3, "fraction": 0.5}, ""),
    ],
)
def test_options_that_do_nothing_are_named(options, ignored):
    data, y = obvious(0, True)
    warnings = ranktool.rank(data, outcome=y, **options).warnings
    assert sorted(text.split()[0] for text in warnings) == ignored.split()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ranker": "laso"}, "must be one of welch"),
        ({"ranker": "welch"}, 'use ranker="correlation"'),
        ({"predict": raw_data(1)[0]}, "predict= needs a model"),
    ],
)
def test_rankers_that_cannot_work_are_refused(options, message):
    data, y = raw_data(0)
    with pytest.raises(ranktool.InputError, match=message):
        ranktool.rank(data, outcome=y, **options)


@given(st.integers(0, 999), st.booleans(), st.sampled_from([0.05, 0.5, 1]), st.floats(0.005, 0.5))
def test_the_elastic_net_meets_its_conditions_of_optimality(seed, classes, mixing, penalty):
    """On more predictors than samples, all correlated, which is the slowest case to converge."""
    rng = np.random.default_rng(seed)
    z = standardised(rng.normal(size=(21, 80)) + rng.normal(size=(21, 1)))
    y = z[:, 0] + rng.normal(size=21)
    y = (y > np.median(y)) * 1.0 if classes else y
    data = Training(values=z, outcome=y, has_classes=classes, ids=np.arange(21))
    fit = elastic_net(data, rng, mixing=mixing, penalty=penalty, folds=5, tune="deviance")
    gradient = abs((y - fit.predict(z)) @ z) / 21
    bound = penalty * (mixing + (1 - mixing) * fit.scores)
    assert_allclose(gradient[fit.scores > 0], bound[fit.scores > 0], atol=2e-5)
    assert (gradient <= bound + 2e-5).all()
