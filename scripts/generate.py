"""`make generate`: writes every file that follows from the declared options."""

import subprocess
import sys
from pathlib import Path

from scripts import functions
from scripts.reference import command_reference

ROOT = Path(__file__).parents[1]


def generated_files() -> dict[Path, str]:
    """The text of each, before the formatter has wrapped its long lines."""
    return {
        ROOT / "docs" / "commands.md": command_reference(),
        ROOT / "ranktool" / "__init__.py": functions.package(),
        ROOT / "ranktool" / "commands" / "functions.py": functions.module(),
    }


if __name__ == "__main__":
    files = generated_files()
    for path, text in files.items():
        path.write_text(text, encoding="utf-8")
    sources = [path for path in files if path.suffix == ".py"]
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", *sources], check=True)
