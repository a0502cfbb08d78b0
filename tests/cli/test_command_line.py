"""The short help, repeated options, and what Windows needs."""

import subprocess
import sys

import pytest

from ranktool.cli.app import parse
from ranktool.cli.request import COMMAND_NAMES, option_groups
from ranktool.messages.spelling import for_the_shell, shell_word
from ranktool.options.declaration import declared_options
from tests.conftest import SAMPLES


@pytest.mark.parametrize("command", COMMAND_NAMES)
def test_the_short_help_fits_one_screen_and_names_every_option(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    with pytest.raises(SystemExit, match="0"):
        parse([command, "-h"])
    text = capsys.readouterr().out
    assert len(text.splitlines()) <= 45
    flags = {option.flag for group in option_groups(command) for option in declared_options(group)}
    assert flags <= set(text.split())


def test_wildcards_are_expanded_where_the_shell_left_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "b.rnk", "a.rnk", "[a].txt", "a.txt":
        (tmp_path / name).touch()
    assert parse(["sra", "*.rnk", "?.txt"]).files == ["a.rnk", "b.rnk", "a.txt"]
    assert parse(["sra", "[a].*", "none*", "-"]).files == ["[a].txt", "none*", "-"]


def test_an_option_that_takes_one_value_warns_of_a_second():
    with for_the_shell():
        request = parse(["rank", "data.tsv", "--mixing", "0.1", "--mixing", "0.9"])
    assert request.values["mixing"] == 0.9
    assert request.warnings == [
        "--mixing was given more than once. The last is used: --mixing 0.9."
    ]


@pytest.mark.parametrize(
    ("arguments", "warnings"),
    [
        ("--rule jump --rule fdr", 0),
        ("--best x=high --best y=low", 0),
        ("--best high --best low", 1),
        ("--seed 1 --seed 2 --top 3 --top 4", 2),
    ],
)
def test_only_values_that_replace_each_other_are_warned_of(arguments, warnings):
    assert len(parse(["changepoint", "lists.tsv", *arguments.split()]).warnings) == warnings


_WITHOUT_POSIX = """
import os, signal, sys
import filelock, loky  # they choose their code by the platform
for name in "fcntl", "resource", "termios", "pwd", "grp":
    sys.modules[name] = None
for name in "SIGHUP", "SIGXCPU", "SIGUSR1", "SIGUSR2", "SIGPIPE":
    delattr(signal, name)
for name in "fork", "killpg", "setsid", "set_blocking", "sched_getaffinity":
    vars(os).pop(name, None)
from ranktool.cli.main import main
main()
"""


def test_a_run_needs_none_of_the_names_that_windows_lacks(tmp_path):
    arguments = ["sra", SAMPLES / "bottles.csv", "--plot-format=none", "--out", tmp_path]
    subprocess.run([sys.executable, "-c", _WITHOUT_POSIX, *arguments], check=True)
    assert (tmp_path / "sra.manifest.json").exists()


@pytest.mark.parametrize(
    ("text", "word"),
    [("low", "low"), ("my score", '"my score"'), ("a,b", '"a,b"'), ("D:\\x.csv", "D:\\x.csv")],
)
def test_advice_is_quoted_for_windows_shells(text, word, monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    assert shell_word(text) == word


@pytest.mark.parametrize("arguments", [["--help"], ["sra", "--help"], ["rerun", "--help"]])
def test_the_help_shows_no_type_beside_a_switch(cli, arguments):
    done = cli(*arguments)
    assert (done.returncode, "--help" in done.stdout, "bool" in done.stdout) == (0, True, False)


def test_a_wrong_option_points_to_the_help(cli):
    assert "--help" in cli("sra", "--nonsense").stderr
