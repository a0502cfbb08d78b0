"""The last release, from the git history, to run beside this version."""

import subprocess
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
