from numpy.testing import assert_allclose

import ranktool
from ranktool.commands.bootstrap.plot import draw
from tests.conftest import SAMPLES
from tests.plots.test_heat_map import texts
from tests.plots.test_signal import points_and_ends


def test_violins_intervals_and_stability():
    result = ranktool.bootstrap(SAMPLES / "bottles.csv", show=4, level=0.8)
    figures, top = draw(result), result.table[:4]
    axes = figures[""].axes[0]
    assert texts(axes.get_yticklabels()) == top.item.tolist()
    assert_allclose(points_and_ends(axes.containers[0]), top[["signal", "lower", "upper"]].T)
    for row, violin in enumerate(axes.collections[:4]):
        x, y = violin.get_paths()[0].vertices.T
        assert x.min() < top.lower[row] < x[y.argmax()] < top.upper[row] < x.max()
        assert round(y.mean()) == row
    assert "Signal and 80% interval" in texts(figures[""].legends[0].texts)
    shares = figures["stability"].axes[0].images[0].get_array()
    assert_allclose(shares, result.tables["stability"].drop(columns="item"))
