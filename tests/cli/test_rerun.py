import json
import shutil

import pytest

import ranktool
from tests.cli.cases import BOTTLES
from tests.cli.conftest import contents, tables


@pytest.fixture
def manifest(cli, tmp_path, monkeypatch):
    """A study whose folder has been moved since, seen from another folder."""
    study = tmp_path / "study"
    for name, text in {"x": "a\nb\nc\n", "y": "b\na\nc\n"}.items():
        (study / name).mkdir(parents=True)
        (study / name / "res.txt").write_text(text)
    monkeypatch.chdir(study)
    cli("overlap", "x/res.txt", "y/res.txt", "--out", "results", "--plot-format", "none")
    monkeypatch.chdir("/")
    return study.rename(tmp_path / "moved") / "results" / "overlap.manifest.json"


def edit(manifest, **changes):
    record = json.loads(manifest.read_text())
    record["options"] |= changes.pop("options", {})
    manifest.write_text(json.dumps(record | changes))


def test_it_repeats_the_run_after_a_move(cli, manifest):
    before = tables(manifest.parent)
    (manifest.parent / "overlap.tsv").unlink()
    for _ in range(2):
        assert cli("rerun", manifest).returncode == 0
        assert tables(manifest.parent) == before
    assert b"x/res\ty/res" in before["overlap_pairs.tsv"]


def test_results_that_were_moved_alone_still_find_their_input(cli, tmp_path):
    cli("sra", BOTTLES, "--out", tmp_path / "a", "--plot-format", "none")
    shutil.move(tmp_path / "a", tmp_path / "b" / "c")
    assert ranktool.rerun(tmp_path / "b" / "c" / "sra.manifest.json", check=True).matches


def test_a_changed_input_is_named_and_defaults_follow_it(cli, manifest):
    before = contents(manifest.parent)
    assert "nothing was done" in cli("rerun", manifest, "--if-changed").stderr
    (manifest.parents[1] / "y" / "res.txt").write_text("d\nb\na\nc\n")
    checked = cli("rerun", manifest, "--check")
    assert (checked.returncode, contents(manifest.parent)) == (1, before)
    assert "Input y/res.txt has changed" in checked.stderr
    assert "x/res.txt" not in checked.stderr
    assert cli("rerun", manifest, "--if-changed").returncode == 0
    assert json.loads(manifest.read_text())["options"]["depth"] == 4
    assert not ranktool.rerun(manifest, if_changed=True).ran


def test_an_altered_output_or_another_version_is_a_change(cli, manifest):
    (manifest.parent / "overlap_pairs.tsv").write_text("edited")
    assert cli("rerun", manifest, "--check").returncode == 1
    assert ranktool.rerun(manifest, if_changed=True).altered == ("overlap_pairs.tsv",)
    edit(manifest, version="0.0.1")
    assert ranktool.rerun(manifest, if_changed=True).ran


def test_a_pipe_and_a_lost_input_are_explained(cli, manifest, tmp_path):
    cli("sra", "-", "--out", tmp_path, "--plot-format", "none", stdin=BOTTLES.read_bytes())
    assert "was a pipe" in cli("rerun", tmp_path / "sra.manifest.json").stderr
    (manifest.parents[1] / "x" / "res.txt").unlink()
    assert "x/res.txt is neither at" in cli("rerun", manifest).stderr


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"schema_version": 2}, "Upgrade ranktool"),
        ({"command": "os.system"}, "no analysis"),
        ({"command": "rerun"}, "no analysis"),
        ({"options": {"out": "elsewhere"}}, "no option 'out'"),
        ({"options": {"persistence": "high"}}, "must be a number"),
        ({"options": {"plot_format": "../x"}}, "not a valid manifest"),
        ({"outputs": [{"name": "../x/res.txt", "sha256": "0" * 64}]}, "writes no"),
        ({"arguments": ["other.txt"]}, "do not list"),
        ({"inputs": None}, "not a valid manifest"),
    ],
)
def test_a_manifest_is_only_data(cli, manifest, changes, said):
    edit(manifest, **changes)
    done = cli("rerun", manifest)
    assert (done.returncode, said in done.stderr) == (2, True), done.stderr


def test_a_manifest_cannot_name_a_scheduler(cli, tmp_path):
    cli("null", BOTTLES, "--permutations", 19, "--out", tmp_path, "--plot-format", "none")
    edit(tmp_path / "null.manifest.json", options={"scheduler": "tcp://127.0.0.1:1"})
    assert cli("rerun", tmp_path / "null.manifest.json", "--check").returncode == 0
