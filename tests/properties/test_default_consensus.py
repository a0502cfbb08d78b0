"""`aggregate` with no method, on lists whose answer anyone can see."""

import numpy as np

import ranktool
from ranktool import Rankings


def test_items_of_one_list_do_not_lead_studies_of_different_coverage():
    rng = np.random.default_rng(0)
    keys = rng.normal(size=(5000, 4))
    keys[:100] -= 3.5
    for j, covered in enumerate([5000, 3000, 2000, 500]):
        keys[covered:, j] = np.nan
    result = ranktool.aggregate(Rankings.from_keys(keys))
    assert (result.table.lists[:50] > 1).all()
    assert len(set(result.table.item[:100]) - {f"item{row + 1}" for row in range(100)}) <= 3
    assert not result.warnings


def test_being_on_every_board_is_no_merit():
    rng = np.random.default_rng(0)
    keys = np.arange(20.0)[:, None] + 0.3 * rng.normal(size=(20, 12))
    is_gap = rng.random(keys.shape) < 0.6
    is_gap[9] = False
    table = ranktool.aggregate(Rankings.from_keys(np.where(is_gap, np.nan, keys))).table
    assert 9 <= table.set_index("item")["rank"]["item10"] <= 11


def test_a_few_short_ballots_do_not_outvote_a_majority():
    ballots = [["oak", "elm", "ash"]] * 31 + [["elm", "ash"]] * 3 + [["ash", "elm", "oak"]] * 2
    table = ranktool.aggregate({f"voter{j}": one for j, one in enumerate(ballots)}).table
    assert table.item.tolist() == ["oak", "elm", "ash"]
    assert table["rank"].tolist() == [1, 2, 3]


def test_items_that_the_lists_treat_alike_tie():
    table = ranktool.aggregate({"x": list("abcd"), "y": list("bacd")}).table
    assert table["rank"].tolist() == [1, 1, 3, 4]
