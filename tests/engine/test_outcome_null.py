import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import binom

import ranktool
from benchmarks.simulated import raw_data
from ranktool.commands.null.options import NullOptions
from ranktool.commands.rank.planning import plan_of
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.null import _outcome_nulls
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.rankers import penalised
from ranktool.engine.rankers.training import standardiser
from ranktool.read import Inputs, read_samples


def test_on_noise_it_keeps_its_level_while_random_lists_reject():
    summaries = [
        ranktool.null(
            data, outcome=y, ranker=["welch", "correlation"], permutations=39, seed=seed
        ).summary
        for seed in range(80)
        for data, y in [raw_data(seed, samples=30, predictors=15, true=0, classes=True)]
    ]
    for level in 0.05, 0.5:
        low, high = binom.interval(0.999, len(summaries), level)
        assert low <= sum(each["p_global"] <= level for each in summaries) <= high
    assert sum(each["p_any"] <= 0.05 for each in summaries) <= binom.interval(0.999, 80, 0.05)[1]
    assert all(each["p_global_random_lists"] <= 0.05 for each in summaries)


def test_a_real_outcome_is_found_in_the_lists_that_rank_gives():
    data, y = raw_data(0, samples=100)
    options = {"outcome": y, "resample": "bootstrap", "times": 5}
    result = ranktool.null(data, permutations=39, depth=3, **options)
    assert result.summary["significant_any"]
    assert result.summary["p_shared"] == result.summary["p_any"] == 0.025
    assert (result.table.shared_pairs > result.table.shared_expected).all()
    assert_allclose(
        result.table.sra, ranktool.sra(ranktool.rank(data, **options), depth=3).table.sra
    )
    found = ranktool.changepoint(data, permutations=39, **options)
    assert set(found.tables["items"].item[:3]) == {"x1", "x2", "x3"}


@pytest.mark.parametrize("cuts", [{}, {"top": 5}, {"cutoff": 0.1}])
@pytest.mark.parametrize("has_twins", [False, True])
def test_scoring_all_outcomes_at_once_changes_nothing(cuts, has_twins):
    data, y = raw_data(0, classes=True)
    options = NullOptions(outcome=y, ranker=["welch", "correlation"], **cuts)
    plan = plan_of(
        read_samples(data.assign(twin=data.x1) if has_twins else data, options, Inputs()), options
    )
    recipe, values = Recipe(Definition("sd", 0, 20), np.arange(1, 21), 2), plan.training.values
    joint, single = (
        _outcome_nulls(plan, recipe, z, np.random.default_rng(0), range(30))[0]
        for z in (standardiser(values)(values), None)
    )
    assert_allclose(joint, single)


def test_every_shuffle_is_tuned_again_and_none_is_refused(monkeypatch):
    steps, best_step = [], penalised.best_step
    monkeypatch.setattr(
        penalised, "best_step", lambda *args: steps.append(best_step(*args)) or steps[-1]
    )
    data, y = raw_data(0, classes=True)
    result = ranktool.null(data, outcome=y, ranker=["lasso", "welch"], permutations=19, jobs=1)
    assert len(steps) == 20
    assert 0 in steps  # the lasso selected nothing
    assert np.isfinite(result.table).all(axis=None)


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ({"ranker": "mic"}, "needs outcome="),
        ({"outcome": True, "best": "low"}, "raw data"),
    ],
)
def test_options_that_do_not_fit(options, remedy):
    data, y = raw_data(0)
    with pytest.raises(ranktool.InputError, match=remedy):
        ranktool.null(data, **options | ({"outcome": y} if "outcome" in options else {}))
