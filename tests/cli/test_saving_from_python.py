"""A result in Python has the figures and files of the command."""

import html
import json
import pickle

import pandas as pd
import pytest

import ranktool
from benchmarks.simulated import raw_data
from tests.conftest import SAMPLES

BOTTLES = SAMPLES / "bottles.csv"
LISTS = {"x": list("abcdef"), "y": list("bacdfe"), "z": list("abdcef")}


@pytest.mark.parametrize(("command", "data"), [("sra", BOTTLES), ("signal", SAMPLES / "teas.csv")])
def test_save_writes_what_the_command_does(cli, tmp_path, command, data):
    cli(command, data, "--out", tmp_path / "shell")
    result = pickle.loads(pickle.dumps(getattr(ranktool, command)(data)))
    *saved, manifest = result.save(tmp_path / "python")
    assert {*(path.name for path in saved), manifest.name} == {
        path.name for path in (tmp_path / "shell").iterdir()
    }
    assert all(path.read_bytes() == (tmp_path / "shell" / path.name).read_bytes() for path in saved)
    assert len(result.figures) == sum(path.suffix == ".png" for path in saved)
    assert ranktool.rerun(manifest, check=True, quiet=True).matches


def test_the_input_is_found_after_a_change_of_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    result = ranktool.sra("bottles.csv")
    monkeypatch.chdir(tmp_path)
    manifest = result.save("out", plot_format="none")[-1]
    assert ranktool.rerun(manifest, check=True, quiet=True).matches


def test_objects_in_memory_are_named_and_not_rerun(tmp_path):
    data, outcome = raw_data(0)
    made = ranktool.rank(data, outcome=outcome, ranker=lambda x, y: abs(y @ x))
    manifest = pickle.loads(pickle.dumps(made)).save(tmp_path, plot_format="none")[-1]
    assert json.loads(manifest.read_text())["in_memory"] == ["data", "outcome", "ranker"]
    with pytest.raises(ranktool.InputError, match="cannot be repeated"):
        ranktool.rerun(manifest)


def test_diff_does_not_take_data_in_memory_for_unchanged(tmp_path):
    for name, step in ("old", 1), ("new", -1):
        lists = {key: order[::step] for key, order in LISTS.items()}
        ranktool.aggregate(lists).save(tmp_path / name, plot_format="none")
    assert ranktool.diff(tmp_path / "old", tmp_path / "new", top=2).summary["changed"]


def test_each_set_has_its_figure():
    table = pd.read_csv(BOTTLES, index_col=0)
    result = ranktool.compare({"am": table.iloc[:, :4], "pm": table.iloc[:, 4:8]}, each=True)
    assert list(result.figures) == ["am", "pm"]
    assert result.plot().get_suptitle().startswith("am")


def test_a_notebook_shows_a_report_as_its_page(no_pictures):
    report = ranktool.report(LISTS, permutations=19, jobs=1)
    framed = html.unescape(report._repr_html_().partition('srcdoc="')[2].partition('"')[0])
    assert framed.replace('<base href="about:srcdoc">', "") == report.html != framed
