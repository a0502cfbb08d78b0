"""Files that are easily misread, run as a user would run them."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

CASES = {
    name: case
    for file in ("misreads.toml", "relatives.toml")
    for name, case in tomllib.loads(Path(__file__).with_name(file).read_text("utf-8")).items()
}


def is_right(done, case):
    items = [line.partition("\t")[0] for line in done.stdout.splitlines()[1:]]
    order = case.get("order", [])
    return (
        ("lists" not in case or f"\n{case['lists']} lists of" in done.stderr)
        and items[: len(order)] == order
        and set(items).isdisjoint(case.get("never", []))
    )


def offered_by(line):
    """The options of a `Try:` line, and the same with each other end that it names."""
    options = shlex.split(line, comments=True)
    yield options
    for end in re.findall(r"; or --best (\w+)", line):
        place = options.index("--best") + 1
        yield [*options[:place], end, *options[place + 1 :]]


@pytest.mark.parametrize("name", CASES)
def test_misread(cli, tmp_path, name):
    case = CASES[name]
    for file, text in case["files"].items():
        (tmp_path / file).write_text(text, encoding="utf-8")
    files = [tmp_path / file for file in case["files"]]
    command = [case.get("command", "aggregate"), *files, *case.get("args", [])]
    done = cli(*command)
    if done.returncode == 0:
        assert is_right(done, case), done.stderr + done.stdout
        return
    tries = [line[4:] for line in done.stderr.splitlines() if line.startswith("Try:")]
    assert done.returncode == 2 and case.get("may_ask" if tries else "may_decline"), done.stderr
    if not tries:
        assert " --" in done.stderr
        return
    assert len(tries) <= 4, done.stderr
    again = [cli(*command, *options) for line in tries for options in offered_by(line)]
    assert all(run.returncode == 0 for run in again), done.stderr
    assert any(is_right(run, case) for run in again), done.stderr
