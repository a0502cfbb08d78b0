import numpy as np
import pytest

import ranktool
from ranktool.commands.contrast.plot import draw
from tests.engine.test_contrast import CHECK, contrast


def lines(figure, kind):
    return [line.get_xdata().tolist() for line in figure.axes[0].lines if line.get_gid() == kind]


def test_the_diagram_puts_each_name_at_its_mean_rank_and_joins_the_neighbours():
    figure = draw(contrast())[""]
    ranks = [1.1875, 2.0625, 2.9375, 3.8125]
    names = figure.axes[0].texts
    assert [text.get_text() for text in names] == ["A (1.19)", "B (2.06)", "C (2.94)", "D (3.81)"]
    items = [line for line in figure.axes[0].lines if line.get_gid() == "item"]
    assert [line.get_xdata()[0] for line in items] == ranks
    assert [tuple(line.get_xydata()[-1]) for line in items] == [text.xy for text in names]
    assert lines(figure, "bar") == [ranks[:2], ranks[1:3], ranks[2:]]
    depths = [line.get_ydata()[0] for line in figure.axes[0].lines if line.get_gid() == "bar"]
    assert depths[0] != depths[1] != depths[2]
    assert lines(figure, "ruler") == []


def test_only_nemenyis_test_has_a_ruler():
    [(start, end)] = lines(draw(contrast(test="nemenyi"))[""], "ruler")
    assert end - start == pytest.approx(1.6583, abs=1e-4)


def test_no_bar_spans_a_pair_that_differs():
    """'a' always beats 'b', and neither can be told from 'c', which follows them by mean rank."""
    orders = ["abdc"] * 25 + ["cabd"] * 15
    result = ranktool.contrast({f"judge{j}": list(order) for j, order in enumerate(orders)})
    a, b, c, d = result.tables["items"].mean_rank
    figure = draw(result)[""]
    assert lines(figure, "bar") == [[b, c], [c, d]]
    assert lines(figure, "link") == [[a, c]]


def test_crowded_mean_ranks_are_spaced_evenly():
    keys = np.tile(np.arange(6.0)[:, None], 12)
    below = np.zeros(keys.shape, bool)
    below[5, 0] = True
    figure = draw(ranktool.contrast(ranktool.Rankings.from_keys(keys, below=below, total=10**5)))[
        ""
    ]
    assert [line[0] for line in lines(figure, "item")] == [1, 2, 3, 4, 5, 6]
    assert figure.axes[0].get_xlabel().startswith("Place")


def test_the_matrix_shows_each_verdict_and_record():
    axes = draw(contrast())["pairs"].axes[0]
    verdicts = axes.collections[0].get_array().filled(9).tolist()
    assert verdicts == [[9, 0, 1, 1], [0, 9, 0, 1], [-1, 0, 9, 0], [-1, -1, 0, 9]]
    records = {text.get_position(): text.get_text() for text in axes.texts}
    assert (records[1, 0], records[0, 1]) == ("6/1/1", "1/1/6")
    assert [text.get_text() for text in axes.get_yticklabels()] == list("ABCD")


def test_wide_names_stay_within_the_figure():
    figure = draw(contrast(CHECK.rename(lambda name: name + "W" * 30)))[""]
    for text in figure.axes[0].texts:
        assert 0 < text.get_window_extent().x0 < text.get_window_extent().x1 < figure.bbox.width


def test_against_a_reference_each_item_has_its_mean_rank_and_verdict():
    axes = draw(contrast(reference="B"))[""].axes[0]
    marks = {line.get_label(): line.get_xydata().tolist() for line in axes.lines[1:]}
    assert [text.get_text() for text in axes.get_yticklabels()] == list("ABCD")
    assert marks == {
        "Not told apart": [[1.1875, 0], [2.9375, 2]],
        "The reference": [[2.0625, 1]],
        "Worse": [[3.8125, 3]],
    }
