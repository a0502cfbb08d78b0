"""Large inputs on disk."""

import subprocess
from pathlib import Path

from benchmarks.timing import RANKTOOL


def write_ranks(folder: Path, items: int) -> Path:
    """A TSV of ten full lists, with a weak signal."""
    path = folder / f"ranks{items}.tsv"
    with path.open("wb") as stream:
        command = [
            *RANKTOOL,
            "simulate",
            "-q",
            "--items",
            str(items),
            "--noise",
            str(3 / items**0.5),
        ]
        subprocess.run(command, stdout=stream, check=True)
    return path
