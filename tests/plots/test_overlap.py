import numpy as np
from numpy.testing import assert_allclose

import ranktool
from ranktool.commands.overlap.plot import draw

LISTS = {"x": list("abcdef"), "y": list("acbdfe"), "z": list("fbacde")}


def test_the_curves_and_the_pairs():
    result = ranktool.overlap(LISTS)
    figures = draw(result)
    lines = {line.get_label(): line.get_ydata() for line in figures[""].axes[0].lines}
    for name, column in {
        "In all the lists": "overlap",
        "Its running mean": "average_overlap",
        "In all the lists, by chance": "expected",
        "In two lists, on average": "pair_overlap",
        "In two lists, by chance": "pair_expected",
    }.items():
        assert_allclose(lines[name], result.table[column])
    matrix = figures["pairs"].axes[0].images[0].get_array()
    assert_allclose(
        np.sort(matrix[np.triu_indices(3, 1)]), np.sort(result.tables["pairs"].rbo_extrapolated)
    )


def test_each_quadrant_starts_from_its_own_corner():
    scores = (np.arange(20.0) - 7.5)[:, None] * [-1, 1]
    result = ranktool.overlap(scores, best="high", map=True)
    cells = result.tables["map"].groupby("quadrant", sort=False)
    axes = draw(result)["map"].axes[0]
    corners = {}
    for mesh, (name, table) in zip(axes.collections, cells, strict=True):
        assert_allclose(
            mesh.get_array(), table.pivot(index="depth_b", columns="depth_a").log10_p.astype(float)
        )
        corners[name] = mesh.get_coordinates()[0, 0].tolist()
    assert corners == {
        "up-up": [0, 0],
        "down-down": [20, 20],
        "up-down": [0, 20],
        "down-up": [20, 0],
    }
    assert [line.get_xydata()[0].tolist() for line in axes.lines[:2]] == [[7.5, 12.5], [10.5, 9.5]]
