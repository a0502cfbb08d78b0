"""The quick way to read a command line agrees with typer, which is the oracle."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ranktool
from ranktool.cli.app import in_help_order, request_from_typer
from ranktool.cli.request import COMMAND_NAMES, option_groups
from ranktool.cli.shortcut import ordinary_request
from tests.cli.cases import CASES

ODD = [
    "",
    "-",
    "--",
    "-1",
    "1e3",
    "1.0",
    "007",
    " 3",
    "1_0",
    "nan",
    "a=b",
    "--top",
    "-q",
    "-qo",
    "é",
]
USUAL = {int: ["3", "20"], float: [".05", "2", "1e-2"], str: ["x", "a b"], bool: []}


def meaning(request):
    groups = option_groups(request.command)
    defaults = {option.name: option.default for option in in_help_order(groups)}
    given = {name: value for name, value in request.values.items() if value not in (None, [])}
    return request.command, request.files, defaults | given


@st.composite
def command_lines(draw):
    command = draw(st.sampled_from(COMMAND_NAMES))
    declared = in_help_order(option_groups(command))
    pieces = [["in.tsv"]] if option_groups(command)[0].argument else []
    for option in draw(st.lists(st.sampled_from(declared), max_size=3)):
        flags = st.sampled_from([*option.flags.split("/"), option.short or option.flag])
        for flag in draw(st.lists(flags, min_size=1, max_size=2)):
            value = draw(st.sampled_from(USUAL[option.kind] * 20 + ODD))
            usual = [flag] if option.kind is bool else [flag, value]
            pieces.append(draw(st.sampled_from([usual] * 4 + [[f"{flag}={value}"], [value]])))
    return [command, *(word for piece in draw(st.permutations(pieces)) for word in piece)]


@settings(max_examples=40)
@given(command_lines())
def test_whatever_it_reads_it_reads_as_typer_does(arguments):
    if request := ordinary_request(arguments):
        assert meaning(request) == meaning(request_from_typer(arguments))


@pytest.mark.parametrize("command", CASES)
def test_ordinary_lines_take_it(command):
    assert ordinary_request([command, *map(str, CASES[command][0]), "-q", "--out=results"])


def test_other_lines_still_work(cli, tmp_path):
    assert cli("--version").stdout == f"ranktool {ranktool.__version__}\n"
    done = cli("simulate", f"-qo{tmp_path}", "--plot-format", "none")
    assert (done.returncode, done.stderr, (tmp_path / "simulate.tsv").exists()) == (0, "", True)
