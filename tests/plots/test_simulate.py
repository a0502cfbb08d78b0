import numpy as np
from numpy.testing import assert_allclose

import ranktool
from ranktool.commands.simulate.plot import draw


def test_the_plot_sets_every_rank_against_its_true_signal():
    result = ranktool.simulate(items=6, lists=3)
    axes = draw(result)[""].axes[0]
    signal, ranks = axes.collections[0].get_offsets().T
    assert_allclose(signal, np.repeat(result.tables["truth"].signal, 3))
    assert_allclose(ranks, result.table.iloc[:, 1:].to_numpy().ravel())
    assert axes.yaxis_inverted()
