import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

import ranktool
from benchmarks.games import ELO, games, held_out_loss, real_games, true_ratings
from ranktool.engine.ratings import information
from tests.conftest import SAMPLES

TEAS = SAMPLES / "teas.csv"


def played(seed=0, items=8, count=1500, **model):
    rng = np.random.default_rng(seed)
    strengths = rng.normal(0, 0.8, items)
    return games(rng, strengths, count, **model), true_ratings(strengths, model.get("taste", 0))


def table_of(*records):
    return pd.DataFrame(records, columns=["winner", "loser", "count"])


def by_item(result):
    return result.table.set_index("item").sort_index()


def test_the_plain_fit_is_a_logistic_regression_with_its_errors():
    frame, _ = played(home=0.4)
    sides = pd.get_dummies(frame.left).astype(float) - pd.get_dummies(frame.right)
    design = np.column_stack([sides.iloc[:, 1:], np.ones(len(frame))])
    oracle = LogisticRegression(C=1e9, fit_intercept=False, tol=1e-10, max_iter=1000)
    coefficients = oracle.fit(design, frame.winner == "left").coef_[0]
    chances = expit(design @ coefficients)
    covariance = np.linalg.inv(design.T @ (design * (chances * (1 - chances))[:, None]))
    centring = (np.eye(8) - 1 / 8)[:, 1:]
    result = ranktool.signal(frame, method="bradley-terry", order_effect=True)
    table = by_item(result)
    assert table.rating.tolist() == pytest.approx(
        1000 + ELO * centring @ coefficients[:-1], abs=0.05
    )
    errors = np.sqrt(np.diag(centring @ covariance[:-1, :-1] @ centring.T))
    assert table.rating_se.tolist() == pytest.approx(ELO * errors, rel=1e-3)
    assert result.summary["order_effect"] == pytest.approx(coefficients[-1], abs=1e-3)


def test_a_tie_is_half_a_win():
    frame = pd.DataFrame({"left": "a", "right": "b", "winner": ["left"] * 2 + ["tie"] * 2})
    result = ranktool.signal(frame, method="bradley-terry")
    assert result.tables["pairs"].values[:, :4].tolist() == [
        ["a", "b", pytest.approx(0.75, abs=1e-3), 4]
    ]


@given(st.integers(0, 10**6))
def test_order_sides_and_counts_change_nothing(seed):
    frame, _ = played(seed, items=4, count=30, ties=0.3)
    swapped = frame.rename(columns={"left": "right", "right": "left"})[::-1]
    swapped["winner"] = swapped.winner.map({"left": "right", "right": "left", "tie": "tie"})
    counted = frame.astype(str).value_counts().reset_index()
    expected = by_item(ranktool.signal(frame))
    for other in swapped, counted:
        pd.testing.assert_frame_equal(by_item(ranktool.signal(other)), expected, atol=1e-6)


def test_an_unbeaten_item_stays_finite_and_gains_with_its_wins():
    leads = [
        ranktool.signal(table_of(("a", "b", wins), ("b", "c", 5), ("c", "b", 5))).table.rating[0]
        for wins in (1, 10, 1000)
    ]
    assert 1000 < leads[0] < leads[1] < leads[2] < 2200
    plain = ranktool.signal(
        table_of(("a", "b", 3), ("b", "c", 5), ("c", "b", 5)), method="bradley-terry"
    )
    assert "never lost" in plain.warnings[0]


def test_what_the_ratings_hide_is_said():
    apart = ranktool.signal(table_of(("a", "b", 30), ("b", "e", 1), ("c", "d", 2)))
    assert "No chain of games links 2 items ('c', 'd')" in apart.warnings[0]
    assert not apart.summary["clear_lead"]
    circle = [
        (a, b, count) for a, b in ("ab", "bc", "ca") for a, b, count in ((a, b, 40), (b, a, 10))
    ]
    assert sorted(ranktool.signal(table_of(*circle)).summary["cycle"]) == list("abc")
    assert not ranktool.signal(table_of(("a", "b", 3), ("b", "c", 3), ("c", "a", 3))).summary[
        "cycle"
    ]
    frame, _ = played(home=0.5, voters=20)
    frame.loc[:700, "voter"] = 3
    said = " ".join(ranktool.signal(frame).warnings)
    assert "One 'voter' ('3') supplies" in said
    assert ranktool.signal(played(voters=20)[0]).warnings == ()


def test_a_clear_advantage_is_fitted_and_the_stronger_item_leads():
    rng, strengths = np.random.default_rng(0), np.array([0.3, 0, -0.3, -0.3])
    frame = games(rng, strengths, 30_000, home=1.0)
    frame = frame[(frame.right != "item1") | (rng.random(len(frame)) < 0.1)]  # mostly first
    result = ranktool.bootstrap(frame, resamples=50)
    assert result.summary["best"] == "item0"
    assert result.summary["order_effect"] == pytest.approx(1, abs=0.06)
    assert "The ratings allow for the sides: the side in column 'left'" in result.finding
    assert ranktool.aggregate(frame).summary["best"] == "item0"
    assert ranktool.inspect(frame).table.item[0] == "item0"
    refused = ranktool.signal(frame, order_effect=False)
    assert (refused.summary["best"], refused.warnings) == ("item1", ())
    plain = ranktool.signal(frame, method="bradley-terry")
    assert plain.summary["order_effect"] is None
    assert "The ratings do not allow for the sides" in plain.warnings[0]
    assert ranktool.signal(played()[0]).summary["order_effect"] is None


def test_the_order_of_writing_is_no_advantage():
    rows = [
        ("baseline", f"model{number}", side, count)
        for number in range(20)
        for side, count in (("left", 90), ("right", 10))
    ]
    counted = pd.DataFrame(rows, columns=["left", "right", "winner", "count"])
    against_one = ranktool.signal(counted, pair_columns="left,right")
    assert (against_one.summary["order_effect"], against_one.summary["best"]) == (None, "baseline")
    frame = played()[0].astype(str)
    won = frame.winner == "left"
    winner_first = frame.assign(
        left=frame.left.where(won, frame.right), right=frame.right.where(won, frame.left)
    ).assign(winner="left")
    pd.testing.assert_frame_equal(
        by_item(ranktool.signal(winner_first)), by_item(ranktool.signal(frame)), atol=1e-6
    )


def test_groups_that_differ_only_in_who_plays_at_home_do_not_differ():
    rng = np.random.default_rng(0)
    frame = games(rng, np.zeros(4), 8000, home=1.0)
    frame["half"] = np.where(frame.left.cat.codes < frame.right.cat.codes, "early", "late")
    assert ranktool.groups(frame, known="half", order_effect=False).summary["significant"]
    assert not ranktool.groups(frame, known="half").summary["significant"]


@pytest.mark.parametrize("command", [ranktool.aggregate, ranktool.inspect])
def test_an_item_with_one_game_does_not_lead(command):
    records = [("a", "b", 80), ("b", "a", 20), ("b", "c", 80), ("c", "b", 20), ("lucky", "c", 1)]
    assert command(table_of(*records)).table.item[0] == "a"


def test_the_export_of_a_consensus_of_pairs_falls_with_the_ratings(cli):
    lines = cli("aggregate", TEAS, "--export", "rnk").stdout.splitlines()
    exported = {item: float(score) for item, score in (line.split("\t") for line in lines)}
    table = ranktool.signal(TEAS).table
    assert exported == pytest.approx(dict(zip(table.item, table.signal, strict=True)))


@pytest.mark.parametrize("voters", [2, 5])
def test_the_tastes_of_a_few_judges_are_no_differences(voters):
    frames = [
        games(np.random.default_rng(seed), np.zeros(6), 2000, voters=voters, taste=1.0).rename(
            columns={"voter": "judge"}
        )
        for seed in range(30)
    ]
    alarms = sum(ranktool.contrast(frame).summary["pairs_differing"] > 0 for frame in frames)
    assert alarms <= 5  # at a rate of 5%, more have a chance of 0.003
    for options in {}, {"category_column": "judge"}:
        assert ranktool.contrast(frames[0], independent=True, **options).summary["pairs_differing"]


def test_sparse_algebra_gives_the_dense_answer(monkeypatch):
    frame, _ = played(items=150, count=1500, ties=0.3, home=0.3)
    dense = by_item(ranktool.signal(frame, order_effect=True))
    monkeypatch.setattr(information, "MOST_INVERTED", 10)
    sparse = by_item(ranktool.signal(frame, order_effect=True))
    assert sparse.rating.tolist() == pytest.approx(dense.rating.tolist(), abs=0.2)
    assert sparse.rating_se.tolist() == pytest.approx(dense.rating_se.tolist(), rel=0.05)


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ({"ties": 0.4}, {}),
        ({"ties": 0.3, "voters": 30, "taste": 0.7}, {"category_column": "voter"}),
    ],
)
def test_intervals_cover_the_truth(model, options):
    covered = []
    for seed in range(40):
        frame, truth = played(seed, items=10, **model)
        table = by_item(ranktool.bootstrap(frame, resamples=20, **options))
        covered.append(truth[table.index].between(table.rating_lower, table.rating_upper).mean())
    assert np.mean(covered) == pytest.approx(0.95, abs=0.033)  # three standard errors


def test_contrast_tells_apart_items_that_never_met():
    chain = [("a", "b", 80), ("b", "a", 20), ("b", "c", 80), ("c", "b", 20)]
    row = ranktool.contrast(table_of(*chain)).table.set_index(["item_a", "item_b"]).loc["a", "c"]
    assert (row.wins, row.losses, row.better) == (0, 0, "a")


def test_sets_and_known_groups_of_games():
    rng, strengths = np.random.default_rng(0), np.linspace(1, -1, 12)
    other = strengths + 2.5 * (np.arange(12) == 9)
    frame = pd.concat(
        [games(rng, strengths, 3000).assign(task="x"), games(rng, other, 3000).assign(task="y")]
    )
    sets = ranktool.signal(frame, by="task").summary["sets"]
    assert {name: one["best"] for name, one in sets.items()} == {"x": "item0", "y": "item9"}
    known = ranktool.groups(frame, known="task")
    assert known.summary["p_value"] == 0.001
    assert known.tables["items"].loc[0, ["item", "higher_in"]].tolist() == ["item9", "y"]


@pytest.mark.parametrize(
    "command", ["sra", "null", "changepoint", "overlap", "compare", "impute", "groups"]
)
def test_commands_for_lists_refuse_and_name_signal(cli, command):
    done = cli(command, TEAS)
    assert done.returncode == 2
    assert "'ranktool signal'" in done.stderr


@pytest.mark.parametrize(
    "command", ["signal", "bootstrap", "contrast", "aggregate", "inspect", "report"]
)
def test_results_are_saved_and_can_be_made_again(cli, tmp_path, command):
    done = cli(command, TEAS, "--category-column", "taster", "--out", tmp_path)
    assert done.returncode == 0
    assert "'Darjeeling'" in done.stderr
    assert cli("rerun", tmp_path / f"{command}.manifest.json", "--check").returncode == 0


def test_the_real_games_beside_the_peers(outside):
    for name, table, sides, scores in real_games(outside):
        folder = outside / "pairs" / name
        reference = pd.read_csv(folder / "reference.tsv", sep="\t", index_col=0).evalica
        plain = by_item(ranktool.signal(folder / "battles.csv", method="bradley-terry"))
        assert ((plain.rating - 1000) / ELO - reference).abs().max() < 0.02
        peers = pd.read_csv(folder / "heldout.tsv", sep="\t", index_col=0).log_loss
        assert held_out_loss(table, sides, scores) <= peers["evalica"]
    assert held_out_loss(table, sides, scores, order_effect=True) <= 0.546


def test_simultaneous_ranks_part_two_tiers_and_leave_each_open():
    level = [(a, b, 50) for a, b in ("ab", "ba", "cd", "dc")]
    tiers = [game for a in "ab" for b in "cd" for game in ((a, b, 90), (b, a, 10))]
    table = by_item(ranktool.bootstrap(table_of(*level, *tiers), simultaneous=True, top_k=1))
    assert (table.rank_lower.tolist(), table.rank_upper.tolist()) == ([1, 1, 3, 3], [2, 2, 4, 4])
    assert table.may_be_top.tolist() == [True, True, False, False]


@pytest.mark.parametrize("command", ["report", "signal", "bootstrap", "contrast"])
def test_results_on_pairs_have_figures(command):
    assert getattr(ranktool, command)(TEAS).plot().axes
