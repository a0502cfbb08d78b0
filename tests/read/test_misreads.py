"""Files that are easily misread, run as a user would run them."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

CASES = tomllib.loads(Path(__file__).with_name("misreads.toml").read_text(encoding="utf-8"))


def is_right(done, case):
    items = [line.partition("\t")[0] for line in done.stdout.splitlines()[1:]]
    lists = int(re.search(r"(?m)^(\d+) lists of", done.stderr)[1])
    order = case.get("order", [])
    return (
        lists == case.get("lists", lists)
        and items[: len(order)] == order
        and set(items).isdisjoint(case.get("never", []))
    )


@pytest.mark.parametrize("name", CASES)
def test_misread(cli, tmp_path, name):
    case = CASES[name]
    for file, text in case["files"].items():
        (tmp_path / file).write_text(text, encoding="utf-8")
    files = [tmp_path / file for file in case["files"]]
    command = ["aggregate", *files, *case.get("args", [])]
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
    again = [cli(*command, *shlex.split(line, comments=True)) for line in tries]
    assert all(run.returncode == 0 for run in again), done.stderr
    assert any(is_right(run, case) for run in again), done.stderr
