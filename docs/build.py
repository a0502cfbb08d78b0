"""`make docs`: draws the pictures of the worked study."""

import re
import shutil
import tempfile
from pathlib import Path

from docs.examples import ROOT, blocks, run

DOCS = ROOT / "docs"


def draw_pictures() -> None:
    """`pictures/golub-sra.png` is the study's `golub/sra.png`."""
    study = DOCS / "study.md"
    with tempfile.TemporaryDirectory() as folder:
        run("".join(blocks(study, "sh")), Path(folder))
        for name in re.findall(r"\(pictures/(.*?)\)", study.read_text(encoding="utf-8")):
            shutil.copy(Path(folder, name.replace("-", "/")), DOCS / "pictures" / name)


if __name__ == "__main__":
    draw_pictures()
