import numpy as np
from numpy.testing import assert_allclose

import ranktool
from benchmarks.simulated import raw_data
from ranktool.commands.null.plot import draw
from ranktool.rankings import Rankings
from tests.conftest import SAMPLES


def heights(band):
    return set(band.get_paths()[0].vertices[:, 1])


def test_both_curves_over_their_bands():
    result = ranktool.null(SAMPLES / "bottles.csv", permutations=39)
    table, (spread, shared) = result.table, draw(result)[""].axes
    assert_allclose([line.get_ydata() for line in spread.lines], [table.sra, table.envelope])
    assert heights(spread.collections[0]) == {*table.lower, *table.upper}
    assert_allclose(shared.lines[0].get_ydata(), table.shared_pairs / table.shared_expected)
    assert min(heights(shared.collections[0])) < 1 < max(heights(shared.collections[0]))
    assert spread.get_title() == "Are the ranks close? p = 0.025"


def test_partial_agreement_leads_with_the_shared_pairs():
    rng = np.random.default_rng(0)
    keys = rng.random((300, 12))
    keys[:30] -= rng.random((30, 12)) < 0.4
    result = ranktool.null(Rankings.from_keys(keys, below=keys > 0), permutations=19)
    titles = [axes.get_title() for axes in draw(result)[""].axes]
    assert titles == ["Are top items shared? p = 0.05", "Are the ranks close? p = 1"]


def test_an_outcome_adds_its_own_band():
    data, outcome = raw_data(0, classes=True)
    result = ranktool.null(data, outcome=outcome, ranker=["welch", "logistic"], permutations=19)
    (spread,) = (axes for axes in draw(result)[""].axes if "SD" in axes.get_ylabel())
    bands = {band.get_label().split(" (")[0]: heights(band) for band in spread.collections}
    table = result.table
    assert bands == {
        "Random lists": {*table.random_lower, *table.random_upper},
        "Shuffled outcome": {*table.lower, *table.upper},
    }
