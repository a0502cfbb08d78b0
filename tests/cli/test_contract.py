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
PRINTING = [name for name, command in COMMANDS.items() if not command.options.default_out]
STORED = sorted((ROOT / "tests" / "manifests").glob("*/*.manifest.json"))


def header(text):
    return text.partition("\n")[0].replace("\t", " ") + " "


@every_command
def test_pipe_out_manifest_and_rerun(cli, tmp_path, command):
    arguments, columns, others = CASES[command]
    saved = cli(command, *arguments, "--out", tmp_path, "--quiet")
    assert (saved.returncode, saved.stdout, saved.stderr) == (0, "", "")
    written = contents(tmp_path)
    assert header(written[f"{command}.tsv"].decode()).startswith(columns + " ")
    assert f"{command}.html" in written or written[f"{command}.png"].startswith(b"\x89PNG")
    for name, expected in others.items():
        assert header(written[f"{command}_{name}.tsv"].decode()).startswith(expected + " ")

    manifest = json.loads(written.pop(f"{command}.manifest.json"), parse_constant=pytest.fail)
    jsonschema.validate(
        manifest, json.loads(files(ranktool).joinpath("manifest.schema.json").read_text())
    )
    hashes = {name: hashlib.sha256(each).hexdigest() for name, each in written.items()}
    assert {each["name"]: each["sha256"] for each in manifest["outputs"]} == hashes
    if command in PRINTING:
        piped = cli(command, *arguments)
        assert (piped.returncode, piped.stdout) == (0, written[f"{command}.tsv"].decode())
        assert piped.stderr.endswith(manifest["finding"] + "\n")
    keywords = inspect.signature(getattr(ranktool, command)).parameters.keys() - {"data"}
    assert manifest["options"].keys() - {"plot_format"} == keywords

    before = contents(tmp_path)
    checked = cli("rerun", tmp_path / f"{command}.manifest.json", "--check", "--quiet")
    assert (checked.returncode, checked.stderr) == (0, "")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("command", PRINTING)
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


@pytest.mark.parametrize("manifest", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_stored_manifests_still_open(cli, tmp_path, manifest):
    """They were saved by the release that brought their schema_version, and must never change."""
    done = cli("rerun", manifest, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "has changed" not in done.stderr
    stored, fresh = (json.loads(path.read_text()) for path in (manifest, tmp_path / manifest.name))
    assert stored["options"].items() <= fresh["options"].items()
    assert {output["name"] for output in stored["outputs"]} <= contents(tmp_path).keys()


@pytest.mark.parametrize("command", [*COMMANDS, "rerun"])
def test_help_shows_an_example(cli, command):
    done = cli(command, "--help")
    assert done.returncode == 0
    assert "Example: ranktool" in done.stdout
