import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

import ranktool
from benchmarks.games import ELO, games, styled_games
from ranktool.engine.ratings import information
from tests.conftest import SAMPLES

BOTH = ["left0,right0", "left1,right1"]


def styled(count=3000, items=8, **model):
    rng = np.random.default_rng(0)
    return styled_games(rng, rng.normal(0, 0.8, items), count, (0.8, 0), **model)


def ratio(frame, a, b):
    return ((frame[a] - frame[b]) / (frame[a] + frame[b])).fillna(0)


def regression(frame, *covariates):
    """The ratings, and the covariates' log odds and errors. A tie is half a win and half a loss."""
    sides = pd.get_dummies(frame.left).astype(float).sub(pd.get_dummies(frame.right), fill_value=0)
    design = np.column_stack([*covariates, sides.iloc[:, 1:]])
    scores = frame.winner.astype(str).map({"left": 1, "tie": 0.5, "right": 0})
    oracle = LogisticRegression(C=1e12, fit_intercept=False, tol=1e-10, solver="newton-cholesky")
    oracle.fit(np.vstack([design] * 2), np.repeat([1, 0], len(frame)), np.r_[scores, 1 - scores])
    chances, count = expit(design @ oracle.coef_[0]), len(covariates)
    covariance = np.linalg.inv(design.T @ (design * (chances * (1 - chances))[:, None]))
    strengths = pd.Series([0, *oracle.coef_[0, count:]], sides.columns.astype(str))
    ratings = 1000 + ELO * (strengths - strengths.mean())
    return ratings, oracle.coef_[0, :count], np.sqrt(np.diag(covariance))[:count]


def test_the_plain_fit_is_a_logistic_regression():
    frame = styled(home=0.3).assign(year=lambda table: 2000 + table.index % 20)
    frame.loc[:9, ["left0", "right0"]] = 0
    result = ranktool.signal(
        frame, method="bradley-terry", order_effect=True, covariate=[BOTH[0], "left1"]
    )
    ones, lengths = np.ones(len(frame)), ratio(frame, "left0", "right0")
    ratings, log_odds, errors = regression(frame, ones, lengths, frame.left1)
    effects, table = result.tables["covariates"], result.table.set_index("item")
    assert effects.covariate.tolist() == ["order_effect", BOTH[0], "left1"]
    assert effects.log_odds.tolist() == pytest.approx(log_odds, rel=1e-4)
    assert effects.se.tolist() == pytest.approx(errors, rel=1e-4)
    assert table.rating.to_dict() == pytest.approx(ratings.to_dict(), abs=0.01)
    before = regression(frame, ones)[0]
    assert table.rating_change.to_dict() == pytest.approx((ratings - before).to_dict(), abs=0.01)
    assert table.places_gained.to_dict() == (ratings.rank() - before.rank()).to_dict()
    trend = ranktool.signal(frame, method="bradley-terry", order_effect=True, covariate="year")
    expected = regression(frame, ones, frame.year - 2010)[1][1]
    assert trend.tables["covariates"].log_odds[1] == pytest.approx(expected, rel=0.01)


def test_the_lengths_of_real_answers(outside):
    path = outside / "pairs" / "llmfao" / "battles_with_lengths.csv.gz"
    frame = pd.read_csv(path)
    ratings, log_odds, _ = regression(frame, ratio(frame, "len_left", "len_right"))
    result = ranktool.signal(path, method="bradley-terry", covariate="len_left,len_right")
    assert result.tables["covariates"].log_odds.tolist() == pytest.approx(log_odds, abs=1e-5)
    table = result.table.set_index("item")
    assert table.rating.to_dict() == pytest.approx(ratings.to_dict(), abs=0.01)
    assert "'len_left,len_right' has no clear effect" in result.finding


def test_the_report_and_the_commands_give_one_answer():
    report, signal = (run(styled(), covariate=BOTH) for run in (ranktool.report, ranktool.signal))
    answers = report.table.set_index("question").answer
    sentence = answers["Do the covariates matter?"]
    assert "'left0,right0' matters" in sentence
    assert "'left1,right1' has no clear effect" in sentence
    assert answers["Which game should come next?"] in signal.finding
    for run in ranktool.signal, ranktool.bootstrap, ranktool.contrast, ranktool.aggregate:
        assert sentence in run(styled(), covariate=BOTH).finding
    assert "Moved by the covariates" in report.html
    assert report.tables["items"].rating_change.tolist() == signal.table.rating_change.tolist()


def test_groups_that_differ_only_in_a_covariate_do_not_differ():
    frame = styled_games(np.random.default_rng(0), np.zeros(4), 8000, [2])
    is_longer, is_earlier = frame.left0 > frame.right0, frame.left.cat.codes < frame.right.cat.codes
    frame["task"] = np.where(is_longer == is_earlier, "x", "y")
    assert ranktool.groups(frame, known="task").summary["significant"]
    assert not ranktool.groups(frame, known="task", covariate=BOTH[0]).summary["significant"]


def test_shrinkage_gives_a_covariate_that_goes_with_strength_no_effect():
    deviates = []
    for seed in range(20):
        rng = np.random.default_rng(seed)
        frame = styled_games(rng, rng.normal(0, 0.8, 60), 600, [0], ties=0.3)
        effect = ranktool.signal(frame, covariate=BOTH[0]).tables["covariates"].iloc[-1]
        deviates.append(effect.log_odds / effect.se)
    assert abs(np.mean(deviates)) < 3 / np.sqrt(20)


def test_voters_with_tastes_of_their_own_widen_the_error():
    frame = styled(voters=15, taste=1.5)
    errors = [
        ranktool.signal(frame, covariate=BOTH[0], independent=alone).tables["covariates"].se[0]
        for alone in (False, True)
    ]
    assert errors[0] > 2 * errors[1]


def test_sparse_algebra_and_its_draws_give_the_dense_answer(monkeypatch):
    frame = styled(items=100, ties=0.3)
    dense = ranktool.bootstrap(frame, covariate=BOTH, resamples=2000)
    monkeypatch.setattr(information, "MOST_INVERTED", 10)
    sparse = ranktool.bootstrap(frame, covariate=BOTH, resamples=2000)
    pd.testing.assert_frame_equal(
        dense.tables["covariates"], sparse.tables["covariates"], rtol=1e-3
    )
    chances = [one.table.set_index("item").top_k_chance.to_dict() for one in (dense, sparse)]
    assert chances[0] == pytest.approx(chances[1], abs=0.06)  # four standard errors


@pytest.mark.parametrize(
    ("values", "said", "is_kept"),
    [
        (lambda one: 3, "is the same in every game", False),
        (lambda one: one.left.cat.codes - one.right.cat.codes, "items' strengths, so", False),
        (lambda one: 2 * ratio(one, "left0", "right0"), "the other covariates, so", False),
        (lambda one: np.tanh((one.left.cat.codes - one.right.cat.codes) / 8), "almost", True),
        (lambda one: np.where(one.winner == "left", 1, -1), "tells who won", True),
    ],
)
def test_a_covariate_that_cannot_be_judged_is_named(values, said, is_kept):
    result = ranktool.signal(styled().assign(x=values), covariate=[BOTH[0], "x"])
    assert any("'x'" in warning and said in warning for warning in result.warnings)
    assert ("x" in result.tables["covariates"].covariate.tolist()) == is_kept


@pytest.mark.parametrize(
    ("cell", "covariate", "said"),
    [
        ("", "x,y", "line 3, column 'x': a covariate needs a finite number"),
        ("inf", "x", "line 3, column 'x': a covariate needs a finite number"),
        ("long", "x,y", "line 3, column 'x': 'long'"),
        ("-1", "x,y", "line 3, column 'x': (A - B)/(A + B) needs numbers of 0 or more"),
        ("1", "x,z", "there is no column 'z'"),
        ("1", "x,x", "two different ones"),
        ("1", "x,y,k", "two different ones"),
    ],
)
def test_bad_cells_and_names(cli, tmp_path, cell, covariate, said):
    path = tmp_path / "games.csv"
    path.write_text(
        f"left,right,winner,x,y,k\na,b,left,1,2,0\nb,a,left,{cell},2,0\na,b,right,3,1,0\n"
    )
    done = cli("signal", path, "--covariate", covariate)
    assert done.returncode == 2
    assert said in done.stderr


def test_files_are_pooled_and_sets_keep_their_own_values(cli, tmp_path):
    frame, paths = styled().assign(task=lambda one: one.index // 1500), []
    for task, own in frame.groupby("task"):
        paths.append(tmp_path / f"{task}.csv")
        own.to_csv(paths[-1], index=False)

    def log_odds(data, **options):
        return (
            ranktool.signal(data, covariate=BOTH, **options).tables["covariates"].log_odds.tolist()
        )

    assert log_odds(paths) == pytest.approx(log_odds(frame))
    assert log_odds(frame, by="task") == pytest.approx(log_odds(paths[0]) + log_odds(paths[1]))
    assert cli("report", *paths, "--covariate", BOTH[0], "--out", tmp_path / "out").returncode == 0
    assert cli("rerun", tmp_path / "out" / "report.manifest.json", "--check").returncode == 0
    lists = ranktool.signal(SAMPLES / "bottles.csv", covariate="x")
    assert "covariate does nothing with ranked lists" in " ".join(lists.warnings)


def test_gain_is_the_expected_fall_in_doubt():
    """By the definition: weigh draws of the strengths by the chance of each result."""
    rng = np.random.default_rng(0)
    frame = games(rng, np.linspace(0.3, -0.3, 5), 1500)
    result = ranktool.signal(frame, method="bradley-terry")
    strengths, table = (
        result.table.sort_values("item").rating.to_numpy() / ELO,
        result.tables["pairs"],
    )
    rows = np.eye(5)[frame.left.cat.codes] - np.eye(5)[frame.right.cat.codes]
    weights = expit(rows @ strengths) * expit(-rows @ strengths)
    covariance = np.linalg.pinv(rows.T @ (rows * weights[:, None]), 1e-9)
    draws, (a, b) = rng.multivariate_normal(strengths, covariance, 400_000).T, np.triu_indices(5, 1)
    is_ahead = (draws[a] > draws[b]).astype(float)

    def doubt(chances):
        ahead = is_ahead @ chances / chances.sum()
        return (2 * ahead * (1 - ahead)).sum()

    for row in table.itertuples():
        wins = expit(draws[int(row.item_a[-1])] - draws[int(row.item_b[-1])])
        after = sum(chances.mean() * doubt(chances) for chances in (wins, 1 - wins))
        fall = doubt(np.ones(len(wins))) - after
        assert row.gain == pytest.approx(fall, abs=0.02 * table.gain.max())
    best = table.loc[table.gain.idxmax()]
    assert f"'{best.item_a}' against '{best.item_b}'." in result.finding
