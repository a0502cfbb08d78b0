import contextlib
import os
import subprocess

import pytest

from tests.conftest import COMMAND


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def tables(folder):
    return {name: each for name, each in contents(folder).items() if name.endswith(".tsv")}


def process(*arguments, prefix=(), **keywords):
    command = [str(each) for each in (*prefix, *COMMAND, *arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **keywords)


@pytest.fixture
def on_terminal():
    """Run a command with a real terminal as both its outputs."""

    def run(*arguments, **variables):
        ours, theirs = os.openpty()
        plain = {name: value for name, value in os.environ.items() if "COLOR" not in name}
        environment = plain | {"TERM": "xterm", "COLUMNS": "100"} | variables
        child = subprocess.Popen(
            [*COMMAND, *map(str, arguments)], stdout=theirs, stderr=theirs, env=environment
        )
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
        os.close(ours)
        assert child.wait() == 0, shown
        return shown.decode()

    return run
