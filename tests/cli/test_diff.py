"""What changed between two saved results."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

from tests.cli.cases import BOTTLES, CASES
from tests.conftest import ROOT

SAVED_BY_0_2_0 = ROOT / "tests" / "saved" / "0.2.0"
HEADER = "item\tchange\trank_old\trank_new\n"


@pytest.fixture
def save(cli, tmp_path):
    def run(name, command, data, *options):
        if isinstance(data, pd.DataFrame):
            data.to_csv(tmp_path / f"{name}.csv")
            data, options = tmp_path / f"{name}.csv", (*options, "--best", "high")
        done = cli(command, data, *options, "--out", tmp_path / name, "--plot-format", "none")
        assert done.returncode == 0, done.stderr
        return tmp_path / name

    return run


def scores(seed=0, items=40, lists=8, noise=0.3):
    """Item 0 is best, and each further one lies a unit lower."""
    values = np.random.default_rng(seed).normal(-np.arange(items)[:, None], noise, (items, lists))
    index = pd.Index([f"g{i}" for i in range(items)], name="item")
    return pd.DataFrame(values, index).add_prefix("list")


def changes(done):
    return dict(zip(done.table["item"], done.table["change"], strict=True))


@pytest.mark.parametrize("command", ["signal", "bootstrap", "aggregate"])
def test_it_names_the_items_that_were_moved_and_no_others(cli, save, command):
    old, new = scores(), scores()
    new.loc["g30"] += 15.5  # to rank 16, which pushes the 20th out
    new.loc["g12"] += 10.5  # to rank 3
    new.loc["g2"] -= 7.3
    done = cli("diff", save("old", command, old), save("new", command, new))
    assert done.returncode == 1
    assert changes(done) == {"g30": "entered", "g19": "left", "g12": "rose", "g2": "fell"}
    assert done.table.set_index("item").loc["g30"].tolist() == ["entered", 31, 16]
    assert done.stderr.startswith(f"The result of {command} has changed.\n")
    assert "1 input added" in done.stderr


def test_it_names_exactly_the_genes_that_crossed_the_rate(cli, save, outside):
    first, *others = sorted(outside.glob("de_GSE*.rnk"))
    old = save("old", "aggregate", first, others[0], "--method", "rra")
    new = save("new", "aggregate", first, *others, "--method", "rra")
    before, after = (
        set(pd.read_csv(folder / "aggregate.tsv", sep="\t").query("q_value <= 0.05")["item"])
        for folder in (old, new)
    )
    assert after - before
    expected = dict.fromkeys(after - before, "entered") | dict.fromkeys(before - after, "left")
    assert changes(cli("diff", old, new)) == expected


@pytest.mark.parametrize("command", ["bootstrap", "null", "impute", "rank"])
def test_another_seed_is_no_news(cli, save, command):
    old, new = (save(str(seed), command, *CASES[command][0], "--seed", seed) for seed in (1, 2))
    done = cli("diff", old, new, "--quiet")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    done = cli("diff", old, new)
    assert (done.returncode, done.stdout) == (0, HEADER)
    assert "--seed was 1, and is now 2." in done.stderr


def test_fresh_noise_moves_no_item_beyond_its_interval(cli, save):
    old, new = (save(str(seed), "bootstrap", scores(seed, 15, noise=3)) for seed in (1, 2))
    ranks = [pd.read_csv(one / "bootstrap.tsv", sep="\t")["item"].tolist() for one in (old, new)]
    assert ranks[0] != ranks[1]
    assert changes(cli("diff", old, new)) == {}


def test_a_changed_verdict_is_news_even_when_quiet(cli, save):
    old = save("old", "null", scores(), "--permutations", 99)
    rotated = scores()
    rotated[:] = np.column_stack([np.roll(np.arange(40), 5 * j) for j in range(8)])
    new = save("new", "null", rotated, "--permutations", 99)
    done = cli("diff", old, new, "--quiet")
    assert done.returncode == 1
    assert "Was: agreement is strong. Now: no agreement beyond chance is shown.\n" in done.stderr


def test_sets_are_compared_one_by_one(cli, save):
    old = scores() + 19.5
    new = old.copy()
    new.loc["g25"] = -40
    both = "--direction", "both", "--top", 19
    done = cli("diff", *(save(n, "aggregate", s, *both) for n, s in [("a", old), ("b", new)]))
    moved = done.table.query("item == 'g25'")
    assert moved[["change", "rank_new", "set"]].to_numpy().tolist() == [["rose", 1, "down"]]
    assert "up" not in set(done.table["set"])
    refused = cli("diff", save("c", "aggregate", old), save("b", "aggregate", new, *both))
    assert (refused.returncode, "has sets" in refused.stderr) == (2, True)


def test_a_folder_of_a_release_shows_what_has_moved_since(cli, save):
    bottles = pd.read_csv(BOTTLES, index_col=0)
    new = save("new", "bootstrap", -bottles.rename(index={"F": "B", "B": "F"}))
    assert changes(cli("diff", SAVED_BY_0_2_0, new)) == {"B": "rose", "F": "fell"}


def test_it_needs_no_input_and_draws_the_moves(cli, save, tmp_path):
    old, new = save("old", "aggregate", scores()), save("new", "aggregate", -scores())
    for path in tmp_path.glob("*.csv"):
        path.unlink()
    assert cli("diff", old, new, "--top", 3, "--out", tmp_path / "news").returncode == 1
    assert (tmp_path / "news" / "diff.png").read_bytes().startswith(b"\x89PNG")
    summary = json.loads((tmp_path / "news" / "diff.manifest.json").read_text())["summary"]
    assert (summary["entered"], summary["left"]) == (3, 3)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda folder: (folder / "aggregate.tsv").write_text("item\n"), "damaged"),
        (lambda folder: (folder / "aggregate.tsv").unlink(), "cannot be read"),
        (lambda folder: (folder / "aggregate.manifest.json").write_text("{"), "not JSON"),
        (lambda folder: (folder / "aggregate.manifest.json").unlink(), "no manifest"),
        (shutil.rmtree, "new"),
    ],
)
def test_a_damaged_folder_is_an_error_and_no_news(cli, save, damage, cause):
    old, new = save("old", "aggregate", BOTTLES), save("new", "aggregate", BOTTLES)
    damage(new)
    done = cli("diff", old, new)
    assert (done.returncode, done.stdout, cause in done.stderr) == (2, "", True), done.stderr


def test_results_of_two_commands_are_refused(cli, save):
    done = cli("diff", save("old", "aggregate", BOTTLES), save("new", "sra", BOTTLES))
    assert (done.returncode, "same command" in done.stderr) == (2, True)
    done = cli("diff", SAVED_BY_0_2_0, SAVED_BY_0_2_0)
    assert (done.returncode, "Name one's manifest" in done.stderr) == (2, True)
