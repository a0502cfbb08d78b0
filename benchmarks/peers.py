"""Calls the R packages that are already installed. Nothing here installs one."""

import os
import shutil
import subprocess
from functools import cache
from pathlib import Path

SAMPLES = Path(__file__).parents[1] / "sample_data"
REFERENCE = Path(__file__).parents[1] / "tests" / "reference"


@cache
def has_r_package(name: str) -> bool:
    code = f'cat(nzchar(system.file(package = "{name}")))'
    return shutil.which("Rscript") is not None and run_r(code) == "TRUE"


def run_r(code: str, *arguments: object) -> str:
    """What R prints. The code finds the arguments in `args`."""
    command = ["Rscript", "-", *map(str, arguments)]
    source = f"args <- commandArgs(TRUE)\n{code}\n"
    done = subprocess.run(command, input=source, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout


def skipped(peer: str) -> str:
    return f"skipped: {peer} is not installed"


def outside_data() -> Path | None:
    """The folder of third-party files, where the user has one."""
    folder = os.environ.get("RANKTOOL_OUTSIDE_DATA")
    return Path(folder) if folder else None
