import pytest

import ranktool
from ranktool.commands.compare.plot import draw

LISTS = {"x": list("abcdef"), "z": list("fedcba"), "y": list("abdcfe")}


@pytest.mark.parametrize(
    ("options", "column", "scale"),
    [({}, "spearman", "Spearman"), ({"top": 3, "total": 100}, "excess_overlap", "Shared items")],
)
def test_each_cell_holds_the_measure_of_its_two_lists(options, column, scale):
    result = ranktool.compare(LISTS, **options)
    axes, bar = draw(result)[""].axes
    names = [text.get_text() for text in axes.get_yticklabels()]
    for row in result.table.itertuples():
        cell = axes.images[0].get_array()[names.index(row.list_a), names.index(row.list_b)]
        assert cell == pytest.approx(getattr(row, column))
    assert bar.get_ylabel().startswith(scale)
