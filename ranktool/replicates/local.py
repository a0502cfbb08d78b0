"""Worker processes on this machine."""

import os
import signal
import threading
import time
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from joblib import cpu_count
from joblib.externals.loky import ProcessPoolExecutor

from ranktool.errors import RanktoolError
from ranktool.replicates.batch import Batch
from ranktool.replicates.pool import run_bundle

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_DEAD_WORKER = "A worker process died, perhaps for lack of memory. Try again with fewer --jobs."


def usable_cpus() -> int:
    """The CPUs that affinity and any container's quota leave to this process."""
    return int(cpu_count())


class LocalPool:
    def __init__(self, size: int) -> None:
        self.size = size
        self._executor = ProcessPoolExecutor(
            size, initializer=_follow, initargs=(os.getpid(),), env=_ONE_THREAD
        )

    def share(self, work: tuple[Any, Any]) -> Any:
        return work

    def submit(self, handle: Any, batches: list[Batch]) -> Any:
        try:
            return self._executor.submit(run_bundle, handle, batches)
        except BrokenProcessPool as error:
            raise RanktoolError(_DEAD_WORKER) from error

    def result(self, future: Any) -> tuple[list[Any], float]:
        try:
            outcomes, pace = future.result()
        except BrokenProcessPool as error:
            raise RanktoolError(_DEAD_WORKER) from error
        return outcomes, pace

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it was killed outright."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
