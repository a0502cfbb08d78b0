import ranktool
from ranktool.commands.inspect.plot import draw

SCORES = {"x": {"a": 3, "b": 2, "c": 2, "d": 1}, "y": {"a": 1, "e": 2}}


def bars(figure):
    """For each label, the start and length of each list's bar."""
    return {
        bars.get_label(): [(bar.get_x(), bar.get_width()) for bar in bars]
        for axes in figure.axes
        for bars in axes.containers
    }


def test_the_bars_show_what_each_list_ranks_ties_lacks_and_shares():
    figure = draw(ranktool.inspect(SCORES, best="high"))[""]
    assert [label.get_text() for label in figure.axes[0].get_yticklabels()] == ["x", "y"]
    assert bars(figure) == {
        "Ranked, untied": [(0, 2), (0, 2)],
        "Tied": [(2, 2), (2, 0)],
        "Missing": [(4, 1), (2, 3)],
        "In another list too": [(0, 1), (0, 1)],
        "In this list only": [(1, 3), (1, 1)],
    }


def test_a_large_total_does_not_dwarf_short_lists():
    result = ranktool.inspect(SCORES, best="high", missing="below", total=20_000)
    axes = draw(result)[""].axes[0]
    assert axes.get_xlim()[1] < 5
    assert axes.get_xlabel() == "Items, of 20,000"
