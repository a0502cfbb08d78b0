import doctest
import hashlib
import inspect
import json
import shutil

import pytest

import ranktool
from ranktool.options.declaration import declared_options
from ranktool.options.running import RerunOptions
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


def test_a_manifest_does_not_say_where_a_relative_input_was(cli, manifest, tmp_path):
    assert str(tmp_path) not in manifest.read_text()
    cli("rerun", manifest)
    assert str(tmp_path) not in manifest.read_text()


def test_a_relative_input_is_taken_from_the_working_folder_only_if_it_is_the_same(
    cli, manifest, tmp_path, monkeypatch
):
    monkeypatch.chdir(manifest.parents[1])
    alone = manifest.parent.rename(tmp_path / "alone") / manifest.name
    assert ranktool.rerun(alone, check=True).matches
    (manifest.parents[1] / "x" / "res.txt").write_text("c\nb\na\n")
    assert "x/res.txt is not at" in cli("rerun", alone).stderr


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
    assert "x/res.txt is not at" in cli("rerun", manifest).stderr


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"schema_version": 99}, "Upgrade ranktool"),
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


def save_instead(manifest, name, text):
    """As if the run had written this table, or with None, no such table."""
    outputs = [file for file in json.loads(manifest.read_text())["outputs"] if file["name"] != name]
    (manifest.parent / name).unlink()
    if text is not None:
        (manifest.parent / name).write_text(text)
        outputs.append({"name": name, "sha256": hashlib.sha256(text.encode()).hexdigest()})
    edit(manifest, outputs=outputs)


def test_an_older_run_passes_if_only_columns_and_tables_were_added(cli, manifest):
    lines = (manifest.parent / "overlap.tsv").read_text().splitlines()
    narrower = "".join(line.rpartition("\t")[0] + "\n" for line in lines)
    save_instead(manifest, "overlap.tsv", narrower)
    save_instead(manifest, "overlap_pairs.tsv", None)
    assert ranktool.rerun(manifest, check=True).differing == ("overlap.tsv", "overlap_pairs.tsv")
    edit(manifest, version="0.1.0")
    done = cli("rerun", manifest, "--check", "--quiet")
    assert (done.returncode, done.stderr) == (0, "")

    save_instead(manifest, "overlap.tsv", narrower.replace("\n1\t0", "\n1\t1"))
    done = cli("rerun", manifest, "--check", "--quiet")
    assert done.returncode == 1
    assert (
        f"ranktool 0.1.0; this is {ranktool.__version__}. The result may have been" in done.stderr
    )


def test_the_function_agrees_with_the_declared_options():
    _, *keywords = inspect.signature(ranktool.rerun).parameters.values()
    declared = {option.name: option.default for option in declared_options(RerunOptions)}
    assert {keyword.name: keyword.default for keyword in keywords} == declared
    assert all(f"\n{name} : " in inspect.getdoc(ranktool.rerun) for name in declared)
    [example] = doctest.DocTestFinder().find(ranktool.rerun, globs={})
    assert tuple(doctest.DocTestRunner().run(example)) == (0, 4)


def test_python_is_told_of_keywords_but_its_manifest_reads_as_the_shell_s(cli, tmp_path):
    (tmp_path / "in.csv").write_text("x,y\na,b\nb,c\n")
    cli("sra", tmp_path / "in.csv", "--out", tmp_path, "--plot-format", "none")
    manifest = tmp_path / "sra.manifest.json"
    before = json.loads(manifest.read_text())["notes"]
    ranktool.rerun(manifest)
    assert json.loads(manifest.read_text())["notes"] == before
    assert "--total" in " ".join(before)
    for keywords, said in [
        ({"check": True, "out": tmp_path}, "^check=True writes nothing, so it takes no out="),
        ({"out": BOTTLES}, '^out=".*" cannot be written'),
        ({"jobs": 0}, "^jobs must be"),
    ]:
        with pytest.raises(ranktool.InputError, match=said):
            ranktool.rerun(manifest, **keywords)
