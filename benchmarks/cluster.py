"""A real Dask scheduler and workers, on loopback."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from distributed import Client

_DASK = (sys.executable, "-m", "dask")
_LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@dataclass
class Cluster:
    address: str
    workers: list[subprocess.Popen] = field(default_factory=list)

    def add_workers(self, count: int, **environment: str) -> None:
        command = [*_DASK, "worker", self.address, *_LOCAL, "--nthreads", "1", "--no-nanny"]
        self.workers += [_start(command, environment) for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(
                sum(worker.poll() is None for worker in self.workers), timeout=60
            )


@contextmanager
def loopback_cluster(folder: Path) -> Iterator[Cluster]:
    card = folder / "scheduler.json"
    scheduler = _start(
        [*_DASK, "scheduler", *_LOCAL, "--port", "0", "--scheduler-file", str(card)], {}
    )
    cluster = Cluster("")
    try:
        while not (card.exists() and card.read_text().rstrip().endswith("}")):
            if scheduler.poll() is not None:
                raise RuntimeError("The Dask scheduler did not start.")
            time.sleep(0.05)
        cluster.address = json.loads(card.read_text())["address"]
        yield cluster
    finally:
        for process in *cluster.workers, scheduler:
            process.kill()
            process.wait()


def _start(command: list[str], environment: dict[str, str]) -> subprocess.Popen:
    return subprocess.Popen(command, env=os.environ | environment, stderr=subprocess.DEVNULL)
