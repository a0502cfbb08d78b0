"""`groups` on rounded, repeated and mirrored lists."""

import numpy as np
import pytest

import ranktool
from benchmarks.camps import camps
from ranktool import Rankings


def groups_of(data):
    table = ranktool.groups(data, seed=0, jobs=1).table.set_index("list")
    return table.group[list(data.lists)].to_numpy()


def together(labels):
    return (labels[:, None] == labels).tolist()


@pytest.mark.parametrize("sizes", [[3, 3], [6]])
@pytest.mark.parametrize(("items", "decimals"), [(200, None), (200, 1), (300, 2), (2000, 3)])
def test_planted_camps_are_found_at_any_rounding(items, decimals, sizes):
    data, truth = camps(0, sizes, items, noise=0.5, decimals=decimals)
    assert together(groups_of(data)) == together(truth)


@pytest.mark.parametrize("copies", [3, 50])
def test_identical_lists_are_one_group(copies):
    keys = np.tile(np.arange(30.0)[:, None], 2 * copies)
    assert (groups_of(Rankings.from_keys(keys)) == 1).all()


def test_reversing_every_list_keeps_the_camps():
    data, truth = camps(1, [5, 3], 100, decimals=1)
    assert together(groups_of(Rankings.from_keys(-data.first))) == together(truth)
