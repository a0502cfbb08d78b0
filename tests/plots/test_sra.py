from numpy.testing import assert_allclose

import ranktool
from ranktool.commands.sra.plot import draw
from tests.conftest import SAMPLES


def test_the_curve_and_the_level_of_chance():
    result = ranktool.sra(SAMPLES / "bottles.csv")
    (axes,) = draw(result)[""].axes
    curve, chance = axes.lines
    assert_allclose(curve.get_xydata(), result.table[["depth", "sra"]])
    assert_allclose(chance.get_ydata(), 10**0.5)
    assert axes.get_ylabel().startswith("Pooled SD")


def test_each_set_has_a_line_under_its_name():
    same, reverse = {"x": list("abc"), "y": list("abc")}, {"x": list("abc"), "y": list("cba")}
    result = ranktool.sra({"same": same, "reverse": reverse}, each=True, measure="mad")
    lines = {line.get_label(): line.get_ydata() for line in draw(result)[""].axes[0].lines}
    assert_allclose([lines["same"], lines["reverse"]], [[0, 0, 0], [1, 2 / 3, 2 / 3]])
