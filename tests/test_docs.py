import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from benchmarks.simulated import raw_data
from docs.build import DOCS
from docs.examples import ROOT, blocks, run, write_files
from ranktool.commands.catalogue import COMMANDS

REFERENCE = DOCS / "commands.md"
PAGES = [ROOT / "README.md", *sorted(set(DOCS.glob("*.md")) - {REFERENCE})]


def add_study(folder, number):
    """As limma would save it."""
    data, outcome = raw_data(number, samples=200)
    t = data.corrwith(outcome) * 14
    path = folder / "studies" / f"study{number}" / "results.csv"
    path.parent.mkdir(parents=True)
    pd.DataFrame({"AveExpr": 5, "t": t, "P.Value": 2.0 ** -t.abs()}).to_csv(path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [each for each in PAGES if blocks(each, "sh")], ids=lambda each: each.name
)
def test_shell_examples_run(page, tmp_path):
    for number in range(3):
        add_study(tmp_path, number)
    write_files(page, tmp_path)
    run("".join(blocks(page, "sh")).replace("--permutations 400", "--permutations 19"), tmp_path)


@pytest.mark.slow
def test_the_example_of_each_command_runs(cli, tmp_path, monkeypatch):
    """In this process, as they need no shell but for their pipes."""
    (tmp_path / "sample_data").symlink_to(ROOT / "sample_data")
    monkeypatch.chdir(tmp_path)
    examples = blocks(REFERENCE, "sh")
    assert len(examples) == len(COMMANDS) + 1  # and rerun
    for example in examples:
        piped = ""
        for stage in example.split(" | "):
            done = cli(*shlex.split(stage)[1:], stdin=piped)
            assert done.returncode == 0, done.stderr
            piped = done.stdout


@pytest.mark.slow
def test_python_examples_run(tmp_path):
    run("".join(blocks(DOCS / "python.md", "python")), tmp_path, (sys.executable, "-c"))


@pytest.mark.slow
def test_the_notebook_of_the_manual_runs_and_shows_its_figures(tmp_path):
    from nbclient import NotebookClient
    from nbformat.v4 import new_code_cell, new_notebook

    section = (DOCS / "python.md").read_text().partition("## In a notebook")[2].split("\n## ")[0]
    (page := tmp_path / "section.md").write_text(section)
    (tmp_path / "sample_data").symlink_to(ROOT / "sample_data")
    notebook = new_notebook(cells=[*map(new_code_cell, blocks(page, "python"))])
    NotebookClient(notebook, timeout=300).execute(cwd=tmp_path)
    result, curve, ranges, report = (cell.outputs[-1].data for cell in notebook.cells)
    assert "data:image/png" in result["text/html"]
    assert curve["image/png"] != ranges["image/png"]
    assert report["text/html"].startswith("<iframe")
    assert {"bootstrap.tsv", "bootstrap.png"} < {path.name for path in tmp_path.glob("stable/*")}


@pytest.mark.slow
def test_cron_mails_only_news(tmp_path):
    [line] = blocks(DOCS / "pipelines.md", "crontab")
    (tmp_path / "ranktool" / ".venv").mkdir(parents=True)
    (tmp_path / "ranktool" / ".venv" / "bin").symlink_to(Path(sys.executable).parent)
    project, cron = tmp_path / "project", {"HOME": str(tmp_path), "PATH": os.defpath}
    [script] = blocks(DOCS / "pipelines.md", "shell")

    def mail():
        done = subprocess.run(line.split(None, 5)[5], shell=True, env=cron, capture_output=True)
        assert done.returncode == 0, done.stderr
        return (done.stdout + done.stderr).decode()

    add_study(project, 0)
    add_study(project, 1)
    (project / "nightly.sh").write_text(script)
    assert (mail(), mail()) == ("", "")
    for number in range(2, 6):
        add_study(project, number)
    news = mail()
    assert "4 inputs added" in news
    assert re.findall(r"^(x\d+)\tentered", news, re.M)
    assert mail() == ""


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *DOCS.rglob("*.md")]:
        for file, anchor in re.findall(
            r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {file}#{anchor}"
