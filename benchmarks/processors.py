"""Runs command lines as on an older processor, and compares their tables with this one's."""

import contextlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

import ranktool
from ranktool.cli.main import BAD_INPUT, exit_code

_VECTOR_INSTRUCTIONS = np.show_config("dicts")["SIMD Extensions"].get("found", [])
NO_VECTORS = {
    "NPY_DISABLE_CPU_FEATURES": " ".join(_VECTOR_INSTRUCTIONS),
    "ARROW_USER_SIMD_LEVEL": "NONE",
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4",  # for exp, log and the like
}
GENERIC_KERNELS = {"NUMBA_CPU_NAME": "generic"}
SAME, LAST_DIGIT, DIFFERENT = "same bytes", "last digit", "different"

_RUN_ALL = """
import json, sys
from ranktool.cli.main import exit_code
sys.exit(any(map(exit_code, json.load(sys.stdin))))
"""


def verdicts(runs: dict[str, list], environment: dict[str, str], folder: Path) -> dict[str, str]:
    """How each named command line's tables differ in that environment, unless it is refused."""

    def saving(name: str, place: str) -> list[str]:
        out = folder / place / name
        return [*map(str, runs[name]), "--quiet", "--plot-format=none", f"--out={out}"]

    with contextlib.redirect_stderr(io.StringIO()):
        accepted = [name for name in runs if exit_code(saving(name, "here")) != BAD_INPUT]
    there = subprocess.run(
        [sys.executable, "-c", _RUN_ALL],
        input=json.dumps([saving(name, "there") for name in accepted]),
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    if there.returncode:
        raise RuntimeError(f"A run failed. {there.stderr[-1000:]}")
    return {name: _verdict(folder / "here" / name, folder / "there" / name) for name in accepted}


def write_tied_lists(path: Path, items: int = 150, lists: int = 7) -> Path:
    """Simulated ranks, in ties of 1 to 25 items. Some lists are cut off, and one is a copy."""
    ranks = ranktool.simulate(items=items, lists=lists - 1).table.set_index("item")
    for number, name in enumerate(ranks):
        tied = (ranks[name] // (1, 5, 25)[number % 3]).rank(method="min")
        ranks[name] = tied.where(tied <= (items, items // 3)[number % 2])
    ranks.assign(copy=ranks.iloc[:, 1]).to_csv(path, sep="\t")
    return path


def _verdict(here: Path, there: Path) -> str:
    tables = [{path.name: path.read_bytes() for path in out.glob("*.tsv")} for out in (here, there)]
    if tables[0] == tables[1]:
        return SAME
    [manifest] = there.glob("*.manifest.json")
    return LAST_DIGIT if ranktool.rerun(manifest, check=True, quiet=True).matches else DIFFERENT
