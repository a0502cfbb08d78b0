import numpy as np
from numpy.testing import assert_allclose

import ranktool
from benchmarks.simulated import noisy_lists
from ranktool.commands.signal.plot import draw
from tests.conftest import SAMPLES
from tests.plots.test_heat_map import texts


def points_and_ends(error_bars):
    """Of horizontal error bars: the points' values, and the left and right ends."""
    points, _, (bars,) = error_bars
    return [np.array(points.get_xdata(), float), *np.array(bars.get_segments())[:, :, 0].T]


def widths_by_row(axes):
    return [bar.get_width() for bar in sorted(axes.patches, key=lambda bar: bar.get_y())]


def test_the_top_items_stand_beside_all():
    result = ranktool.signal(noisy_lists(0, 40, [1] * 3)[0])
    (axes, overview), top = draw(result)[""].axes, result.table[:30]
    assert texts(axes.get_yticklabels()) == top.item.tolist()
    assert_allclose(
        points_and_ends(axes.containers[0]), [top.signal + k * top.se for k in (0, -2, 2)]
    )
    assert_allclose(overview.lines[0].get_xydata(), np.c_[result.table.signal, 1:41])


def test_the_lists_noise_weight_and_influence():
    result = ranktool.signal(noisy_lists(0, 90, [0.7] * 4 + [9], [(0, 0)])[0], influence=True)
    figures, lists, influence = (
        draw(result),
        result.tables["lists"][::-1],
        result.tables["influence"],
    )
    noise, weight = figures["lists"].axes
    assert texts(noise.get_yticklabels()) == lists.list.tolist()
    assert_allclose([widths_by_row(noise), widths_by_row(weight)], [lists.noise, lists.weight])
    assert {bars.get_label(): len(bars) for bars in noise.containers} == {
        "List": 3,
        "List that shares a vote": 2,
        "List that looks poor": 1,
    }
    order, changed = figures["influence"].axes
    assert texts(order.get_yticklabels()) == influence.list.tolist()
    assert_allclose(order.lines[0].get_xydata(), np.c_[influence.kendall_without, 0:6])
    assert widths_by_row(changed) == influence.top_changed.tolist()


def test_each_run_has_its_trace():
    result = ranktool.signal(SAMPLES / "bottles.csv", method="ga", steps=10, runs=2)
    drawn = np.vstack([line.get_xydata() for line in draw(result)["traces"].axes[0].lines])
    assert_allclose(drawn, result.tables["traces"][["step", "objective"]])
