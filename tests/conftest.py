import gc
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_data"
REFERENCE = ROOT / "tests" / "reference"
COMMAND = [sys.executable, "-m", "ranktool"]

# A background job inherits ignored signals, and would pass that on to the commands under test.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)

gc.set_threshold(100_000)  # as in the command: frequent searches for garbage only cost time

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


class Finished(subprocess.CompletedProcess):
    @property
    def table(self):
        return pd.read_csv(io.StringIO(self.stdout), sep="\t", keep_default_na=False, na_values="")


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command line in this process, which is much quicker than starting one."""
    from ranktool.cli.main import exit_code

    def run(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        capsys.readouterr()
        code = exit_code([str(each) for each in arguments])
        return Finished(arguments, code, *capsys.readouterr())

    return run


@pytest.fixture
def no_pictures(monkeypatch):
    monkeypatch.setattr("ranktool.commands.report.pictures.drawn", lambda *arguments: ([], []))


@pytest.fixture
def outside():
    """The folder of other people's files, which the repository may not hold."""
    if "RANKTOOL_OUTSIDE_DATA" not in os.environ:
        pytest.skip("RANKTOOL_OUTSIDE_DATA does not name the folder of third-party files")
    return Path(os.environ["RANKTOOL_OUTSIDE_DATA"])
