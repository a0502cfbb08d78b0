"""Files that are easily misread, run as a user would run them."""

import shlex
import tomllib
from pathlib import Path

import pytest

CASES = {
    name: case
    for file in ("misreads.toml", "relatives.toml", "recognising.toml")
    for name, case in tomllib.loads(Path(__file__).with_name(file).read_text("utf-8")).items()
}


def is_right(done, case):
    items = [line.partition("\t")[0] for line in done.stdout.splitlines()[1:]]
    order = case.get("order", [])
    return (
        done.returncode == 0
        and ("lists" not in case or f"\n{case['lists']} lists of" in done.stderr)
        and items[: len(order)] == order
        and set(items).isdisjoint(case.get("never", []))
    )


@pytest.mark.parametrize("name", CASES)
def test_misread(cli, tmp_path, name):
    case = CASES[name]
    for file, text in case["files"].items():
        (tmp_path / file).write_text(text, encoding="utf-8")
    files = [tmp_path / file for file in case["files"]]
    command = [case.get("command", "aggregate"), *files, *case.get("args", [])]
    if "told" in case:
        told = cli(*command, *case["told"])
        assert is_right(told, case), told.stderr + told.stdout
    done = cli(*command)
    if done.returncode == 0:
        assert is_right(done, case), done.stderr + done.stdout
        return
    tries = [line[4:] for line in done.stderr.splitlines() if line.startswith("Try:")]
    assert done.returncode == 2, done.stderr
    assert case.get("may_ask") or (case.get("may_decline") and not tries), done.stderr
    if tries:
        again = (cli(*command, *shlex.split(line, comments=True)) for line in tries)
        assert any(is_right(run, case) for run in again), done.stderr
    elif "Add the options for what a row is" in done.stderr and case.get("may_ask"):
        assert "told" in case, done.stderr
