"""The batches of shuffled patchy lists give what the observed recipe gives for the same lists."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import chisquare

import ranktool
from benchmarks.simulated import lacking_alike
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.patchy_null import PatchyShuffles
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.agreement.shuffle_kernels import shuffled_within
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Rankings
from tests.strategies import mixed_rankings


@given(mixed_rankings(), st.sampled_from(["sd", "mad"]), st.sampled_from([0, 0.5]), st.booleans())
def test_a_deal_has_the_curves_of_the_lists_that_it_makes(data, measure, epsilon, both_ends):
    assume(not data.is_complete)
    data, rng = data.take(lists=np.argsort(data.extent, kind="stable")), np.random.default_rng(0)
    bottom = data.total if both_ends and (data.listed == data.extent).all() else None
    recipe = Recipe(
        Definition(measure, epsilon, data.total, bottom), np.arange(1, data.total, 2), 1
    )
    shuffles = PatchyShuffles(data, recipe)
    holders = shuffled_within(
        shuffles.holders, shuffles.lists, rng.random((2, len(shuffles.lists)))
    )
    old_first, old_last = with_unseen(data)
    for own, (sra, pairs) in zip(holders, shuffles.curves(holders), strict=True):
        first, last, filled = np.zeros((3, *old_first.shape), np.int32)
        cells, old_cells = (shuffles.lists, own), (shuffles.lists, shuffles.holders)
        first[cells], last[cells] = old_first[old_cells], old_last[old_cells]
        filled[cells] = np.concatenate([np.arange(1, size + 1) for size in data.extent])
        assert_array_equal(first > 0, old_first > 0)
        assert ((first <= filled) & (filled <= last)).all()
        dealt = replace(data, first=first.T, last=last.T)
        assert_allclose(pairs, recipe.curves(dealt, rng)[1], atol=1e-8)
        untied = replace(data, first=filled.T, last=filled.T)
        assert_allclose(sra, recipe.agreement(untied, rng).sra, rtol=1e-12)


def test_every_deal_is_equally_likely():
    uniforms = np.random.default_rng(0).random((6000, 5))
    deals = shuffled_within(
        np.array([4, 7, 1, 4, 9], np.uint32), np.array([0, 0, 1, 1, 1]), uniforms
    )
    _, counts = np.unique(deals, axis=0, return_counts=True)
    assert len(counts) == 2 * 6 and chisquare(counts).pvalue > 0.001


@pytest.mark.parametrize("stars", [None, 4])
def test_lacking_the_same_items_is_no_agreement(stars):
    rng, p_values = np.random.default_rng(0), []
    for seed in range(100):
        data = Rankings.from_keys(lacking_alike(rng, 30, 4, stars))
        p_values.append(ranktool.null(data, permutations=19, seed=seed, jobs=1).summary["p_any"])
    assert np.mean(np.less_equal(p_values, 0.2)) < 0.2 + 3 * 0.04  # three standard errors
