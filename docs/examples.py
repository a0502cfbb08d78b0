"""Runs the manual's examples. Blocks marked `sh` or `python` must work as they stand."""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def write_files(page: Path, folder: Path) -> None:
    """Those that the page shows, in blocks that are marked `csv NAME`."""
    for name in re.findall(r"^```csv (\S+)$", page.read_text(encoding="utf-8"), re.M):
        (folder / name).write_text(blocks(page, f"csv {name}")[0], encoding="utf-8")


def run(script: str, folder: Path, interpreter=("bash", "-euo", "pipefail", "-c")) -> None:
    """In a folder that has the sample data, as a clone has."""
    if not (folder / "sample_data").exists():
        (folder / "sample_data").symlink_to(ROOT / "sample_data")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run([*interpreter, script], cwd=folder, env=os.environ | {"PATH": path}, check=True)
