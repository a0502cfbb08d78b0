"""Time and peak memory, of calls and of whole processes."""

import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass

RANKTOOL = (sys.executable, "-m", "ranktool")

# A child's peak memory starts at its parent's, so a small go-between starts the command.
_GO_BETWEEN = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    peak_bytes: int


def seconds(call: Callable[[], object], repeats: int = 5) -> float:
    """The quickest of several calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turns(*calls: Callable[[], object], repeats: int = 15) -> list[float]:
    """The quickest of each, taken in turns so that the machine's moods hit all alike."""
    rounds = [[seconds(call, 1) for call in calls] for _ in range(repeats)]
    return [min(each) for each in zip(*rounds, strict=True)]


def cpu_in_turns(*commands: tuple[object, ...], repeats: int = 7) -> list[float]:
    """The least CPU time of each whole command, which other work on the machine hardly changes."""

    def cpu_seconds(command: tuple[object, ...]) -> float:
        before = os.times()
        subprocess.run([*map(str, command)], stdout=subprocess.DEVNULL, check=True)
        after = os.times()
        user = after.children_user - before.children_user
        return user + after.children_system - before.children_system

    rounds = [[*map(cpu_seconds, commands)] for _ in range(repeats)]
    return [min(each) for each in zip(*rounds, strict=True)]


def peak_bytes(call: Callable[[], object]) -> int:
    """The most that Python and NumPy had allocated during one call."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def process(*command: object, repeats: int = 3) -> Cost:
    """The quickest of several runs of a whole command, with its largest process's memory."""
    costs = []
    for _ in range(repeats):
        arguments = [sys.executable, "-c", _GO_BETWEEN, *map(str, command)]
        done = subprocess.run(arguments, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(done.stderr)
        elapsed, peak = done.stdout.split()
        costs.append(Cost(float(elapsed), int(peak) * (1 if sys.platform == "darwin" else 1024)))
    return min(costs)
