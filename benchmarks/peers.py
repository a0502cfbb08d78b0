"""Calls the peers that are already installed. Nothing here installs one."""

import os
import shutil
import subprocess
import tempfile
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

SAMPLES = Path(__file__).parents[1] / "sample_data"
REFERENCE = Path(__file__).parents[1] / "tests" / "reference"


class Peer(NamedTuple):
    seconds: float
    answer: np.ndarray | None = None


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


def r_peer(
    package: str, matrix: np.ndarray, call: str, scale: float = 1, setup: str = ""
) -> Peer | None:
    """Time R code on the matrix `x`. A quick call is repeated, and the quickest counts."""
    if not has_r_package(package):
        return None
    code = f"""
        suppressMessages(library({package}))
        x <- unname(as.matrix(read.table(args[1]))); set.seed(1); {setup}
        times <- c()
        while (sum(times) < 2 && length(times) < 20)
            times <- c(times, system.time(capture.output(answer <- {{ {call} }}))[["elapsed"]])
        cat(format(c(min(times), as.numeric(answer)), digits = 15))
    """
    with tempfile.NamedTemporaryFile() as file:
        np.savetxt(file.name, matrix, "%.17g")
        elapsed, *answer = map(float, run_r(code, file.name).split())
    return Peer(elapsed * scale, np.array(answer))


def plackett_luce(rankings) -> np.ndarray:
    """By choix; all NaN where that is not installed."""
    if find_spec("choix") is None:
        return np.full(rankings.total, np.nan)
    import choix

    return choix.ilsr_rankings(
        rankings.total,
        rankings.first.argsort(axis=0).T.tolist(),
        alpha=1e-4,
        max_iter=10_000,
        tol=1e-6,
    )


def outside_data() -> Path | None:
    """The folder of third-party files, where the user has one."""
    folder = os.environ.get("RANKTOOL_OUTSIDE_DATA")
    return Path(folder).resolve() if folder else None
