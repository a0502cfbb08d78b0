"""What every command promises."""

import hashlib
import inspect
import json
import re
from importlib.resources import files

import jsonschema
import pytest

import ranktool
from ranktool.cli.request import option_groups
from ranktool.commands.catalogue import COMMANDS
from tests.cli.cases import CASES
from tests.cli.conftest import contents

every_command = pytest.mark.parametrize("command", COMMANDS)
PRINTING = [name for name, command in COMMANDS.items() if not command.options.default_out]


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
    keywords = inspect.signature(getattr(ranktool, command)).parameters.keys()
    assert manifest["options"].keys() - {"plot_format"} == keywords - {"data", "old", "new"}

    before = contents(tmp_path)
    checked = cli("rerun", tmp_path / f"{command}.manifest.json", "--check", "--quiet")
    assert (checked.returncode, checked.stderr) == (0, "")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("command", [name for name in PRINTING if name != "diff"])  # no rows
def test_a_terminal_gets_a_short_table(cli, monkeypatch, command):
    monkeypatch.setattr("ranktool.write.console._is_terminal", lambda stream: True)
    monkeypatch.setenv("COLUMNS", "200")
    shown = cli(command, *CASES[command][0]).stdout
    monkeypatch.undo()
    table = cli(command, *CASES[command][0]).table
    heading, _, *rows = shown.splitlines()
    assert "\t" not in shown
    assert heading.split()[:2] == list(table.columns[:2])
    assert [row.split()[0] for row in rows[:15]] == [str(cell) for cell in table.iloc[:15, 0]]
    assert (f"{len(table) - 15:,} more row" in rows[-1]) == (len(table) > 15)


@pytest.mark.parametrize("command", [*COMMANDS, "rerun"])
def test_help_is_reflowed_and_shows_an_example(cli, monkeypatch, command):
    monkeypatch.setattr("typer.rich_utils.MAX_WIDTH", 1000)
    monkeypatch.setenv("COLUMNS", "1000")
    done, options = cli(command, "--help"), option_groups(command)[0]
    assert done.returncode == 0
    assert f"Example: ranktool {command}" in done.stdout
    assert not re.search(r"--(?!help)\S+ +(-\w +)?<(bool|str|int|float|list.*)>", done.stdout)
    for paragraph in inspect.getdoc(options).split("\n\n"):
        assert " ".join(paragraph.split()) in done.stdout
