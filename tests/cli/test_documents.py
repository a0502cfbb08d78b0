"""A command that saves a page by default, has no plots, and may fail in part."""

import json

import numpy as np
import pytest

import ranktool
from ranktool.commands.simulate.options import SimulateOptions
from ranktool.result import Result
from tests.cli.conftest import contents


class Page(Result):
    def side_tables(self):
        return {"signal_lists": self.columns}

    def documents(self):
        return {"simulate.html": "<p>café</p>"}


@pytest.fixture
def failures(monkeypatch, tmp_path):
    """Makes `simulate` such a command. It fails with the sentences put in this list."""
    sentences = []

    def run(*_):
        columns = {"x": np.arange(3)}
        return Page(columns=columns, summary={}, finding="Done.", failures=tuple(sentences))

    monkeypatch.setattr("ranktool.commands.simulate.run.run", run)
    monkeypatch.setattr("ranktool.commands.simulate.plot.draw", lambda result: {})
    monkeypatch.setattr(SimulateOptions, "default_out", "pages")
    monkeypatch.chdir(tmp_path)
    return sentences


def test_the_page_is_saved_listed_and_checked(cli, failures, tmp_path):
    assert "[default: pages]" in cli("simulate", "--help").stdout
    done = cli("simulate", "--quiet")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    written = contents(tmp_path / "pages")
    listed = [output["name"] for output in json.loads(written["simulate.manifest.json"])["outputs"]]
    assert listed == ["simulate.html", "simulate.tsv", "simulate_signal_lists.tsv"]
    assert written["simulate.html"].decode() == "<p>café</p>"
    assert ranktool.rerun("pages/simulate.manifest.json", check=True).matches
    (tmp_path / "pages" / "simulate.html").write_text("edited")
    assert ranktool.rerun("pages/simulate.manifest.json", check=True).altered == ("simulate.html",)


def test_a_failed_part_saves_the_rest_and_exits_with_1(cli, failures, tmp_path):
    failures.append("One part broke down.")
    done = cli("simulate", "--quiet")
    assert (done.returncode, done.stderr) == (1, "Error: One part broke down.\n")
    assert len(contents(tmp_path / "pages")) == 4
    assert cli("rerun", "pages/simulate.manifest.json", "--if-changed").returncode == 1
    failures.clear()
    assert ranktool.rerun("pages/simulate.manifest.json", if_changed=True).ran
    assert not ranktool.rerun("pages/simulate.manifest.json", if_changed=True).ran
