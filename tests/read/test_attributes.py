import pandas as pd
import pytest

import ranktool

LISTS = {"w": list("abcd"), "x": list("abdc"), "y": list("dcba"), "z": list("dcab")}
SHEET = pd.DataFrame({"name": list("zyxwv"), "lab": list("qqppr"), "size": [1, 1, 5, 5, 9]})


def test_one_sheet_gives_categories_weights_and_sets():
    rankings = ranktool.read_rankings(LISTS, attributes=SHEET, category_column="lab")
    assert rankings.categories == ("p", "p", "q", "q")
    weighted = ranktool.aggregate(LISTS, attributes=SHEET, weight_column="size")
    assert weighted.table.equals(
        ranktool.aggregate(LISTS, weights={"w": 5, "x": 5, "y": 1, "z": 1}).table
    )
    assert any("for 4 lists, matched by 'name'; 1 row named no" in one for one in weighted.notes)
    for data in LISTS, ranktool.read_rankings(LISTS):
        sets = ranktool.aggregate(data, attributes=SHEET, by="lab").summary["sets"]
        assert {name: one["best"] for name, one in sets.items()} == {"p": "a", "q": "d"}


def test_a_set_has_only_the_items_that_its_lists_name():
    lists = {"w": list("ab"), "x": list("ba"), "y": list("cd"), "z": list("ca")}
    table = ranktool.aggregate(lists, attributes=SHEET, by="lab").table
    assert table.groupby("set")["item"].agg(set).to_dict() == {"p": {*"ab"}, "q": {*"acd"}}


def test_files_may_be_named_by_their_paths_after_row_numbers(cli, tmp_path):
    for name, items in LISTS.items():
        (tmp_path / f"{name}.txt").write_text("\n".join(items))
    SHEET.assign(name="data/" + SHEET.name + ".txt").to_csv(tmp_path / "sheet.csv")
    flags = ["--attributes", tmp_path / "sheet.csv", "--category-column", "lab"]
    table = cli("inspect", *sorted(tmp_path.glob("?.txt")), *flags).table
    assert table.category.tolist() == list("ppqq")


@pytest.mark.parametrize(
    ("sheet", "said"),
    [
        (SHEET[1:], "no row for 'z'; 3 of 4 lists matched 'name'"),
        (pd.concat([SHEET, SHEET[:1]], ignore_index=True), "'z' is already on"),
    ],
)
def test_a_sheet_that_lacks_or_repeats_a_list_is_refused(sheet, said):
    with pytest.raises(ranktool.InputError, match=said):
        ranktool.aggregate(LISTS, attributes=sheet, by="lab")


def test_an_attribute_may_not_vary_within_a_list():
    rows = [(who, item, rank) for who in "wxyz" for rank, item in enumerate("abc", 1)]
    frame = pd.DataFrame(rows, columns=["list", "item", "rank"]).assign(arm=[*"ppppppqqqqqr"])
    with pytest.raises(ranktool.InputError, match=r"list 'z' has several values \('q', 'r'\)"):
        ranktool.groups(frame, known="arm")
    frame = frame.assign(arm=[1] * 11 + [2])
    with pytest.raises(ranktool.InputError, match="List 'z' has several weights"):
        ranktool.signal(frame, weight_column="arm")


def test_a_column_that_is_nowhere_is_named():
    with pytest.raises(ranktool.InputError, match="'tissue'"):
        ranktool.aggregate(LISTS, attributes=SHEET, by="tissue")


@pytest.mark.parametrize("command", [ranktool.signal, ranktool.bootstrap])
def test_a_weight_of_three_counts_as_three_lists(command):
    weights = {"w": 3, "x": 2, "y": 1, "z": 1}
    copies = {f"{name}{k}": LISTS[name] for name in LISTS for k in range(weights[name])}
    weighted, spelt_out = command(LISTS, weights=weights).table, command(copies).table
    assert weighted["item"].tolist() == spelt_out["item"].tolist()
    assert weighted.signal.tolist() == pytest.approx(spelt_out.signal.tolist(), abs=1e-3)
    # Resampling draws differently from lists in another order.
    error = 1e-3 if command is ranktool.signal else 0.15
    assert weighted.se.tolist() == pytest.approx(spelt_out.se.tolist(), rel=error)
