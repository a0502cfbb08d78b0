"""Stops commands at random moments or makes their writes fail, and inspects what they leave.

`python -m benchmarks.faults TRIALS SEED PLOTS [COMMAND...]` prints one line of JSON for each
trial. Most trials are forks of this process, so that they spend no time on imports.
"""

import errno
import hashlib
import json
import os
import random
import resource
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

from benchmarks.command_lines import quick_line
from ranktool.cli.main import exit_code, main
from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import names_in
from ranktool.replicates import replicator

ROOT = Path(__file__).parents[1]

# With their weights. Workers and cold starts cost seconds of imports, so they come up less often.
FAULTS = {
    ("SIGTERM", "at any time"): 3,
    ("SIGKILL", "while saving"): 3,
    ("file-size limit", "while saving"): 2,
    ("SIGTERM", "while saving"): 2,
    ("SIGKILL", "at any time"): 2,
    ("no space left", "while saving"): 3,
    ("SIGTERM", "with workers"): 1,
    ("SIGKILL", "with workers"): 1,
    ("SIGTERM", "from a cold start"): 2,
}
_START_SECONDS = 1.0  # about what a new process spends on imports
_LINGER_SECONDS = 10  # after which a process that is still there counts as left behind


@dataclass(frozen=True)
class Subject:
    """A command, with the folders that two different runs of it leave when undisturbed."""

    command: str
    arguments: list[str]
    earlier: Path
    later: Path
    seconds: float


def trials(count: int, seed: int, plots: bool, *commands: str) -> list[dict]:
    """The records of `count` trials, from a process of their own that is safe to fork."""
    arguments = map(str, [count, seed, int(plots), *commands])
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    lines = subprocess.check_output(
        [sys.executable, "-m", "benchmarks.faults", *arguments], cwd=ROOT, env=environment
    )
    return [json.loads(line) for line in lines.splitlines()]


def _records(count: int, seed: int, plots: bool, commands: list[str]) -> Iterator[dict]:
    rng = random.Random(seed)
    rounds = range(max(FAULTS.values()))
    faults = cycle([fault for turn in rounds for fault in FAULTS if turn < FAULTS[fault]])
    with tempfile.TemporaryDirectory() as scratch:
        subjects = [_subject(command, Path(scratch), plots) for command in commands]
        resampling = [one for one in subjects if "jobs" in names_in(COMMANDS[one.command].options)]
        for number, subject, (fault, moment) in zip(range(count), cycle(subjects), faults):
            chosen = rng.choice(resampling) if moment == "with workers" else subject
            out = shutil.copytree(chosen.earlier, Path(scratch, str(number)))
            ending = _disturbed_run(chosen, out, fault, moment, rng)
            record = {"command": chosen.command, "fault": fault, "moment": moment}
            yield record | _inspection(chosen, out, fault, *ending)


def _subject(command: str, scratch: Path, plots: bool) -> Subject:
    takes = names_in(COMMANDS[command].options)
    arguments = [*quick_line(command), "--quiet"]
    earlier, later = scratch / f"{command}-earlier", scratch / f"{command}-later"
    # The earlier run has other numbers, and plots of another format that the later must remove.
    other = ["--reverse"] if "reverse" in takes else ["--seed=1"]
    formats = [f"--plot-format={name if plots else 'none'}" for name in ("svg", "png")]
    assert exit_code([*arguments, *other, formats[0], f"--out={earlier}"]) == 0
    start = time.perf_counter()
    assert exit_code([*arguments, formats[1], f"--out={later}"]) == 0
    return Subject(command, [*arguments, formats[1]], earlier, later, time.perf_counter() - start)


def _disturbed_run(
    subject: Subject, out: Path, fault: str, moment: str, rng: random.Random
) -> tuple[int, str, bool]:
    """The exit code, the messages, and whether any process outlived the run."""
    reader, writer = os.pipe()
    seed = rng.random()
    if (child := os.fork()) == 0:
        os.setsid()
        os.dup2(writer, 2)
        _exit_after(lambda: _run(subject, out, fault, moment, random.Random(seed)))
    os.close(writer)
    if moment != "while saving":
        time.sleep(seed * (subject.seconds + (0 if moment == "at any time" else _START_SECONDS)))
        os.kill(child, signal.Signals[fault])  # the parent alone: it must see to its workers
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    said = b""
    with os.fdopen(reader, "rb", buffering=0) as pipe:  # it ends when the last descendant has
        while (ended := select.select([pipe], [], [], _LINGER_SECONDS)[0]) and (
            text := pipe.read(4096)
        ):
            said += text
    if not ended:
        os.killpg(child, signal.SIGKILL)
    return code, said.decode(), not ended


def _exit_after(run: Callable[[], None]) -> None:
    """A fork must not return into its parent's code."""
    code = 1
    try:
        run()
    except SystemExit as stop:
        code = stop.code
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    finally:
        os._exit(code)


def _run(subject: Subject, out: Path, fault: str, moment: str, rng: random.Random) -> None:
    sys.argv = ["ranktool", *subject.arguments, f"--out={out}"]
    sizes = [path.stat().st_size for path in subject.later.iterdir()]
    if moment == "from a cold start":
        os.execv(sys.executable, [sys.executable, "-m", *sys.argv])
    elif moment == "with workers":
        replicator.WORTH_WORKERS = 0
        sys.argv.append("--jobs=2")
    elif fault == "file-size limit":
        resource.setrlimit(resource.RLIMIT_FSIZE, (rng.randrange(rng.choice(sizes)),) * 2)
    elif moment == "while saving":  # each file is opened and renamed; then the lock and the like
        further = 5 if fault.startswith("SIG") else 3
        _strike_at(rng.randrange(2 * len(sizes) + further), out, fault)
    main()


def _strike_at(countdown: int, out: Path, fault: str) -> None:
    """Just before the change to the folder that has this number, from 0."""
    changes = {"os.mkdir", "os.rename"} | ({"os.remove"} if fault.startswith("SIG") else set())

    def hook(event: str, details: tuple) -> None:
        nonlocal countdown
        is_change = event in changes or (event == "open" and details[2] & os.O_CREAT)
        if is_change and str(details[0]).startswith(f"{out}/"):
            countdown -= 1
            if countdown == -1 and fault.startswith("SIG"):
                os.kill(os.getpid(), signal.Signals[fault])
            elif countdown == -1:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    sys.addaudithook(hook)


def _inspection(
    subject: Subject, out: Path, fault: str, code: int, said: str, lingers: bool
) -> dict:
    manifest = out / f"{subject.command}.manifest.json"
    left, earlier, later = map(_hashes, (out, subject.earlier, subject.later))
    has_manifest = manifest.exists()
    is_whole = has_manifest and left in (earlier, later)
    faults = {
        "torn file": any(left[name] not in (earlier.get(name), later.get(name)) for name in left),
        "false manifest": has_manifest and _vouched_for(manifest) != left,
        "process left": lingers,
        "wrong ending": not _ends_rightly(fault, code, said, is_whole and left == later),
        "no recovery": not _recovers(manifest, [earlier, later]),
    }
    result = ("earlier" if left == earlier else "later") if is_whole else "no manifest"
    return {"left": result, "faults": [name for name in faults if faults[name]], "said": said}


def _ends_rightly(fault: str, code: int, said: str, is_done: bool) -> bool:
    lines = [line for line in said.splitlines() if not line.startswith("Warning: ")]
    if code == 0:  # the fault came too late
        return is_done and not lines
    if fault == "SIGKILL":
        return (code, lines) == (-signal.SIGKILL, [])
    if fault == "SIGTERM":  # or it came while Python itself was starting or ending
        return (code, lines) in [(143, ["Stopped by SIGTERM."]), (-signal.SIGTERM, [])]
    return code == 1 and len(lines) == 1 and "could not be saved" in lines[0]


def _recovers(manifest: Path, results: list[dict[str, str]]) -> bool:
    """Whether the next run leaves one whole result, and no unfinished file."""
    out = manifest.parent
    if any(out.glob(".*")) and exit_code(["rerun", str(manifest), "--quiet"]) != 0:
        return False
    return not any(out.glob(".*")) and manifest.exists() and _hashes(out) in results


def _hashes(folder: Path) -> dict[str, str]:
    paths = [path for path in folder.glob("[!.]*") if path.suffix != ".json"]
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}


def _vouched_for(manifest: Path) -> dict[str, str] | None:
    with suppress(ValueError):
        return {
            file["name"]: file["sha256"] for file in json.loads(manifest.read_text())["outputs"]
        }
    return None


if __name__ == "__main__":
    count, seed, plots = map(int, sys.argv[1:4])
    for record in _records(count, seed, bool(plots), sys.argv[4:] or list(COMMANDS)):
        print(json.dumps(record), flush=True)
