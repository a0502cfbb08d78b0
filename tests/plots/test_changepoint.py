from numpy.testing import assert_allclose

import ranktool
from ranktool.commands.changepoint.plot import draw
from tests.conftest import SAMPLES

GOLUB = SAMPLES / "golub_ranks.tsv"


def test_each_rule_has_a_line_at_its_depth():
    result = ranktool.changepoint(GOLUB, depth=200, permutations=19, independent=True)
    curve, *marks = draw(result)[""].axes[0].lines
    assert_allclose(curve.get_ydata(), ranktool.sra(GOLUB, depth=200).table.sra)
    assert {line.get_label(): line.get_xdata()[0] for line in marks} == {
        "jump: fails at depth 6": 6,
        "null: never fails": 200,
        "fdr: a shortlist of 200": 200,
    }


def test_the_distances_of_hall_schimek():
    result = ranktool.changepoint(GOLUB, rule="hall-schimek", distance=7, depth=50)
    curve, chosen = draw(result)["distances"].axes[0].lines
    assert_allclose(curve.get_xydata(), result.tables["distances"] * [1, 100])
    assert chosen.get_xdata()[0] == 7
