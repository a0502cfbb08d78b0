from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import binom, kstest

import ranktool
from benchmarks.studies import PLANTED, collection, shown, studies
from ranktool.commands.shared.background import Background
from ranktool.engine.background.comparison import agreements
from ranktool.engine.background.draws import draw_lists, slots_in
from ranktool.engine.background.pool import pool_of
from ranktool.replicates import Replicator

SHAPES = [
    ("full", "full"),
    ("cut", "full"),
    ("full", "sets"),
    ("sets", "cut"),
    ("patchy", "patchy"),
]


@given(st.integers(0, 10**6), st.integers(2, 5))
def test_the_kernel_gives_the_literal_sums(seed, lists):
    rng = np.random.default_rng(seed)
    z = rng.normal(size=(2, 7, 12)).astype(np.float32)
    assessed, kept = rng.random((7, 12)) < 0.8, rng.random((lists, 12)) < 0.8
    shapes, chosen = rng.integers(2, size=lists), rng.permutation(7)[:lists]
    [correlation], [agreement] = agreements(z, assessed, shapes, kept, chosen[None])
    every = []
    for i, found in enumerate(agreement):
        own = z[shapes, chosen, i][assessed[chosen, i] & kept[:, i]]
        every += (products := [a * b for a, b in permutations(own, 2)])
        literal = (
            np.sign(own.sum()) * max(sum(products), 0) / (len(own) - 1) if products else np.nan
        )
        assert_allclose(found, literal, atol=1e-5)
    assert correlation == pytest.approx(np.mean(every or 0), abs=1e-5)


@pytest.mark.parametrize(("own", "others"), SHAPES)
def test_unrelated_lists_get_even_p_values_and_seldom_an_item(own, others):
    sets = (studies(seed, own, others, items=300, background=30) for seed in range(40))
    found = [Background(*pair, Replicator(seed), 49).comparison for seed, pair in enumerate(sets)]
    assert kstest([one.p_value for one in found], "uniform", alternative="greater").pvalue > 0.01
    with_an_item = sum(np.nanmin(one.item_p_values) <= 0.1 / 300 for one in found)
    assert binom.sf(with_an_item - 1, 40, 0.1) > 0.01


@pytest.mark.parametrize(("own", "others"), SHAPES)
def test_planted_items_are_found_and_the_usual_leaders_are_not(own, others):
    main, background = studies(0, own, others, shift=4)
    table = ranktool.aggregate(main, background=background).table.set_index("item")
    specific = table.index[table.q_background <= 0.05]
    is_planted = specific.isin(main.items[:PLANTED])
    assert is_planted.sum() >= 20
    assert (~is_planted).sum() <= 4
    assert table["rank"][table.background_rank <= 5].median() <= 60
    assert Background(main, background, Replicator(0), 99).comparison.p_value <= 0.02


def test_no_draw_holds_two_lists_of_a_category_and_each_category_has_one_chance():
    main, others = studies(0, background=20, items=100, lists=3)
    pool = pool_of(main, replace(others, categories=("big",) * 14 + others.lists[14:]))
    drawn = draw_lists(pool.categories, slots_in(pool), 3000, np.random.default_rng(0))
    categories = np.sort(pool.categories[drawn])
    assert (np.diff(categories) > 0).all()
    assert_allclose(np.bincount(categories.ravel()) / 3000, 0.3, atol=0.03)


def test_copies_in_one_category_count_as_one_list():
    main, others = studies(1, lists=3)
    copies = replace(main.take(lists=np.array([0, 0, 0, 1, 2])), lists=tuple("vwxyz"))
    once, thrice, as_one = (
        Background(lists, others, Replicator(0), 199).comparison
        for lists in (main, copies, replace(copies, categories=tuple("aaabc")))
    )
    assert thrice.p_value <= 0.02
    assert as_one.correlation[0] == pytest.approx(once.correlation[0], abs=1e-5)


@pytest.mark.parametrize("kind", ["full", "cut", "sets"])
def test_a_main_list_is_known_under_another_name_and_cut(kind):
    rng = np.random.default_rng(0)
    scores = collection(rng, 30)
    pool = pool_of(shown(scores[:, [7, 3]], kind, rng), shown(scores, "full", rng, "other"))
    assert pool.left_out == ("other4", "other8")


def test_a_top_is_known_in_a_longer_set_of_its_name():
    scores = pd.DataFrame(collection(np.random.default_rng(0), 10))
    scores = scores.rename(index="gene{}".format, columns="list{}".format)
    tops = ranktool.read_rankings(scores.iloc[:, :2], best="high", top=50)
    sets = {name: list(column.nlargest(80).index) for name, column in scores.items()}
    assert pool_of(tops, ranktool.read_rankings(sets, layout="sets")).left_out == ("list0", "list1")


def test_the_order_of_rows_does_not_matter():
    main, others = studies(0, shift=2, items=200)
    rows = np.random.default_rng(0).permutation(200)
    first, second = (
        ranktool.aggregate(lists, background=background).table
        for lists, background in [
            (main, others),
            (main.take(items=rows), others.take(items=rows[::-1])),
        ]
    )
    pd.testing.assert_frame_equal(first, second)


def test_the_usual_rank_of_identical_lists_is_their_order():
    main, _ = studies(0, items=50, lists=2)
    others = ranktool.Rankings.from_keys(np.tile(np.arange(50)[:, None], 20))
    table = ranktool.aggregate(main, background=others).table.set_index("item")
    assert_array_equal(table.background_rank[main.items], np.arange(1, 51))


def test_the_neurological_diseases_have_specific_genes(outside):
    classes = pd.read_csv(outside / "diseases/attributes.tsv", sep="\t", index_col="list")["class"]
    every = ranktool.read_rankings(outside / "diseases/scores.tsv.gz", best="high")
    main = every.take(lists=np.flatnonzero(classes[list(every.lists)] == "neuro"))
    assert (ranktool.aggregate(main, background=every).table.q_background <= 0.1).sum() >= 40
