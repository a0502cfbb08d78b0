import numpy as np
import pandas as pd
import pytest
from scipy.stats import f_oneway, norm

import ranktool
from ranktool.engine.groups import known


def studies(sizes, items=200, shift=3.0, seed=0):
    """The first group raises the first ten items."""
    rng = np.random.default_rng(seed)
    scores = rng.normal(size=(items, 1)) + rng.normal(size=(items, sum(sizes)))
    scores[:10, : sizes[0]] += shift
    frame = pd.DataFrame(scores, index=[f"g{row}" for row in range(items)]).add_prefix("list")
    return frame, pd.DataFrame(
        {"list": frame.columns, "arm": np.repeat([*"abc"][: len(sizes)], sizes)}
    )


def compared(frame, sheet, **keywords):
    return ranktool.groups(frame, best="high", attributes=sheet, known="arm", **keywords)


@pytest.mark.parametrize(
    ("labels", "ways"),
    [
        ([0, 0, 0, 1, 1, 1], 10),
        ([1, 0, 0, 1, 1], 10),
        ([0, 1, 2, 0, 1, 2], 15),
        ([0, 1, 2, 2], 6),
        ([*range(30), 0], 465),
    ],
)
def test_every_split_is_tried_once(labels, ways):
    splits = list(known._splits(np.array(labels)))
    parts = {frozenset(frozenset(np.flatnonzero(one == g)) for g in set(one)) for one in splits}
    assert len(splits) == len(parts) == known.count_splits(np.array(labels)) == ways
    assert splits[0].tolist() == labels


def test_without_moderation_the_statistic_is_that_of_the_analysis_of_variance(monkeypatch):
    monkeypatch.setattr(known, "_prior", lambda *arguments: (1.0, 0.0))
    scores, labels = np.random.default_rng(0).normal(size=(30, 50)), np.arange(30) % 3
    scores[:4, :20] = np.nan
    deviates = known._Scores(scores, 3).statistics(labels[None])[0]
    expected = f_oneway(*(scores[labels == g] for g in range(3)), nan_policy="omit").pvalue
    assert norm.sf(deviates).tolist() == pytest.approx(expected, abs=0.02)  # Paulson's error


@pytest.mark.parametrize("keywords", [{}, {"top": 60}])
@pytest.mark.parametrize("sizes", [(8, 8), (7, 6, 6)])
def test_the_planted_items_are_found(sizes, keywords):
    result = compared(*studies(sizes, shift=5), **keywords)
    found = result.tables["items"].query("q_value <= 0.05")
    assert result.summary["p_value"] == 0.001
    # The items that the planted ones pass are truly lower in that group.
    raised = found["item"][found.higher_in == "a"].str[1:].astype(int)
    assert (raised < 10).sum() >= 8
    assert (raised >= 10).sum() <= 2


def test_three_lists_a_group_cannot_show_a_difference_and_say_so():
    result = compared(*studies((3, 3), shift=8))
    assert result.summary["p_value"] == result.summary["smallest_p_value"] == 0.1
    assert result.tables["items"].q_value.min() == pytest.approx(0.1)
    assert "too small to show a difference" in result.finding


def test_lists_of_a_category_are_shuffled_together():
    frame, sheet = studies((8, 8))
    result = compared(frame, sheet.assign(lab=np.arange(16) // 4), category_column="lab")
    assert result.summary["smallest_p_value"] == pytest.approx(1 / 3)
    with pytest.raises(ranktool.InputError, match="has lists in the groups"):
        compared(frame, sheet.assign(lab=np.arange(16) % 2), category_column="lab")


def test_groups_that_differ_only_in_length_do_not_differ():
    frame, sheet = studies((10, 10), shift=0)
    lists = {
        name: frame[name].nlargest(20 if j < 10 else 120).index.tolist()
        for j, name in enumerate(frame)
    }
    result = ranktool.groups(lists, total=200, attributes=sheet, known="arm")
    assert result.summary["p_value"] > 0.05
    assert result.summary["items_differing"] == 0


def test_the_order_of_the_input_does_not_matter():
    frame, sheet = studies((8, 8), shift=1)
    turned = compared(frame.iloc[::-1, ::-1], sheet).tables["items"]
    pd.testing.assert_frame_equal(turned, compared(frame, sheet).tables["items"])


def test_cancers_and_neurological_diseases_differ(outside):
    sheet = pd.read_csv(outside / "diseases" / "attributes.tsv", sep="\t")
    chosen = sheet.list[sheet["class"].isin(["cancer", "neuro"])].tolist()
    path = outside / "diseases" / "scores.tsv.gz"
    result = ranktool.groups(path, columns=chosen, best="high", attributes=sheet, known="class")
    assert result.summary["p_value"] <= 0.02
    assert (result.tables["items"].q_value <= 0.1).sum() >= 500
