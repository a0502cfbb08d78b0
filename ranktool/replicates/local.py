"""A pool of worker processes on this machine.

The pools of joblib and of the standard library break when one worker dies, and their helper
threads and processes print tracebacks when a signal stops the run. This one has only pipes.
"""

import warnings
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue

from joblib import cpu_count

from ranktool.errors import RanktoolError, RanktoolWarning
from ranktool.replicates.batch import Batch
from ranktool.replicates.pool import Failed, Finished
from ranktool.replicates.worker import Worker
from ranktool.spelling import as_typed


def usable_cpus() -> int:
    """The CPUs that affinity and any container's quota leave to this process."""
    return int(cpu_count())


class LocalPool:
    """A dead worker is not replaced, since lack of memory is the usual cause."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._started: list[Worker] = []
        self._lost: list[Worker] = []
        self._idle: SimpleQueue[Worker | None] = SimpleQueue()  # None once all have died
        self._threads = ThreadPoolExecutor(size)  # each waits for one worker's reply
        self._has_warned = False

    def share(self, packed: bytes, batches: int) -> bytes:
        while len(self._started) < min(self.size, batches):
            self._add_worker()
        return packed

    def submit(self, handle: bytes, batches: list[Batch]) -> Future[Finished | Failed | None]:
        return self._threads.submit(self._run, handle, batches)

    def result(self, future: Future[Finished | Failed | None]) -> Finished | Failed:
        if (reply := future.result()) is None:
            raise RanktoolError(
                "Every worker process died, perhaps for lack of memory. Try again with "
                f"{as_typed(jobs=1)}."
            )
        if self._lost and not self._has_warned:
            self._has_warned = True
            warnings.warn(
                "A worker process died, perhaps for lack of memory. The others take over its "
                "work, and the results will be the same.",
                RanktoolWarning,
                stacklevel=1,
            )
        return reply

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._started:
            worker.kill()
        self._idle.put(None)
        self._threads.shutdown()

    def _add_worker(self) -> None:
        try:
            worker = Worker()
        except OSError as error:  # a limit on processes or open files
            if not self._started:
                raise RanktoolError(
                    f"No worker process could be started: {error.strerror}. Try again with "
                    f"{as_typed(jobs=1)}."
                ) from error
            self.size = len(self._started)
        else:
            self._started.append(worker)
            self._idle.put(worker)

    def _run(self, packed: bytes, batches: list[Batch]) -> Finished | Failed | None:
        """Try one worker after another. None when there is none left."""
        while len(self._lost) < len(self._started) and (worker := self._idle.get()) is not None:
            if (reply := worker.run(packed, batches)) is not None:
                self._idle.put(worker)
                return reply
            self._lost.append(worker)
        self._idle.put(None)  # for the next thread that waits
        return None
