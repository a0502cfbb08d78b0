from numpy.testing import assert_allclose

import ranktool
from benchmarks.simulated import patchy_scores
from ranktool.commands.impute.plot import draw
from tests.plots.test_heat_map import texts
from tests.plots.test_signal import points_and_ends


def test_both_estimates_and_the_relative_one():
    result = ranktool.impute(
        patchy_scores(0, 0.3)[0], best="high", imputations=3, resamples=10, reference="item1"
    )
    figures, table = draw(result), result.table
    imputed, direct = figures[""].axes[0].containers
    assert texts(figures[""].axes[0].get_yticklabels()) == table.item.tolist()
    assert_allclose(points_and_ends(imputed), table[["signal", "lower", "upper"]].T)
    expected = [table.direct_signal + z * table.direct_se for z in (0, -1.96, 1.96)]
    assert_allclose(points_and_ends(direct), expected, atol=1e-4)
    relative = figures["relative"].axes[0]
    assert_allclose(points_and_ends(relative.containers[0]), table.filter(like="relative").T)
    assert relative.get_title() == "Against item1, with 95% intervals"
