"""What each release offered must stay. The JSON files record it, and must never change."""

import inspect
import json
from pathlib import Path

import pytest
import typer

import ranktool
from ranktool.cli.app import build_app, in_help_order, option_groups
from tests.conftest import ROOT, SAMPLES

RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*.json"))]
COMMANDS = list(RELEASES[-1]["commands"])
RUNS = [run for release in RELEASES for run in release["runs"]]


def released_options(command, *faces):
    """Each option's name and record, in every release. Some are recorded as `command.name`."""
    return [
        (key.rpartition(".")[2], release["options"][key])
        for release in RELEASES
        for face in faces
        for key in release["commands"].get(command, {}).get(face, "").split()
    ]


def as_json(value):
    return json.loads(json.dumps(value))


def test_public_names():
    names = {name for release in RELEASES for name in release["names"]}
    assert names <= set(ranktool.__all__)
    assert all(hasattr(ranktool, name) for name in names)
    assert issubclass(ranktool.InputError, ranktool.RanktoolError)
    assert issubclass(ranktool.InputError, ValueError)
    assert issubclass(ranktool.RanktoolWarning, UserWarning)


@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "rerun"])
def test_keywords_and_their_defaults(command):
    parameters = inspect.signature(getattr(ranktool, command)).parameters
    for name, released in released_options(command, "keywords"):
        assert as_json(parameters[name].default) == released["default"], name


@pytest.mark.parametrize("release", RELEASES)
def test_keywords_of_read_rankings(release):
    defaults = {
        name: release["options"][name]["default"] for name in release["read_rankings"].split()
    }
    lists = ranktool.read_rankings(SAMPLES / "bottles.csv", **defaults)
    assert isinstance(lists, ranktool.Rankings)
    assert (len(lists.items), len(lists.lists), lists.total) == (11, 24, 11)
    assert lists.first.shape == lists.last.shape == (11, 24)


def test_keywords_and_result_of_rerun(cli, tmp_path):
    cli("sra", SAMPLES / "bottles.csv", "--out", tmp_path, "--plot-format", "none")
    defaults = {name: each["default"] for name, each in released_options("rerun", "keywords")}
    found = ranktool.rerun(tmp_path / "sra.manifest.json", **defaults | {"check": True})
    assert (found.ran, found.matches) == (True, True)
    assert (found.changes, found.altered, found.differing) == ((), (), ())


def test_attributes_of_a_result():
    result = ranktool.sra(SAMPLES / "bottles.csv")
    assert isinstance(result, ranktool.Result)
    assert list(result.table["depth"]) == list(range(1, 12))
    assert len(result.tables["items"]) == result.summary["items"] == 11
    assert isinstance(result.finding, str)
    assert (type(result.notes), type(result.warnings)) == (tuple, tuple)


@pytest.mark.parametrize("command", COMMANDS)
def test_flags_choices_and_bounds(command):
    parsed = typer.main.get_command(build_app([command])).commands[command].params
    flags = {each.name: {*each.opts, *each.secondary_opts} for each in parsed}
    declared = {each.name: each for each in in_help_order(option_groups(command))}
    for name, released in released_options(command, "keywords", "shell_only"):
        assert set(released["flags"]) <= flags[name]
        assert as_json(declared[name].default) == released["default"], name
        if declared[name].choices:
            assert released.get("choices"), f"{name} took any value"
            assert set(released["choices"]) <= set(declared[name].choices)
        assert declared[name].bounds.items() <= released.get("bounds", {}).items(), name


@pytest.mark.parametrize("arguments", dict.fromkeys(run["arguments"] for run in RUNS))
def test_files_columns_and_summaries(cli, tmp_path, monkeypatch, no_pictures, arguments):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *args, **keywords: None)
    done = cli(*arguments.split(), "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    manifest = json.loads((tmp_path / f"{arguments.split()[0]}.manifest.json").read_text())
    for run in (run for run in RUNS if run["arguments"] == arguments):
        for name, columns in run["tables"].items():
            found = (tmp_path / name).read_text().partition("\n")[0].split("\t")
            assert found[: len(columns.split())] == columns.split()
        assert set(run["plots"].split()) <= {path.name for path in tmp_path.iterdir()}
        assert set(run["summary"].split()) <= manifest["summary"].keys()
        for first_input in manifest["inputs"][:1]:
            assert set(run["read"].split()) <= first_input["read"].keys()
