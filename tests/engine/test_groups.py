import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from scipy.stats import multivariate_normal

import ranktool
from benchmarks.camps import camps
from benchmarks.speed.groups import with_total
from ranktool import InputError, Rankings
from ranktool.engine.groups.lists import Lists, orders_of, places_of
from ranktool.engine.groups.mixture import log_bayes_factor
from tests.strategies import rankings, reordered


def labels(result, data):
    return result.table.set_index("list").group[list(data.lists)].to_numpy() - 1


@pytest.mark.parametrize(
    "keys", [(0, 1, 2, 3), (0, 1, 1, 1, 1), (0, 0, 1, 1, 1), (0, 1, 1, 1, 2), (0, 0, 1, 1, 2)]
)
def test_the_likelihood_is_the_simulated_chance_of_the_order(keys):
    keys, means = np.array(keys, float), np.linspace(0.7, -0.7, len(keys))
    scores = np.random.default_rng(0).normal(means, 0.9, (50_000, len(keys)))
    above, below = np.nonzero(keys[:, None] < keys)
    chance = (scores[:, above] > scores[:, below]).all(axis=1).mean()
    lists = Lists(Rankings.from_keys(keys[:, None]), np.ones(1))
    nodes = np.append(means, 0)[lists.item_of], np.full(len(lists.item_of), 0.81)
    for _ in range(10):
        found = orders_of(lists.graph, lists.messages, *nodes).log_chance
    assert np.exp(found[0]) == pytest.approx(chance, rel=0.05)


def test_a_row_that_stands_for_many_items_gives_their_chance():
    top_two = Rankings.from_keys(np.array([[0.0], [1]]), total=1000)
    assert Lists(top_two, np.ones(1)).at_random.log_chance[0] == pytest.approx(
        -np.log(1000 * 999), abs=0.1
    )


@pytest.mark.parametrize(
    "design",
    [
        {"sizes": [9, 5]},
        {"sizes": [9, 5], "noise": 0},
        {"sizes": [9, 5], "shared": 0.7},
        {"sizes": [7, 5, 3], "random": 2},
        {"sizes": [9, 5], "items": 300, "top": 25},
        {"sizes": [12, 8], "missing": 0.4, "levels": 5},
    ],
    ids=str,
)
def test_camps_are_found_and_numbered_by_size(design):
    data, truth = camps(0, **design)
    result = ranktool.groups(data)
    assert (labels(result, data) == truth)[truth >= 0].all()
    assert result.summary["unexplained_lists"] == design.get("random", 0)
    assert result.summary["near_copies"] == []
    assert not any("upside down" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    "design",
    [
        {"sizes": [14]},
        {"sizes": [14], "noise": 0.03},
        {"sizes": [10], "random": 4},
        {"sizes": [12], "noise": [0.3, 1, 3]},
        {"sizes": [9], "items": 400, "top": [4, 16, 200], "sparse": True, "noise": 0.3},
        {"sizes": [6], "items": 1000, "top": 15, "random": 5, "noise": 0.4},
        {"sizes": [2000], "items": 5, "top": [1, 2, 5], "noise": 1.5},
    ],
    ids=str,
)
def test_one_camp_is_one_group(design):
    result = ranktool.groups(camps(0, **design)[0])
    assert result.summary["groups"] == 1
    assert "form one group" in result.finding
    assert (result.table.probability == 1).all()
    assert result.tables["items"].empty
    assert result.summary["near_copies"] == []


@pytest.mark.parametrize("copy_noise", [0, 0.25])
def test_copies_are_named_and_make_no_camp(copy_noise):
    data, _ = camps(0, [5], items=100, noise=1.2, copies=[0, 0], copy_noise=copy_noise)
    summary = ranktool.groups(data).summary
    assert (summary["groups"], summary["near_copies"]) == (1, [["list1", "list6", "list7"]])


def test_one_group_has_the_signal_of_signal():
    data, _ = camps(0, [8], items=12)
    ours, expected = ranktool.groups(data).tables["signal"], ranktool.signal(data).table
    pd.testing.assert_frame_equal(ours[expected.columns], expected, atol=1e-3)


def test_the_dividing_items_are_those_that_were_moved():
    rng = np.random.default_rng(0)
    scores = np.linspace(-2, 2, 20)[:, None] + rng.normal(0, 0.4, (20, 14))
    scores[[1, 18], 9:] = scores[[18, 1], 9:]
    result = ranktool.groups(Rankings.from_keys(-scores))
    first = result.tables["items"].head(2).set_index("item").higher_in
    assert first.to_dict() == {"item19": 1, "item2": 2}
    assert "'item19' higher" in result.finding


def test_the_apa_ballots_split_into_research_and_clinic(outside):
    result = ranktool.groups(outside / "known/groups/apa.tsv", transpose=True, missing="below")
    leaders = result.tables["signal"].query("rank <= 2").groupby("group").item.agg(frozenset)
    assert set(leaders) == {frozenset("AC"), frozenset("DE")}


@settings(max_examples=15)
@given(rankings(items=(3, 8), lists=(6, 9), unseen=(0, 2)))
def test_any_lists_give_one_answer_in_any_order(data):
    if (places_of(data) > 1).sum() < 6:
        return
    first, second = (ranktool.groups(one, groups=2) for one in (data, reordered(data)))
    assert first.table.equals(second.table)
    assert first.tables["signal"].equals(second.tables["signal"])
    assert first.table.probability.between(0.5, 1).all()


@pytest.mark.parametrize(
    ("design", "note"),
    [
        ({"sizes": [90, 60], "items": 20}, "lists drawn at random"),
        ({"sizes": [5, 3], "items": 600}, "% of the items"),
        ({"sizes": [5, 3], "items": 2000, "top": 60}, "places of each list"),
    ],
)
def test_a_search_of_part_of_the_data_places_every_list(monkeypatch, design, note):
    monkeypatch.setattr("ranktool.engine.groups.excerpt._MOST_CELLS", 1200)
    data, truth = camps(0, **{"noise": 0.5} | design)
    result = ranktool.groups(data)
    assert (labels(result, data) == truth).all()
    assert note in result.notes[-1]


def test_a_larger_total_leaves_the_groups_as_they_are():
    data, _ = camps(0, [5, 4], items=200, top=15, noise=0.4)
    first, second = (ranktool.groups(with_total(data, total)) for total in (10**4, 10**8))
    assert first.summary["sizes"] == second.summary["sizes"] == [5, 4]


def test_a_number_of_groups_against_the_evidence_is_given_with_a_warning():
    forced = ranktool.groups(camps(0, [12])[0], groups=2)
    assert (forced.summary["groups"], forced.summary["groups_supported"]) == (2, 1)
    assert "supports 1 group," in forced.warnings[0]
    merged = ranktool.groups(camps(0, [9, 5])[0], groups=1)
    assert (merged.summary["groups"], merged.summary["groups_supported"]) == (1, 2)


def test_reversed_and_random_lists_are_called_so():
    assert "upside down" in ranktool.groups(camps(0, [8, 3], opposed=True)[0]).warnings[0]
    assert "no sign of a consensus" in ranktool.groups(camps(0, [1], random=9)[0]).warnings[0]


def test_too_little_is_refused_with_what_is_needed():
    with pytest.raises(InputError, match="5 lists, and at least 6"):
        ranktool.groups(camps(0, [5])[0])
    with pytest.raises(InputError, match="groups=3 needs at least 6 lists"):
        ranktool.groups(camps(0, [5])[0], groups=3)
    for design in {"items": 2}, {"items": 5, "top": 1}:
        with pytest.raises(InputError, match="at least 2 items out of at least 3"):
            ranktool.groups(camps(0, [30], noise=3, **design)[0])


def test_the_evidence_of_correlated_signals_is_the_gaussian_integral():
    precision, shift = np.array([[2.0], [0.5], [4]]), np.array([[1.0], [-0.3], [2.5]])

    def integral(rho):
        covariance = rho + (1 - rho) * np.eye(3) + np.diag(1 / precision[:, 0])
        return multivariate_normal(cov=covariance).pdf((shift / precision)[:, 0])

    expected = np.log(np.mean([integral(rho) for rho in (0, 0.4, 0.7)]) / integral(1))
    assert log_bayes_factor(np.ones(1), precision, shift, against=1) == pytest.approx(expected)
