"""A copy of a list, or another list of its category, is no new evidence in any test."""

import numpy as np
import pandas as pd
import pytest

import ranktool
from benchmarks.planted import cut_off, patchy
from ranktool import Rankings
from ranktool.engine.pooling import pooled

KINDS = {
    "full": lambda keys: Rankings.from_keys(keys),
    "tied": lambda keys: Rankings.from_keys(keys.round(1)),
    "cut": lambda keys: cut_off(keys, np.random.default_rng(0), (60, 61)),
}
TESTS = {
    "null": lambda lists, **more: ranktool.null(lists, permutations=99, jobs=1, **more),
    "changepoint": lambda lists, **more: ranktool.changepoint(
        lists, permutations=99, jobs=1, **more
    ),
    "rra": lambda lists, **more: ranktool.aggregate(lists, method="rra", **more),
    "rank-product": lambda lists, **more: ranktool.aggregate(lists, method="rank-product", **more),
}


def random_keys(seed, items=500, lists=3):
    return np.random.default_rng(seed).normal(size=(items, lists))


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("kind", KINDS)
def test_a_copy_changes_no_figure(kind, test):
    keys = random_keys(0)
    plain, copied = (TESTS[test](KINDS[kind](one)) for one in (keys, keys[:, [0, 1, 2, 0]]))
    columns = [name for name in plain.table if name != "lists"]
    pd.testing.assert_frame_equal(copied.table[columns], plain.table[columns])
    assert "count the 4 lists as 3" in " ".join(copied.notes)


def test_independent_counts_the_copy():
    lists = Rankings.from_keys(random_keys(0)[:, [0, 1, 2, 0]])
    assert TESTS["null"](lists, independent=True).summary["p_any"] == 0.01
    assert ranktool.signal(lists, independent=True).summary["copies"] == {}


def test_an_edited_copy_counts_once():
    keys = random_keys(1, lists=4)
    keys[:, 3] = keys[:, 0] + 0.1 * keys[:, 3]
    assert [list(one) for one in pooled(Rankings.from_keys(keys)).shared] == [[0, 3]]


@pytest.mark.parametrize("items", [12, 20, 30])
def test_a_short_edited_copy_counts_once_unless_the_others_bear_it_out(items):
    keys = np.sort(random_keys(6, items, 1), axis=0)[:, [0, 0]]
    keys[[2, 3, 6, 7], 1] = keys[[3, 2, 7, 6], 1]
    noise = random_keys(7, items)
    assert [list(one) for one in pooled(Rankings.from_keys(np.c_[keys, noise])).shared] == [[0, 1]]
    assert pooled(Rankings.from_keys(np.c_[keys, keys[:, :1] + 0.4 * noise])).shared == []


def test_the_lists_of_a_category_become_their_mean():
    lists = {"x": list("abcd"), "y": list("bcad"), "z": list("dcba")}
    given = ranktool.read_rankings(lists, categories={"x": "lab", "y": "lab", "z": "other"})
    fewer = pooled(given).rankings
    assert fewer.lists == ("x", "z")
    assert "".join(fewer.items[fewer.first[:, 0].argsort()]) == "bacd"


def test_a_patchy_category_assesses_what_any_of_its_lists_did():
    given = patchy(random_keys(2, 50, 4), np.random.default_rng(0), 0.3)
    labs = dict(zip(given.lists, "aabc", strict=True))
    fewer = pooled(ranktool.read_rankings(given, categories=labs)).rankings
    assert (fewer.assessed[:, 0] == given.assessed[:, :2].any(axis=1)).all()
    assert fewer.last[:, 0].max() == fewer.extent[0] == fewer.assessed[:, 0].sum()


def test_labs_that_share_only_their_own_errors_do_not_agree():
    keys = random_keys(3, lists=6) + np.repeat(random_keys(4, lists=2), 3, axis=1)
    lists = Rankings.from_keys(keys)
    labs = dict(zip(lists.lists, "aaabbb", strict=True))
    assert TESTS["null"](lists).summary["significant_any"]
    assert not TESTS["null"](lists, categories=labs).summary["significant_any"]


@pytest.mark.parametrize("test", TESTS)
def test_a_list_and_its_copy_alone_are_refused(test):
    with pytest.raises(ranktool.InputError, match=r"copies of one list.*independent=True"):
        TESTS[test](Rankings.from_keys(random_keys(0)[:, [0, 0]]))


def test_short_lists_may_be_alike_by_chance():
    ballots = np.random.default_rng(0).random((4, 60)).argsort(axis=0) + 1
    assert pooled(ranktool.read_rankings(ballots)).shared == []


def test_copied_scores_show_a_copy_however_short():
    scores = random_keys(5, 4, 8)
    plain, copied = (
        ranktool.contrast(one, best="high", jobs=1) for one in (scores, scores[:, [*range(8), 0]])
    )
    pd.testing.assert_frame_equal(copied.table, plain.table)
