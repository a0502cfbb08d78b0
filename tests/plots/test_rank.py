from numpy.testing import assert_allclose, assert_array_equal

import ranktool
from benchmarks.simulated import raw_data
from ranktool.commands.rank.plot import draw
from tests.plots.test_heat_map import texts


def test_the_plot_holds_the_ranks_of_the_best_predictors():
    data, y = raw_data(0, classes=True)
    result = ranktool.rank(data, outcome=y, ranker=["welch", "correlation"])
    axes = draw(result)[""].axes[0]
    ranks = result.table.set_index("item")
    shown = ranks.loc[texts(axes.get_yticklabels())]
    assert_array_equal(shown.mean(axis=1), ranks.mean(axis=1).nsmallest(20))
    assert_array_equal(axes.images[1].get_array(), shown)


def test_the_accuracy_plot_holds_each_models_auc_and_their_median():
    (data, y), (new, truth) = raw_data(0, classes=True), raw_data(1, classes=True)
    models = {"ranker": ["ridge", "lasso"], "penalty": 0.05, "resample": "bootstrap", "times": 3}
    result = ranktool.rank(data, outcome=y, predict=new, predict_outcome=truth, **models)
    axes, table = draw(result)["auc"].axes[0], result.tables["auc"]
    assert texts(axes.get_yticklabels()) == models["ranker"]
    for row, ranker in enumerate(models["ranker"]):
        points, median = axes.collections[2 * row : 2 * row + 2]
        aucs = table.auc[table.ranker == ranker]
        assert_allclose(points.get_offsets()[:, 0], aucs)
        assert_allclose(points.get_offsets()[:, 1], row, atol=0.3)
        assert_allclose(median.get_segments()[0][:, 0], aucs.median())


def test_the_choice_plot_holds_each_values_score_and_rings_the_chosen_one():
    data, y = raw_data(0, samples=80, predictors=40)
    result = ranktool.rank(data, outcome=y, choose={"penalty": [0.001, 0.2, 1.5]}, times=8)
    found = result.chosen.choice
    panels = draw(result)["choice"].axes
    for axes, values in zip(panels, (found.score, found.agreement), strict=True):
        assert texts(axes.get_xticklabels()) == ["0.001", "0.2", "1.5"]
        points = dict(point for bars in axes.containers for point in bars[0].get_xydata())
        assert points == dict(enumerate(values))
        assert axes.lines[-1].get_xydata().tolist() == [[1, values[1]]]
