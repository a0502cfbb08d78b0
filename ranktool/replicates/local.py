"""Worker processes on this machine."""

import os
import signal
import threading
import time
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import resource_tracker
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
        resource_tracker.ensure_running()  # starting it later would lift the block in `submit`
        self._executor = ProcessPoolExecutor(
            size, initializer=_follow, initargs=(os.getpid(),), env=_ONE_THREAD
        )

    def share(self, work: tuple[Any, Any]) -> Any:
        return work

    def submit(self, handle: Any, batches: list[Batch]) -> Any:
        # A worker that starts here inherits the block, so Ctrl-C cannot hit it while it loads.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return self._executor.submit(run_bundle, handle, batches)
        except BrokenProcessPool as error:
            raise RanktoolError(_DEAD_WORKER) from error
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def result(self, future: Any) -> tuple[list[Any], float]:
        try:
            outcomes, pace = future.result()
        except BrokenProcessPool as error:
            raise RanktoolError(_DEAD_WORKER) from error
        return outcomes, pace

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


def _follow(parent: int) -> None:
    """End when the parent does, even if it was killed outright."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
