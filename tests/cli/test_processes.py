"""Real processes: in pipes, under cron, on a terminal, and interrupted."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import ranktool
from tests.cli.cases import BOTTLES
from tests.cli.conftest import contents, process
from tests.conftest import SAMPLES

pytestmark = pytest.mark.slow

GOLUB = SAMPLES / "golub_ranks.tsv"
PIPED = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}

# The command line, with a `null` whose workers never finish, and without psutil as in a plain install.
ENDLESS = """
import os, sys, time
sys.modules["psutil"] = None
import ranktool.commands.null.run, ranktool.replicates.replicator
from ranktool.cli.main import main
def task(parent, rng, replicates):
    if os.getpid() != parent:
        os.write(1, b"working\\n")
        time.sleep(60)
def run(data, options, inputs, replicator):
    list(replicator.run(task, os.getpid(), stream="naps", count=9, batch=1))
ranktool.commands.null.run.run, ranktool.replicates.replicator.WORTH_WORKERS = run, 0
main()
"""

# Does the work that its argument names, as libraries might.
STUBBORN = """
import contextlib, hashlib, os, sys, time
from ranktool.cli import stopping
def raise_another():
    try:
        time.sleep(60)
    finally:
        raise ImportError
def swallow():
    while True:
        with contextlib.suppress(BaseException):
            time.sleep(60)
stopping._GRACE_SECONDS = 0.2
sys.exit(stopping.until_stopped(lambda: print(flush=True) or eval(sys.argv[1]) or 0))
"""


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
    heavy = {"pandas", "scipy", "matplotlib", "numba", "sklearn", "loky", "distributed"}
    assert not loaded("--help") & {*heavy, "numpy"}
    assert loaded("sra", GOLUB) & {*heavy, "numpy"} == {"numpy"}
    assert loaded("null", BOTTLES, "--jobs", 2) & heavy == {"scipy"}  # for the search for copies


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


def test_a_terminal_gets_colour_unless_told_otherwise(on_terminal):
    colour = re.compile(r"\x1b\[(\d+;)*3\dm")
    cut = SAMPLES / "golub_top20.tsv"
    assert colour.search(shown := on_terminal("sra", cut, "--total", 9, "--total", 0))
    assert "5 more rows" in shown
    assert not colour.search(on_terminal("sra", cut, "--total", 9, "--total", 0, NO_COLOR="1"))


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no CPU affinity here")
def test_affinity_limits_the_workers():
    code = (
        "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]); "
        "from ranktool.replicates.local import usable_cpus; print(usable_cpus())"
    )
    assert subprocess.check_output([sys.executable, "-c", code]) == b"1\n"


@pytest.mark.parametrize(
    ("victims", "number", "code", "said"),
    [
        ("group", signal.SIGINT, 130, "Stopped by Ctrl-C.\n"),
        ("parent group", signal.SIGTERM, 143, "Stopped by SIGTERM.\n"),  # as `timeout` sends it
        ("group", signal.SIGHUP, 129, "Stopped by SIGHUP.\n"),  # as a closed terminal sends it
        ("parent", signal.SIGKILL, -9, ""),
    ],
)
def test_no_worker_outlives_the_run(tmp_path, victims, number, code, said):
    command = [sys.executable, "-c", ENDLESS, "null", BOTTLES, "-q", "--jobs=2", "--out", tmp_path]
    with subprocess.Popen(command, text=True, **PIPED, start_new_session=True) as run:
        try:
            assert [run.stdout.readline(), run.stdout.readline()] == ["working\n"] * 2
            for victim in victims.split():
                os.kill(-run.pid if victim == "group" else run.pid, number)
            assert run.communicate(timeout=30)[1] == said  # the pipe ends with the last worker
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)
    assert (run.returncode, contents(tmp_path)) == (code, {})


@pytest.mark.parametrize(
    ("number", "work"),
    [
        (signal.SIGHUP, "time.sleep(60)"),
        (signal.SIGXCPU, "raise_another()"),
        (signal.SIGUSR2, "swallow()"),
        (signal.SIGTERM, "hashlib.pbkdf2_hmac('sha256', b'', b'', 2**31 - 1)"),  # one long C loop
    ],
)
def test_a_signal_stops_any_work(number, work):
    with subprocess.Popen([sys.executable, "-c", STUBBORN, work], text=True, **PIPED) as run:
        try:
            run.stdout.readline()
            time.sleep(0.05)
            run.send_signal(number)
            assert run.communicate(timeout=30)[1] == f"Stopped by {number.name}.\n"
        finally:
            run.kill()
    assert run.returncode == 128 + number


def test_nohup_is_respected():
    command = ["nohup", sys.executable, "-c", STUBBORN, "os.kill(os.getpid(), 1)"]
    assert subprocess.run(command, **PIPED).returncode == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no full device here")
def test_a_full_log_loses_no_result_and_a_full_table_is_an_error():
    done = process("sra", BOTTLES, prefix=["bash", "-c", '"$@" 2>/dev/full', "-"])
    assert (done.returncode, done.stdout.count("\n")) == (0, 12)
    done = process("sra", BOTTLES, prefix=["bash", "-c", '"$@" >/dev/full', "-"])
    assert (done.returncode, "No space left" in done.stderr) == (1, True)
