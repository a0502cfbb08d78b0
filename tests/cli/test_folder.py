"""All of a run's files or none, whatever happens to the process."""

import shutil
import signal
import subprocess
import sys

import pytest

import ranktool
from tests.cli.cases import BOTTLES
from tests.cli.conftest import contents, process, tables
from tests.conftest import COMMAND, SAMPLES

NO_PLOT = ["--plot-format", "none"]
OLD = ["changepoint", BOTTLES, "--rule", "threshold", "--threshold", 1, *NO_PLOT]
NEW = ["changepoint", BOTTLES, "--rule", "hall-schimek", *NO_PLOT]  # it has two more tables

# Runs the command, and signals itself just before its n-th change to the folder.
SABOTEUR = """
import os, sys
from ranktool.cli.main import main
number, countdown, folder = int(sys.argv.pop(1)), int(sys.argv.pop(1)), sys.argv[-1]
def hook(event, arguments):
    global countdown
    is_change = event in ("os.rename", "os.remove", "os.rmdir") or (event == "open" and arguments[1] == "w")
    if is_change and str(arguments[0]).startswith(folder):
        countdown -= 1
        if countdown == 0:
            os.kill(os.getpid(), number)
sys.addaudithook(hook)
main()
"""


@pytest.mark.parametrize(
    ("number", "code", "points"),
    [
        (signal.SIGKILL, -9, range(1, 12)),
        (signal.SIGTERM, 143, [3, 7]),
        (signal.SIGINT, 130, [3, 7]),
    ],
)
def test_a_kill_at_any_point(cli, tmp_path, number, code, points):
    cli(*OLD, "--out", tmp_path / "old")
    cli(*NEW, "--out", tmp_path / "new")
    whole = [tables(tmp_path / "old"), tables(tmp_path / "new")]
    fates = set()
    for point in points:
        out = shutil.copytree(tmp_path / "old", tmp_path / str(point))
        command = [sys.executable, "-c", SABOTEUR, int(number), point, *NEW, "--out", out]
        done = subprocess.run([*map(str, command)], capture_output=True, text=True)
        assert (done.returncode, "Traceback" in done.stderr) == (code, False)
        left = tables(out)
        assert all(each in (whole[0].get(name), whole[1][name]) for name, each in left.items())
        if ranktool.rerun(out / "changepoint.manifest.json", check=True).matches:
            fates.add(whole.index(left))
        else:
            fates.add("neither")
        cli(*OLD, "--out", out)
        assert contents(out).keys() == contents(tmp_path / "old").keys()
    assert fates == ({0, 1, "neither"} if number == signal.SIGKILL else {0, 1})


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


def test_an_output_never_replaces_an_input(cli, tmp_path):
    shutil.copy(BOTTLES, tmp_path / "sra_items.tsv")
    (tmp_path / "link.csv").symlink_to(tmp_path / "sra_items.tsv")
    before = contents(tmp_path)
    done = cli("sra", tmp_path / "link.csv", *NO_PLOT, "--out", tmp_path)
    assert (done.returncode, contents(tmp_path)) == (2, before)
    assert "would replace an input" in done.stderr
