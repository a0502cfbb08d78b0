import numpy as np
from numpy.testing import assert_array_equal

import ranktool
from ranktool.commands.aggregate.plot import draw
from tests.plots.test_heat_map import texts

LISTS = {"x": list("cab"), "y": list("acd"), "z": list("cbae")}
NONE = np.nan


def test_the_plot_holds_each_lists_ranks_in_the_order_of_the_consensus():
    figure = draw(ranktool.aggregate(LISTS, total=9))[""]
    axes = figure.axes[0]
    below, ranks = (image.get_array().filled(NONE) for image in axes.images)
    expected = [[1, 2, 1], [2, 1, 3], [3, NONE, 2], [NONE, 3, NONE], [NONE, NONE, 4]]
    assert texts(axes.get_yticklabels()) == list("cabde")
    assert texts(axes.get_xticklabels()) == list("xyz")
    assert axes.get_xticklabels()[0].get_rotation() == 0
    assert_array_equal(ranks, expected)
    assert_array_equal(below == 1, np.isnan(expected))
    assert "".join(texts(axes.texts)) == "1212133234"
    assert texts(figure.legends[0].texts) == ["Below the cut"]


def test_the_plot_follows_min_lists_and_marks_what_was_not_assessed():
    figure = draw(ranktool.aggregate(LISTS, missing="unknown", min_lists=2))[""]
    assert texts(figure.axes[0].get_yticklabels()) == list("cab")
    assert texts(figure.legends[0].texts) == ["Not assessed"]
