"""The compiled shuffles: uniform, and summed just as the observed lists are."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import chisquare, hypergeom

from ranktool.engine.agreement import null
from ranktool.engine.agreement import shuffle_kernels as kernels
from ranktool.engine.agreement.below_cuts import CutCurves, tally
from ranktool.engine.agreement.cells import cells_of
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.agreement.shared_pairs import SharedPairs, count_pairs, expected_pairs
from ranktool.rankings import Rankings
from tests.strategies import rankings


def dealt(cells, rng, sets):
    return kernels.deals(cells.listed, cells.total, rng.random((sets, len(cells.first))))


@given(rankings(["cut", "tied"], items=(2, 12), unseen=(0, 30)), st.integers(1, 3))
def test_many_sets_at_once_equal_each_alone(data, step):
    assume(data.is_complete)
    cells, rng = cells_of(data), np.random.default_rng(0)
    depths = np.arange(1, data.total + 1, step)
    terms, pairs = CutCurves(cells, depths).terms, SharedPairs(cells, depths)
    items, positions = dealt(cells, rng, 4), kernels.tie_fills(cells, rng, 4, 3)
    tallies = kernels.tallies(terms, items, positions)
    counts = kernels.pair_counts(pairs, items)
    for row in range(4):
        assert_allclose(tallies[:, :, row], tally(terms, items[row], positions[row]), atol=1e-8)
        assert_allclose(counts[row], count_pairs(pairs, items[row]), atol=1e-8)


@pytest.mark.parametrize("total", [12, 400])
def test_deals_share_as_many_pairs_as_the_formula_expects(total):
    keys = np.array([[1, 9, 1], [1, 1, 9], [1, 2, 9], [4, 2, 9], [9, 4, 2]], float)
    data, depths = Rankings.from_keys(keys, below=keys == 9, total=total), np.arange(1, 7)
    cells = cells_of(data)
    pairs, items = SharedPairs(cells, depths), dealt(cells, np.random.default_rng(0), 20_000)
    counts = kernels.pair_counts(pairs, items)
    error = np.abs(counts.mean(axis=0) - expected_pairs(data, depths))
    assert (error < 4 * counts.std(axis=0) / np.sqrt(20_000)).all()


@pytest.mark.parametrize(("total", "size"), [(5, 4), (50, 6), (100, 40), (10**6, 400)])
def test_two_lists_draw_distinct_items_and_overlap_hypergeometrically(total, size):
    uniforms = np.random.default_rng(0).random((2000, 2 * size))
    lists = kernels.deals(np.array([size, size]), total, uniforms).reshape(2000, 2, size)
    assert (np.diff(np.sort(lists)) > 0).all()
    assert lists.max() < total
    overlaps = [len(np.intersect1d(*pair)) for pair in lists]
    law = hypergeom(total, size, size)
    assert abs(np.mean(overlaps) - law.mean()) < 4 * law.std() / np.sqrt(2000)


def test_every_order_of_the_later_lists_is_equally_likely():
    uniforms = np.random.default_rng(0).random((36_000, 8))
    items = kernels.deals(np.array([2, 3, 3]), 3, uniforms)
    _, counts = np.unique(items, axis=0, return_counts=True)
    assert len(counts) == math.perm(3, 2) * math.perm(3)  # the longest list only names the items
    assert chisquare(counts).pvalue > 0.001


def test_every_order_of_the_ties_is_equally_likely():
    cells = cells_of(Rankings.from_keys(np.array([[1, 1], [1, 2], [1, 2], [2, 3]], float)))
    fills = kernels.tie_fills(cells, np.random.default_rng(0), 600, 20).reshape(-1, 5)
    orders, counts = np.unique(fills, axis=0, return_counts=True)
    assert len(counts) == math.perm(3) * math.perm(2)
    assert (np.sort(orders[:, :3]) == [1, 2, 3]).all() and (np.sort(orders[:, 3:]) == [2, 3]).all()
    assert chisquare(counts).pvalue > 0.001


@given(rankings(["cut", "tied"], lists=(3, 3)), st.lists(st.integers(1, 3), min_size=3, max_size=3))
def test_repeated_cells_are_those_of_repeated_lists(data, counts):
    data = data.take(lists=np.argsort(data.listed, kind="stable"))
    counts = np.array([counts[0] - 1, *counts[1:]])
    expected = cells_of(data.take(lists=np.repeat(np.arange(3), counts)))
    found = cells_of(data).repeated(counts)
    for name in "items", "first", "last", "listed":
        assert_array_equal(getattr(found, name), getattr(expected, name))


@given(st.integers(0, 999), st.integers(2, 9), st.sampled_from([0, 0.3, 0.99]), st.booleans())
def test_counting_ranks_gives_the_curves_of_the_lists(seed, items, epsilon, both_ends):
    depth = (items + 1) // 2 if both_ends else items - seed % 2
    definition = Definition("sd", epsilon, depth, items if both_ends else None)
    recipe = Recipe(definition, np.arange(1, depth + 1, 1 + seed % 3), 1)
    ranks = 1 + np.random.default_rng(seed).random((12, 3, items)).argsort()
    counts = (ranks[..., None] == np.arange(1, items + 1)).sum(axis=0)
    assert_array_equal(recipe.counted_curves(counts), recipe.full_curves(ranks))


def test_every_pair_of_counted_orders_is_equally_likely():
    counts = kernels.rank_counts(np.random.default_rng(0).random((18_000, 2, 3)))
    orders = np.eye(3, dtype=int)[list(itertools.permutations(range(3)))]
    tables, ways = np.unique(
        (orders[:, None] + orders).reshape(-1, 3, 3), axis=0, return_counts=True
    )
    found, times = np.unique(counts, axis=0, return_counts=True)
    assert_array_equal(found, tables)
    assert chisquare(times, 500 * ways).pvalue > 0.001


@given(rankings(["cut", "tied"], items=(2, 12), unseen=(0, 30)))
def test_a_resamples_curve_by_kernels_is_that_of_numpy_for_the_same_fills(data):
    assume(data.is_complete)
    counts = np.arange(len(data.lists)) % 2 * 2  # half of the lists, twice each
    cells, depths = cells_of(data).repeated(counts), np.arange(1, data.total + 1)
    cut, rng = CutCurves(cells, depths), np.random.default_rng
    positions = kernels.tie_fills(cells, rng(0), 1, 3 if cells.tied.any() else 1)[0]
    expected = cut.curves_from(tally(cut.terms, cells.items, positions))
    assert_allclose(cut.curves_by_kernels(rng(0), 3), expected, atol=1e-8)


def test_one_fill_in_order_is_a_random_fill_of_the_shuffled_lists():
    keys = np.random.default_rng(0).integers(0, 4, (12, 3))
    cells, depths, sets = cells_of(Rankings.from_keys(keys)), np.arange(1, 13), 4000
    cut, rng = CutCurves(cells, depths), np.random.default_rng(1)
    in_order = null._cut_nulls(cut, SharedPairs(cells, depths), 1, rng, range(sets))[:, 0]
    tallies = kernels.tallies(
        cut.terms, dealt(cells, rng, sets), kernels.tie_fills(cells, rng, sets, 1)
    )
    at_random = np.sqrt(cut.curves_from(tallies)[0])
    error = np.sqrt((in_order.var(axis=0) + at_random.var(axis=0)) / sets)
    assert (np.abs(in_order.mean(axis=0) - at_random.mean(axis=0)) < 4 * error).all()
