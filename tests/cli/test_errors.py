from unittest.mock import Mock

import pytest

import ranktool
from tests.cli.cases import BOTTLES


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        ("", [], "in.csv: the file is empty"),
        ("gene,x\na,1\nb,2\n", [], "only one list"),
        ("x,y\na,a\nb,b\na,c\n", [], "line 2 and line 4"),
        ("gene,x,y\na,1,1\nb,2,two\n", [], "line 3, column 'y': 'two' is not a number"),
        ("gene,x,y\na,.9,3.1\nb,.2,7.5\n", [], "--best"),
        ("x,y\na,b\nb,c\n", ["--total", 2], "--total 2 is too small"),
        ("x,y\na,c\nb,d\n", [], "No two lists share an item"),
        ("x,y\na,b\nb,a\n", ["--epsilon", 1], "--epsilon must be at least 0 and below 1"),
        ("x,y\na,b\nb,a\n", ["--measure", "iqr"], "one of sd, mad"),
    ],
)
def test_bad_input_gives_one_message_and_no_output(cli, tmp_path, content, options, said):
    (tmp_path / "in.csv").write_text(content)
    done = cli("sra", tmp_path / "in.csv", *options, "--out", tmp_path / "out")
    messages = [line for line in done.stderr.splitlines() if not line.startswith("Try: ")]
    assert (done.returncode, done.stdout, len(messages)) == (2, "", 1)
    assert said in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("out", [BOTTLES, BOTTLES / "below", "/proc/results", ""])
def test_an_unwritable_out(cli, out):
    done = cli("sra", BOTTLES, "--out", out, "--plot-format", "none")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "--out" in done.stderr


def test_a_traceback_only_with_debug(cli, monkeypatch):
    monkeypatch.setattr("ranktool.commands.sra.run.run", lambda *_: 1 / 0)
    plain, debugged = cli("sra", BOTTLES), cli("sra", BOTTLES, "--debug")
    assert (plain.returncode, "Traceback" in plain.stderr) == (1, False)
    assert (debugged.returncode, "Traceback" in debugged.stderr) == (1, True)


@pytest.mark.parametrize(
    "arguments", [["sra"], ["sra", "--nonsense"], ["nonsense"], ["sra", "absent.csv"]]
)
def test_usage_errors_exit_with_2(cli, arguments):
    assert cli(*arguments).returncode == 2


@pytest.mark.parametrize("error", [EOFError, BrokenPipeError])
def test_no_error_is_taken_for_the_end_of_a_pipe(cli, monkeypatch, error):
    monkeypatch.setattr("ranktool.commands.simulate.run.run", Mock(side_effect=error))
    done = cli("simulate")
    assert (done.returncode, error.__name__ in done.stderr) == (1, True)


def test_options_to_try_get_lines_of_their_own(cli, monkeypatch):
    refusal = ranktool.InputError("Which?\nTry: --best low\nTry: --sep '\x1b'")
    refusal.tries = ("Try: --best low", "Try: --sep '\x1b'")
    monkeypatch.setattr("ranktool.commands.simulate.run.run", Mock(side_effect=refusal))
    assert cli("simulate").stderr == "Error: Which?\nTry: --best low\nTry: --sep '\\x1b'\n"
