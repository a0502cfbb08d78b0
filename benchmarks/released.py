"""The last release, from the git history, to run beside this version."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]
VERSION, _COMMIT = "0.3.0", "7a236d1"


@contextmanager
def released() -> Iterator[Path]:
    """A scratch folder that holds its package."""
    with tempfile.TemporaryDirectory() as name:
        archive = subprocess.check_output(["git", "archive", _COMMIT, "ranktool"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", name], input=archive, check=True)
        yield Path(name)


def answers_of_the_release(expression: str, inputs: list[object]) -> list[object]:
    """The value of `expression` under the release, with each input as `one`."""
    script = (
        "import pickle, sys, ranktool\n"
        f"pickle.dump([{expression} for one in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)"
    )
    with released() as folder:
        output = subprocess.check_output(
            [sys.executable, "-P", "-W", "ignore", "-c", script],
            input=pickle.dumps(inputs),
            env=os.environ | {"PYTHONPATH": str(folder)},
        )
    return pickle.loads(output)
