"""`make docs`: draws the pictures of the worked examples and of the report."""

import re
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from docs.examples import ROOT, blocks, run

DOCS = ROOT / "docs"


def draw_pictures() -> None:
    """`pictures/golub-sra.png` is the `golub/sra.png` of a page's examples."""
    for topic in "genes", "stability", "leaderboards", "sets", "study":
        page = DOCS / f"{topic}.md"
        with tempfile.TemporaryDirectory() as folder:
            run("".join(blocks(page, "sh")), Path(folder))
            for name in re.findall(r"\(pictures/(.*?)\)", page.read_text(encoding="utf-8")):
                shutil.copy(Path(folder, name.replace("-", "/")), DOCS / "pictures" / name)


def photograph_report() -> None:
    """The first screen of the README's report. This needs Chromium."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        run(blocks(ROOT / "README.md", "sh")[0], Path(folder))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 470})
        page.goto(Path(folder, "genes", "report.html").as_uri())
        page.screenshot(path=DOCS / "pictures" / "report.png")


if __name__ == "__main__":
    draw_pictures()
    photograph_report()
