import pytest

import ranktool
from benchmarks.camps import camps
from ranktool.commands.groups.plot import draw
from tests.engine.test_known_groups import compared, studies


@pytest.fixture(scope="module")
def result():
    return ranktool.groups(camps(0, [6, 4], items=30)[0])


def names(axes):
    return [text.get_text() for text in axes.get_yticklabels()]


def test_each_groups_signal_is_drawn_on_the_dividing_items(result):
    axes = draw(result)[""].axes[0]
    assert set(names(axes)) == set(result.tables["items"].item[:20])
    assert [bars.get_label() for bars in axes.containers] == [
        "Group 1 (6 lists)",
        "Group 2 (4 lists)",
    ]
    for bars, (_, table) in zip(
        axes.containers, result.tables["signal"].groupby("group"), strict=True
    ):
        table = table.set_index("item").loc[names(axes)]
        assert bars[0].get_xdata().tolist() == table.signal.tolist()
        assert [round(y) for y in bars[0].get_ydata()] == list(range(20))
        widths = [end[0] - start[0] for start, end in bars[2][0].get_segments()]
        assert widths == pytest.approx(4 * table.se.to_numpy())


def test_the_lists_bars_are_their_probabilities():
    result = ranktool.groups(camps(0, [8, 6], items=6)[0], groups=2)
    axes = draw(result)["lists"].axes[0]
    assert names(axes) == result.table.list.tolist()
    assert [bar.get_width() for bar in axes.patches] == result.table.probability.tolist()
    assert [len(bars) for bars in axes.containers] == result.summary["sizes"]


def test_many_lists_are_a_curve_for_each_group():
    result = ranktool.groups(camps(0, [50, 30], items=6)[0], groups=2)
    curves = draw(result)["lists"].axes[0].patches
    heights = [height for curve in curves for height in curve.get_data().values]
    assert heights == result.table.probability.tolist()


def test_the_evidence_is_drawn_against_one_group(result):
    found, needed, chosen = draw(result)["evidence"].axes[0].lines
    gain = result.summary["log_bayes_factor"]
    assert found.get_ydata()[:2] == pytest.approx([0, gain])
    assert chosen.get_xydata()[0] == pytest.approx([2, gain])
    assert needed.get_xydata()[1] == pytest.approx([3, gain + result.summary["gain_needed"]])


def test_one_group_shows_its_consensus():
    result = ranktool.groups(camps(0, [8], items=10)[0])
    figures = draw(result)
    assert names(figures[""].axes[0]) == result.tables["signal"].item.tolist()
    assert "lists" not in figures


def test_known_groups_show_their_scores_and_star_the_items_that_differ():
    result = compared(*studies([6, 6], shift=6.0))
    axes = draw(result)[""].axes[0]
    starred = {name.removesuffix(" *") for name in names(axes) if name.endswith(" *")}
    assert starred == set(result.tables["items"].query("q_value <= 0.05").item) != set()
    shown = [name.removesuffix(" *") for name in names(axes)]
    scores = result.tables["signal"].set_index(["group", "item"]).signal
    assert {bars.get_label(): bars[0].get_xdata().tolist() for bars in axes.containers} == {
        f"{group} (6 lists)": scores[group][shown].tolist() for group in "ab"
    }
