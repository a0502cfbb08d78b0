import numpy as np
import pytest

import ranktool
from ranktool.commands.aggregate.methods import METHODS
from tests.cli.cases import BOTTLES, TRIALS

RUNS = [["aggregate", BOTTLES, "--method", method] for method in METHODS]
RUNS += [["signal", BOTTLES], ["bootstrap", BOTTLES]]
RUNS += [["impute", *TRIALS, "--imputations", 2, "--resamples", 5]]


@pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run[0]} {run[-1]}"[:25])
def test_higher_is_better_whatever_the_method(cli, run):
    table = cli(*run).table
    rows = [line.split("\t") for line in cli(*run, "--export", "rnk").stdout.splitlines()]
    assert [item for item, _ in rows] == table["item"].tolist()
    steps = np.diff([float(score) for _, score in rows])
    assert np.sign(steps).tolist() == (-np.sign(np.diff(table["rank"]))).tolist()


def test_the_file_is_saved_beside_the_table_and_reads_back(cli, tmp_path):
    flags = ["--out", tmp_path, "--plot-format", "none"]
    assert cli("signal", BOTTLES, "--export", "trec", *flags).returncode == 0
    first = (tmp_path / "signal.run").read_text().splitlines()[0].split(" ")
    assert first[:4] + first[5:] == ["1", "Q0", "F", "1", "ranktool-signal"]
    assert cli("rerun", tmp_path / "signal.manifest.json", "--check").returncode == 0


def test_p_values_too_small_for_a_double_keep_their_order():
    lists = {f"list{j}": [f"g{row}" for row in range(50)] for j in range(600)}
    text = ranktool.aggregate(lists, method="rra", independent=True, export="rnk").exported[
        "aggregate.rnk"
    ]
    assert (np.diff([float(line.split("\t")[1]) for line in text.splitlines()[:10]]) < 0).all()


def test_what_a_format_cannot_hold_is_refused(cli):
    with pytest.raises(ranktool.InputError, match="cannot hold the name 'a b'"):
        ranktool.aggregate({"x": ["a b", "c"], "y": ["c", "a b"]}, export="trec")
    done = cli("aggregate", BOTTLES, BOTTLES, "--each", "--export", "rnk")
    assert (done.returncode, done.stdout) == (2, "")
