"""How sure `bootstrap` is of the order, on lists whose answer anyone can see."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ranktool
from ranktool import Rankings


def identical(items, lists):
    return np.tile(np.arange(items, dtype=float)[:, None], lists)


def by_item(keys, top_k=10, below=None, **options):
    """The result, and its table in the order of the rows."""
    data = Rankings.from_keys(keys, below=below)
    result = ranktool.bootstrap(data, top_k=top_k, seed=0, jobs=1, **options)
    return result, result.table.set_index("item").loc[data.items]


@pytest.mark.parametrize("simultaneous", [False, True])
def test_many_identical_lists_settle_the_order_but_not_the_margins(simultaneous):
    result, table = by_item(identical(30, 200), simultaneous=simultaneous)
    assert "clearly ahead" in result.finding
    assert table.rank_lower.tolist() == table.rank_upper.tolist() == list(range(1, 31))
    assert table.top_k_chance.tolist() == [1] * 10 + [0] * 20
    assert table.se.iloc[9] > (table.signal.iloc[9] - table.signal.iloc[10]) / 2


@pytest.mark.parametrize("kind", ["full", "cut off", "patchy"])
def test_more_unanimous_lists_are_never_less_sure(kind):
    doubts, widths = [], []
    for lists in 3, 10, 200:
        keys = identical(30, lists)
        if kind == "patchy":
            keys[:, 1:][np.random.default_rng(0).random((30, lists - 1)) < 0.6] = np.nan
        table = by_item(keys, below=keys >= 15 if kind == "cut off" else None)[1].iloc[:15]
        doubts.append(np.abs(table.top_k_chance - (np.arange(15) < 10)).sum())
        widths.append((table.rank_upper - table.rank_lower).sum())
    assert doubts[0] >= doubts[1] >= doubts[2] == 0
    assert widths[0] >= widths[1] >= widths[2] == 0


@pytest.mark.parametrize(("lists", "is_clear"), [(2, False), (3, False), (8, True)])
def test_a_few_votes_on_two_items_could_be_luck(lists, is_clear):
    assert by_item(identical(2, lists), top_k=1)[0].summary["clear_lead"] == is_clear


def test_unanimous_ties_stay_open_within_and_closed_between():
    result, table = by_item(identical(30, 200) // 3)
    assert "'item1', 'item2', 'item3' tie for first place" in result.finding
    assert (table.rank_lower == np.arange(30) // 3 * 3 + 1).all()
    assert (table.rank_upper == table.rank_lower + 2).all()
    assert_allclose(table.top_k_chance, [1] * 9 + [1 / 3] * 3 + [0] * 18)


@pytest.mark.parametrize("noise", [0, 3])
def test_lists_beside_their_reverses_favour_neither_end(noise):
    keys = identical(30, 3) + np.random.default_rng(0).normal(0, noise, (30, 3))
    result, table = by_item(np.hstack([keys, -keys]))
    assert_allclose(table.top_k_chance, 1 / 3, atol=0.01)
    assert "All the items tie" in result.finding
    assert len(result.summary["copies"]) == (0 if noise else 4)


def test_reversing_every_list_mirrors_the_intervals():
    keys = identical(40, 6) + np.random.default_rng(0).normal(0, 6, (40, 6))
    table, mirrored = (by_item(each, top_k=20, resamples=2000)[1] for each in (keys, -keys))
    assert_allclose(table.signal, -mirrored.signal, atol=2e-3)
    assert_allclose(table.top_k_chance, 1 - mirrored.top_k_chance, atol=0.06)  # 4 SE of the draws
    assert_allclose(table.rank_lower, 41 - mirrored.rank_upper, atol=2)


@pytest.mark.parametrize("items", [200, 2000])
def test_planted_top_is_found_with_or_without_rounding(items):
    keys = np.random.default_rng(0).normal(size=(items, 5))
    keys[:10] -= 4
    exact, rounded = (by_item(each)[1] for each in (keys, keys.round(2)))
    assert exact.top_k_chance.iloc[:10].sum() > 9
    assert_allclose(rounded.top_k_chance, exact.top_k_chance, atol=0.15)
