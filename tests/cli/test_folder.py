"""All of a run's files or none, whatever happens to the process."""

import errno
import fcntl
import json
import os
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import ranktool
from benchmarks import faults
from ranktool.commands.catalogue import COMMANDS
from ranktool.write.folder import locked
from tests.cli.cases import BOTTLES
from tests.cli.conftest import contents, process, tables
from tests.conftest import COMMAND, SAMPLES

NO_PLOT = ["--plot-format", "none"]
OLD = ["changepoint", BOTTLES, "--rule", "threshold", "--threshold", 1, *NO_PLOT]
NEW = ["changepoint", BOTTLES, "--rule", "hall-schimek", *NO_PLOT]  # it has two more tables


@pytest.mark.slow
def test_a_kill_at_any_point(cli, tmp_path):
    """A copy of the folder before each change to it is what a SIGKILL there would leave."""
    out, kills, states = tmp_path / "out", [], []
    cli(*OLD, "--out", out)
    old = contents(out)

    def copying_first(change):
        def wrapper(*arguments, **keywords):
            if (state := sorted(out.rglob("*"))) not in states:
                states.append(state)
                kills.append(shutil.copytree(out, tmp_path / str(len(kills))))
            return change(*arguments, **keywords)

        return wrapper

    with pytest.MonkeyPatch.context() as patch:
        for name in "open", "replace", "unlink":
            patch.setattr(Path, name, copying_first(getattr(Path, name)))
        cli(*NEW, "--out", out)
    whole = [{name: old[name] for name in old if name.endswith(".tsv")}, tables(out)]
    fates = set()
    for killed in kills:
        left, manifest = tables(killed), killed / "changepoint.manifest.json"
        assert all(left[name] in (whole[0].get(name), whole[1][name]) for name in left)
        assert ranktool.rerun(manifest, check=True).matches == manifest.exists()
        fates.add(whole.index(left) if manifest.exists() else "no manifest")
        cli(*OLD, "--out", killed)
        assert contents(killed).keys() == old.keys()
    assert fates == {0, 1, "no manifest"}


def test_the_next_run_clears_up_after_a_failed_rename(cli, tmp_path, monkeypatch):
    cli(*OLD, "--out", tmp_path)
    before, replace = contents(tmp_path), Path.replace

    def no_room_for_the_manifest(source, target):
        if target.name == "changepoint.manifest.json":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", no_room_for_the_manifest)
        assert cli(*NEW, "--out", tmp_path).returncode == 1
    assert cli("rerun", tmp_path / "changepoint.manifest.json").returncode == 0
    assert contents(tmp_path).keys() == before.keys()


def test_a_signal_waits_for_the_renaming(cli, tmp_path, monkeypatch):
    cli(*OLD, "--out", tmp_path / "out")
    cli(*NEW, "--out", tmp_path / "new")
    replace = Path.replace
    monkeypatch.setattr(
        Path, "replace", lambda *paths: signal.raise_signal(signal.SIGINT) or replace(*paths)
    )
    with pytest.raises(KeyboardInterrupt):
        cli(*NEW, "--out", tmp_path / "out")
    assert contents(tmp_path / "out").keys() == contents(tmp_path / "new").keys()
    assert tables(tmp_path / "out") == tables(tmp_path / "new")


@pytest.mark.slow
def test_random_faults_in_every_command():
    records = faults.trials(len(COMMANDS), 0, False)
    assert [record for record in records if record["faults"]] == []
    assert "earlier" in {record["left"] for record in records}


def test_the_lock_is_one_that_nfs_grants(cli, tmp_path, monkeypatch):
    """NFS gives an exclusive lock only on a file that is open for writing."""
    granted = []

    def as_on_nfs(descriptor, kind):
        if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
            raise OSError(errno.EBADF, os.strerror(errno.EBADF))
        if kind != fcntl.LOCK_UN:
            granted.append(kind & ~fcntl.LOCK_NB)

    monkeypatch.setattr(fcntl, "flock", as_on_nfs)
    assert cli(*OLD, "--quiet", "--out", tmp_path).stderr == ""
    assert set(granted) == {fcntl.LOCK_EX}


def test_a_file_system_without_flock_gets_its_files(cli, tmp_path, monkeypatch):
    def refuse(descriptor, kind):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", refuse)
    done = cli(*OLD, "--quiet", "--out", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "changepoint.manifest.json").exists()
    assert not list(tmp_path.glob(".*"))


def test_the_lock_has_one_holder_at_a_time(tmp_path):
    holders = []

    def hold(_):
        with locked(tmp_path):
            holders.append(1)
            time.sleep(0.001)
            together = len(holders)
            holders.pop()
        return together

    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(hold, range(100))) == {1}
    assert contents(tmp_path) == {}


def test_a_full_disk_leaves_the_earlier_result(cli, tmp_path):
    script = """
        mount -t tmpfs -o size=64k small "$0" && cp "$0"/../before/* "$0" || exit 77
        "$@" --out "$0"; echo "exit $?"; diff -r "$0" "$0"/../before && echo intact
    """
    cli("sra", BOTTLES, *NO_PLOT, "--out", tmp_path / "before")
    (tmp_path / "small").mkdir()
    if not shutil.which("unshare") or subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("a small disk needs a mount namespace")
    prefix = ["unshare", "-rm", "bash", "-c", script, tmp_path / "small"]
    done = process("sra", SAMPLES / "golub_ranks.tsv", *NO_PLOT, prefix=prefix)
    if done.returncode == 77:
        pytest.skip("no small disk can be mounted here")
    assert done.stdout.split("\n") == ["exit 1", "intact", ""]
    assert "No space left" in done.stderr


def test_a_file_size_limit_leaves_the_earlier_result(cli, tmp_path):
    cli("sra", BOTTLES, *NO_PLOT, "--out", tmp_path)
    before = contents(tmp_path)
    arguments = "sra", SAMPLES / "golub_ranks.tsv", *NO_PLOT, "--out", tmp_path
    done = process(*arguments, prefix=["bash", "-c", 'ulimit -f 100; exec "$@"', "-"])
    assert (done.returncode, contents(tmp_path)) == (1, before)


def test_two_runs_into_one_folder_do_not_mix(tmp_path):
    arguments = [
        *COMMAND,
        "simulate",
        "--items",
        "30000",
        "-q",
        *NO_PLOT,
        "--out",
        tmp_path,
        "--seed",
    ]
    runs = [subprocess.Popen([*arguments, str(seed)]) for seed in range(3)]
    assert [each.wait() for each in runs] == [0, 0, 0]
    assert len(contents(tmp_path)) == 3
    assert ranktool.rerun(tmp_path / "simulate.manifest.json", check=True).matches


def test_only_our_own_stale_files_are_removed(cli, tmp_path):
    (tmp_path / "changepoint_notes.tsv").write_text("mine")
    cli("sra", BOTTLES, *NO_PLOT, "--out", tmp_path)
    others = contents(tmp_path)
    cli(*NEW, "--out", tmp_path)
    (tmp_path / "changepoint_pairs.tsv").write_text("edited, so mine")
    cli(*OLD, "--out", tmp_path)
    assert others.items() <= contents(tmp_path).items()
    assert (tmp_path / "changepoint_pairs.tsv").exists()
    assert not (tmp_path / "changepoint_distances.tsv").exists()


def test_a_file_of_the_user_s_is_moved_aside(cli, tmp_path):
    mine = {"sra.tsv": b"mine", "sra.kept1.tsv": b"also mine", "sra.manifest.json": b"[]"}
    for name, content in mine.items():
        (tmp_path / name).write_bytes(content)
    done = cli("sra", BOTTLES, *NO_PLOT, "--out", tmp_path, "--quiet")
    assert (done.returncode, "kept as sra.kept2.tsv" in done.stderr) == (0, True)
    kept = {name: content for name, content in contents(tmp_path).items() if ".kept" in name}
    assert kept == {
        "sra.kept1.tsv": b"also mine",
        "sra.kept2.tsv": b"mine",
        "sra.manifest.kept1.json": b"[]",
    }
    assert len(json.loads((tmp_path / "sra.manifest.json").read_text())["warnings"]) == 2


def test_an_edited_output_is_kept_and_an_unedited_one_replaced(cli, tmp_path):
    cli("sra", BOTTLES, *NO_PLOT, "--out", tmp_path)
    before = contents(tmp_path)
    (tmp_path / "sra.tsv").write_text("edited")
    cli("sra", BOTTLES, "--reverse", *NO_PLOT, "--out", tmp_path)
    after = contents(tmp_path)
    assert after.pop("sra.kept1.tsv") == b"edited"
    assert after.keys() == before.keys()
    assert after["sra_items.tsv"] != before["sra_items.tsv"]


def test_a_plain_report_keeps_an_unrelated_page(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "report").mkdir()
    (tmp_path / "report" / "report.html").write_text("last year's")
    assert "kept as report.kept1.html" in cli("report", SAMPLES / "teas.csv").stderr
    assert (tmp_path / "report" / "report.kept1.html").read_text() == "last year's"


def test_an_output_never_replaces_an_input(cli, tmp_path):
    shutil.copy(BOTTLES, tmp_path / "sra_items.tsv")
    (tmp_path / "link.csv").symlink_to(tmp_path / "sra_items.tsv")
    before = contents(tmp_path)
    done = cli("sra", tmp_path / "link.csv", *NO_PLOT, "--out", tmp_path)
    assert (done.returncode, contents(tmp_path)) == (2, before)
    assert "would replace an input" in done.stderr
