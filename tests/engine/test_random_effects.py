"""Pooled effects, against the literal likelihood and metafor."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar

import ranktool
from ranktool.answers.studies import PooledEffects
from ranktool.engine.random_effects import pooled_effects


def studies(seed=0, items=300, lists=5):
    rng = np.random.default_rng(seed)
    errors = rng.uniform(0.1, 0.4, (items, lists))
    truth = rng.normal(size=(items, 1)) + rng.normal(size=(items, lists)) * rng.random((items, 1))
    return truth + errors * rng.normal(size=errors.shape), errors


def pooled_from(*tables, **options):
    lists = ranktool.read_rankings({f"study{j}": one for j, one in enumerate(tables)}, **options)
    answer = PooledEffects.of(lists.effects, lists.lists)
    return answer, pd.DataFrame(answer.columns, lists.items if answer.columns else None)


def table(effect, **columns):
    genes = [f"g{row}" for row in range(len(effect[1]))]
    p = np.random.default_rng(0).random(len(genes))
    return pd.DataFrame({"gene": genes, effect[0]: effect[1], "pvalue": p, **columns})


def test_the_variance_between_studies_maximises_the_restricted_likelihood():
    effects, errors = studies(items=40)
    effects[::3, 0] = np.nan
    found = pooled_effects(effects, errors)
    for row, (y, se) in enumerate(zip(effects, errors, strict=True)):
        y, v = y[~np.isnan(y)], se[~np.isnan(y)] ** 2

        def deviance(between, y=y, v=v):
            w = 1 / (v + between)
            return -np.log(w).sum() + np.log(w.sum()) + w @ (y - w @ y / w.sum()) ** 2

        w = 1 / (v + minimize_scalar(deviance, bounds=(0, 20), options={"xatol": 1e-10}).x)
        expected = w @ y / w.sum(), w.sum() ** -0.5
        assert (found.effect[row], found.se[row]) == pytest.approx(expected, abs=1e-6)


def test_one_study_gives_its_own_effect_and_none_gives_none():
    found = pooled_effects(np.array([[2, np.nan], [np.nan, 1]]), np.array([[0.5, 1], [1, np.nan]]))
    np.testing.assert_equal([found.effect, found.se], [[2, np.nan], [0.5, np.nan]])
    assert np.isnan(found.i_squared).all()


def test_the_obesity_studies_give_metafors_figures(outside):
    lists = ranktool.read_rankings(sorted(outside.glob("obesity/GSE*")))
    ours = pd.DataFrame(PooledEffects.of(lists.effects, lists.lists).columns, lists.items)
    theirs = pd.read_csv(outside / "obesity" / "metafor.tsv", sep="\t", index_col="item")
    columns = ["effect", "effect_se", "i_squared"]
    np.testing.assert_allclose(ours.loc[theirs.index, columns], theirs[columns], atol=5e-4)


def test_errors_come_from_a_column_from_bounds_or_from_a_named_column():
    effects, errors = studies(lists=3)
    half = 1.959964 * errors[:, 1]
    _, found = pooled_from(
        table(("log2FoldChange", effects[:, 0]), lfcSE=errors[:, 0]),
        table(
            ("logFC", effects[:, 1]), **{"CI.L": effects[:, 1] - half, "CI.R": effects[:, 1] + half}
        ),
        table(("log2FC", effects[:, 2]), spread=errors[:, 2]),
        se_column={"study2": "spread"},
        direction="up",
    )
    np.testing.assert_allclose(found.effect, pooled_effects(effects, errors).effect)


def test_ratios_are_pooled_as_logarithms():
    effects, errors = studies(lists=2)
    tables = [
        table(("OR", np.exp(y)), L95=np.exp(y - 1.959964 * se), U95=np.exp(y + 1.959964 * se))
        for y, se in zip(effects.T, errors.T, strict=True)
    ]
    answer, found = pooled_from(*tables, effect_column="OR", score_column="pvalue")
    assert answer.scale == "log odds ratio"
    np.testing.assert_allclose(found.effect, pooled_effects(effects, errors).effect)


@pytest.mark.parametrize(
    ("heading", "unit", "error", "why"),
    [
        ("avg_logFC", 1, "SE", "not on one scale: log2 fold change in 'study0' and natural log"),
        ("logFC", 100, "SE", "not on one scale: those of 'study2' are"),
        ("logFC", 1, "other", "no standard errors were found in 'study2'"),
    ],
)
def test_what_cannot_be_pooled_is_not(heading, unit, error, why):
    effects, errors = studies(lists=3)
    tables = [table(("logFC", effects[:, j]), SE=errors[:, j]) for j in range(2)]
    odd = table((heading, unit * effects[:, 2]), **{error: unit * errors[:, 2]})
    answer, found = pooled_from(*tables, odd, score_column="pvalue")
    assert why in answer.sentence
    assert found.empty
