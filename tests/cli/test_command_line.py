"""The short help, wildcards, and options that are given twice."""

import pytest

from ranktool.cli.app import parse
from ranktool.cli.request import COMMAND_NAMES, option_groups
from ranktool.messages.spelling import for_the_shell
from ranktool.options.declaration import declared_options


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
