"""A long run says how far it has come, and how long it will take."""

import re
import time

import pytest

import ranktool
from ranktool.commands.simulate.run import run
from tests.cli.cases import BOTTLES


@pytest.fixture
def slow(monkeypatch):
    """Makes `simulate` take its time over some replicates."""

    def slow_run(data, options, inputs, replicator):
        for _ in replicator.run(
            lambda *given: given[2].stop, None, stream="steps", count=8, batch=1
        ):
            time.sleep(0.08)
        return run(data, options, inputs, replicator)

    monkeypatch.setattr("ranktool.commands.simulate.run.run", slow_run)
    monkeypatch.setattr("ranktool.write.console._LOG_PATIENCE", 0.1)
    monkeypatch.setattr("ranktool.write.console._PATIENCE", 0.02)
    monkeypatch.setattr("ranktool.write.console._REDRAW_SECONDS", 0.02)


def test_a_log_gets_plain_lines_unless_quiet(cli, slow):
    done = cli("simulate")
    assert re.search(r"Working: \d/8 steps, about \d s left.\n", done.stderr)
    assert not {"\r", "\x1b"} & set(done.stderr)
    quiet = cli("simulate", "--quiet")
    assert (quiet.stdout, quiet.stderr) == (done.stdout, "")


def test_a_terminal_gets_a_bar_that_is_cleared_afterwards(cli, slow, monkeypatch):
    monkeypatch.setattr("ranktool.write.console._is_terminal", lambda stream: True)
    monkeypatch.setenv("TERM", "xterm")
    *drawn, left = cli("simulate").stderr.split("\x1b[2K")
    assert re.search(r"━.* Working: \d/8 steps, about \d s left.", "".join(drawn))
    assert "steps" not in left
    assert "Working" not in left


def test_nothing_is_shown_while_the_input_is_awaited(cli, slow, monkeypatch):
    result = ranktool.inspect(BOTTLES)
    monkeypatch.setattr("ranktool.commands.inspect.run.run", lambda *_: time.sleep(0.3) or result)
    assert "Working, " in cli("inspect", BOTTLES).stderr
    assert "Working, " not in cli("inspect", "-").stderr
