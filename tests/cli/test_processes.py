"""Real processes: in pipes, under cron, on a terminal, and interrupted."""

import contextlib
import os
import re
import signal
import subprocess
import sys

import psutil
import pytest

import ranktool
from ranktool.engine.compiled import compiled
from tests.cli.cases import BOTTLES
from tests.cli.conftest import contents, process, wait_for
from tests.conftest import COMMAND, SAMPLES

GOLUB = SAMPLES / "golub_ranks.tsv"
LONG = ["bootstrap", GOLUB, "--resamples", 20_000]


def loaded(*arguments, **keywords):
    """The packages that a command imports."""
    done = process(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}, **keywords)
    assert done.returncode == 0
    return set(re.findall(r"\| +(\w+)", done.stderr))


def test_head_ends_the_pipe_quietly():
    script = 'set -o pipefail; "$@" simulate -q --items 50000 | "$@" sra -q - | head -3'
    done = process(prefix=["bash", "-c", script, "-"])
    assert (done.returncode, done.stdout.count("\n"), done.stderr) == (0, 3, "")


def test_help_and_small_runs_load_only_what_they_need():
    heavy = {"pandas", "scipy", "matplotlib", "numba", "sklearn", "joblib", "distributed"}
    assert not loaded("--help") & {*heavy, "numpy"}
    assert loaded("sra", GOLUB) & {*heavy, "numpy"} == {"numpy"}
    assert not loaded("null", BOTTLES, "--jobs", 2) & heavy


def test_version_and_completion():
    assert process("--version").stdout == f"ranktool {ranktool.__version__}\n"
    asking = {
        "_RANKTOOL_COMPLETE": "complete_bash",
        "COMP_WORDS": "ranktool sra --measure m",
        "COMP_CWORD": "3",
    }
    assert process(env=os.environ | asking).stdout.split() == ["mad"]


@pytest.mark.parametrize("home", [{}, {"HOME": "/proc/nowhere"}])
def test_cron_hears_nothing_from_a_good_run(tmp_path, home):
    (tmp_path / "in.csv").write_text("item,x,y\ncafé,1,1\nb,2,3\nc,3,2\n", encoding="utf-8")
    bare = {"LANG": "C", "LC_ALL": "C", "PATH": "/nowhere", "MPLBACKEND": "gone", **home}
    arguments = "aggregate", tmp_path / "in.csv", "--quiet", "--out", tmp_path / "out"
    done = process(*arguments, env=bare, stdin=subprocess.DEVNULL, start_new_session=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert "café".encode() in contents(tmp_path / "out")["aggregate.tsv"]


def test_kernels_work_where_nothing_can_be_cached():
    assert compiled(eval("lambda x: x + 1"))(1) == 2  # it has no file, so no place for a cache


def test_a_terminal_gets_colour_and_progress_unless_told_otherwise(on_terminal):
    colour = re.compile(r"\x1b\[(\d+;)*3\dm")
    cut = SAMPLES / "golub_top20.tsv"
    assert colour.search(shown := on_terminal("sra", cut))
    assert "5 more rows" in shown
    assert not colour.search(on_terminal("sra", cut, NO_COLOR="1"))
    assert "/150" in on_terminal("bootstrap", GOLUB, "--resamples", 150, "--jobs", 1)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no CPU affinity here")
def test_affinity_limits_the_workers():
    code = (
        "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]); "
        "from ranktool.replicates.local import usable_cpus; print(usable_cpus())"
    )
    assert subprocess.check_output([sys.executable, "-c", code]) == b"1\n"


@pytest.mark.parametrize(
    ("victim", "number", "code"),
    [("group", signal.SIGINT, 130), ("parent", signal.SIGKILL, -9), ("worker", signal.SIGKILL, 1)],
)
def test_no_worker_outlives_the_run(tmp_path, victim, number, code):
    command = [*COMMAND, *map(str, LONG), "--jobs", "2", "--out", tmp_path]
    run = psutil.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)

    def both_workers():
        found = [each for each in run.children() if "LokyProcess" in " ".join(each.cmdline())]
        return len(found) == 2 and found

    try:
        workers = wait_for(both_workers)
        os.kill({"group": -run.pid, "parent": run.pid, "worker": workers[0].pid}[victim], number)
        said = run.communicate(timeout=30)[1]  # the pipe closes when the last worker has gone
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(run.pid, signal.SIGKILL)
    assert (run.returncode, contents(tmp_path)) == (code, {})
    assert "Traceback" not in said or victim == "parent"
    assert ("worker process died" in said) == (victim == "worker")
