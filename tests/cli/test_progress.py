"""A long run says how far it has come, and how long it will take."""

import time

import pytest

import ranktool
from ranktool.commands.simulate.run import run
from ranktool.write.progress import Meter
from tests.cli.cases import BOTTLES


def test_the_time_left_follows_the_recent_pace():
    now = 0
    meter = Meter(lambda: now)
    now = 7
    assert meter.line(with_bar=False) == "Working, 7 s so far."
    meter.count("resamples", 0, 2000)
    assert meter.line(with_bar=False) == "Working: 0/2,000 resamples, 7 s so far."
    for done in range(1, 101):  # one a second
        now += 1
        meter.count("resamples", done, 2000)
    assert meter.line(with_bar=False) == "Working: 100/2,000 resamples, about 32 min left."
    for done in range(110, 1101, 10):  # the workers have started
        now += 1
        meter.count("resamples", done, 2000)
    shown = meter.line(with_bar=True)
    assert shown == "[###########.........] 1,100/2,000 resamples, about 90 s left."


@pytest.fixture
def slow(monkeypatch):
    """Makes `simulate` pause halfway through its replicates, for longer than anyone waits."""

    def slow_run(data, options, inputs, replicator):
        for done in replicator.run(
            lambda *given: given[2].stop, None, stream="steps", count=2, batch=1
        ):
            time.sleep(0.3 if done == 1 else 0)
        return run(data, options, inputs, replicator)

    monkeypatch.setattr("ranktool.commands.simulate.run.run", slow_run)
    monkeypatch.setattr("ranktool.write.progress._LOG_PATIENCE", 0.1)
    monkeypatch.setattr("ranktool.write.progress._TERMINAL_PATIENCE", 0.1)


def test_a_log_gets_plain_lines_unless_quiet(cli, slow):
    done = cli("simulate")
    assert "Working: 1/2 steps, about 1 s left.\n" in done.stderr
    assert not {"\r", "\x1b"} & set(done.stderr)
    quiet = cli("simulate", "--quiet")
    assert (quiet.stdout, quiet.stderr) == (done.stdout, "")


def test_a_terminal_gets_a_bar_that_is_cleared_afterwards(cli, slow, monkeypatch):
    monkeypatch.setattr("ranktool.write.console._is_terminal", lambda stream: True)
    monkeypatch.setenv("TERM", "xterm")
    *drawn, left = cli("simulate").stderr.split("\r\x1b[K")
    assert "[##########..........] 1/2 steps, about 1 s left." in drawn
    assert "steps" not in left
    assert "Working" not in left


def test_nothing_is_shown_while_the_input_is_awaited(cli, slow, monkeypatch):
    result = ranktool.inspect(BOTTLES)
    monkeypatch.setattr("ranktool.commands.inspect.run.run", lambda *_: time.sleep(0.3) or result)
    assert "Working, " in cli("inspect", BOTTLES).stderr
    assert "Working, " not in cli("inspect", "-").stderr
