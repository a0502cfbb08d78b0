"""What every command promises."""

import hashlib
import inspect
import json
from importlib.resources import files

import jsonschema
import pytest

import ranktool
from ranktool.commands.catalogue import COMMANDS
from ranktool.replicates.local import LocalPool
from tests.cli.cases import CASES, RESAMPLING
from tests.cli.conftest import contents, tables
from tests.conftest import ROOT

every_command = pytest.mark.parametrize("command", COMMANDS)


def header(text):
    return text.partition("\n")[0].replace("\t", " ") + " "


@every_command
def test_pipe_out_manifest_and_rerun(cli, tmp_path, command):
    arguments, columns, others = CASES[command]
    piped = cli(command, *arguments)
    assert piped.returncode == 0
    assert header(piped.stdout).startswith(columns + " ")
    assert piped.stderr.endswith(".\n")

    saved = cli(command, *arguments, "--out", tmp_path, "--quiet")
    assert (saved.returncode, saved.stdout, saved.stderr) == (0, "", "")
    written = contents(tmp_path)
    assert written[f"{command}.tsv"].decode() == piped.stdout
    assert written[f"{command}.png"].startswith(b"\x89PNG")
    for name, expected in others.items():
        assert header(written[f"{command}_{name}.tsv"].decode()).startswith(expected + " ")

    manifest = json.loads(written.pop(f"{command}.manifest.json"), parse_constant=pytest.fail)
    jsonschema.validate(
        manifest, json.loads(files(ranktool).joinpath("manifest.schema.json").read_text())
    )
    hashes = {name: hashlib.sha256(each).hexdigest() for name, each in written.items()}
    assert {each["name"]: each["sha256"] for each in manifest["outputs"]} == hashes
    assert manifest["finding"] in piped.stderr
    keywords = inspect.signature(getattr(ranktool, command)).parameters.keys() - {"data"}
    assert manifest["options"].keys() - {"plot_format"} == keywords

    before = contents(tmp_path)
    checked = cli("rerun", tmp_path / f"{command}.manifest.json", "--check", "--quiet")
    assert (checked.returncode, checked.stderr) == (0, "")
    assert contents(tmp_path) == before


@every_command
def test_a_terminal_gets_a_short_table(cli, monkeypatch, command):
    monkeypatch.setattr("ranktool.write.console._is_terminal", lambda stream: True)
    monkeypatch.setenv("COLUMNS", "200")
    shown = cli(command, *CASES[command][0]).stdout
    assert "\t" not in shown
    assert shown.split()[:2] == CASES[command][1].split()[:2]
    assert len(shown.splitlines()) <= 18


@pytest.mark.parametrize("command", RESAMPLING)
def test_the_same_bytes_whatever_the_jobs(cli, monkeypatch, tmp_path, command):
    bundles, submit = [], LocalPool.submit
    monkeypatch.setattr(LocalPool, "submit", lambda *args: bundles.append(1) or submit(*args))
    arguments = [command, *CASES[command][0], "--plot-format", "none", "--out"]
    monkeypatch.setattr("ranktool.replicates.replicator.WORTH_WORKERS", 0)
    cli(*arguments, tmp_path / "one", "--jobs", 1)
    bundles.clear()
    cli(*arguments, tmp_path / "two", "--jobs", 2)
    assert bundles
    assert tables(tmp_path / "one") == tables(tmp_path / "two") != {}
    cli(*arguments, tmp_path / "other", "--jobs", 1, "--seed", 1)
    assert tables(tmp_path / "other") != tables(tmp_path / "one") or command == "changepoint"


@every_command
def test_stored_manifests_still_open(cli, tmp_path, command):
    """They were saved by the release that brought their schema_version, and must never change."""
    for version in sorted((ROOT / "tests" / "manifests").iterdir()):
        manifest = version / f"{command}.manifest.json"
        done = cli("rerun", manifest, "--out", tmp_path / version.name)
        assert done.returncode == 0, done.stderr
        assert "has changed" not in done.stderr
        stored, fresh = (
            json.loads(each.read_text())
            for each in (manifest, tmp_path / version.name / manifest.name)
        )
        assert stored["options"].items() <= fresh["options"].items()
        assert {each["name"] for each in stored["outputs"]} <= contents(
            tmp_path / version.name
        ).keys()


@pytest.mark.parametrize("command", [*COMMANDS, "rerun"])
def test_help_shows_an_example(cli, command):
    done = cli(command, "--help")
    assert done.returncode == 0
    assert "Example: ranktool" in done.stdout
