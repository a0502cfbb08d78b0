import itertools

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from numpy.testing import assert_array_equal

from ranktool.write.plots.heat_map import clustered_heat_map, heat_map


def texts(labels):
    return [label.get_text() for label in labels]


def test_alike_names_stand_together_and_keep_their_values():
    similarity = np.array([[1, 0.1, 0.9], [0.1, 1, 0.2], [0.9, 0.2, 1]])
    axes = clustered_heat_map(similarity, list("abc"), "Title", "Scale").axes[0]
    order = ["abc".index(name) for name in texts(axes.get_xticklabels())]
    assert texts(axes.get_yticklabels()) == texts(axes.get_xticklabels())
    assert abs(order.index(0) - order.index(2)) == 1
    expected = similarity[np.ix_(order, order)]
    assert_array_equal(axes.images[0].get_array(), expected)
    assert texts(axes.texts) == [f"{value:.2f}" for value in expected.ravel()]


@pytest.mark.parametrize("lowest", [0, -1])
def test_zeros_are_pale_and_every_number_stands_out_from_its_cell(lowest):
    matrix = np.linspace(lowest, 1, 25).reshape(5, 5)
    axes = heat_map(matrix, list("abcde"), "Title", "Scale", lowest=lowest).axes[0]
    fills = axes.images[0].to_rgba(matrix)[..., :3].reshape(25, 3)
    assert fills[np.abs(matrix).argmin()].min() > 0.9
    inks = np.array([to_rgb(text.get_color()) for text in axes.texts])
    assert np.abs(inks - fills).mean(axis=1).min() > 0.3


@pytest.mark.parametrize(
    ("stem", "count", "rotation"), [("", 11, 0), ("list", 7, 0), ("a long name ", 7, 90)]
)
def test_names_are_turned_only_when_they_would_touch(stem, count, rotation):
    figure = heat_map(np.eye(count), [f"{stem}{j}" for j in range(count)], "Title", "Scale")
    figure.draw_without_rendering()
    labels = figure.axes[0].get_xticklabels()
    assert {label.get_rotation() for label in labels} == {rotation}
    boxes = [label.get_window_extent() for label in labels]
    assert all(left.x1 < right.x0 for left, right in itertools.pairwise(boxes))
