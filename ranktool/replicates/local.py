"""Worker processes on this machine, run by loky."""

import io
import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
import warnings
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from functools import lru_cache
from multiprocessing import Pipe, resource_tracker
from pathlib import Path
from typing import Any

import loky

from ranktool.errors import RanktoolError, RanktoolWarning
from ranktool.messages.spelling import as_typed
from ranktool.replicates.pool import Failed, Finished, Work, pack, run_bundle, unpack
from ranktool.replicates.threads import ONE_THREAD_VARIABLES

# glibc reaches these in a process that has read the input. A new one would return each batch's
# arrays to the system and ask for them again, which took a third of a worker's time.
_KEEP_FREED_MEMORY = {
    "MALLOC_MMAP_THRESHOLD_": str(1 << 25),
    "MALLOC_TRIM_THRESHOLD_": str(1 << 26),
}


def usable_cpus() -> int:
    """The CPUs that affinity and any container's quota leave to this process."""
    return int(loky.cpu_count())


@dataclass(eq=False)
class Bundle:
    file: Path  # of the task, with its data
    batches: list[Any]


class LocalPool:
    """When a worker dies, loky ends them all. One fewer start again, as memory may be short."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._workers: Any = None
        self._folder = ""  # made with the first task
        self._has_warned = False
        self._replies: dict[Bundle, Future[bytes]] = {}  # until they are collected

    def share(self, packed: bytes, batches: int) -> Path:
        """Each worker reads the task once, from a file, so the same workers serve every task."""
        try:
            self._folder = self._folder or tempfile.mkdtemp(prefix="ranktool-")
            with tempfile.NamedTemporaryFile(dir=self._folder, delete=False) as file:
                file.write(packed)
        except OSError as error:
            raise _no_workers(f"TMPDIR cannot hold the workers' data: {error.strerror}") from error
        if self._workers is None or self._workers.count < min(self.size, batches):
            self._restart(min(self.size, batches))
        return Path(file.name)

    def submit(self, handle: Path, batches: list[Any]) -> Bundle:
        self._send(bundle := Bundle(handle, batches))
        return bundle

    def result(self, future: Bundle) -> Finished | Failed:
        while isinstance(self._replies[future].exception(), BrokenExecutor):
            self.size = self._workers.count - 1
            if self.size == 0:
                raise _no_workers("Every worker process died, perhaps for lack of memory")
            self._restart(self.size)
            if not self._has_warned:
                self._has_warned = True
                message = (
                    "A worker process died, perhaps for lack of memory. Its work is done again "
                    "with fewer workers, and the results will be the same."
                )
                warnings.warn(message, RanktoolWarning, stacklevel=1)
        reply: Finished | Failed = pickle.loads(self._replies.pop(future).result())
        return reply

    def close(self) -> None:
        if self._workers is not None:
            self._workers.kill()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _send(self, bundle: Bundle) -> None:
        try:
            self._replies[bundle] = self._workers.executor.submit(_run, bundle)
        except BrokenExecutor as error:  # `result` deals with every loss
            self._replies[bundle] = Future()
            self._replies[bundle].set_exception(error)

    def _restart(self, count: int) -> None:
        if self._workers is not None:
            self._workers.kill()
        try:
            self._workers = Workers(count, self._folder)
        except OSError as error:  # a limit on processes or open files
            if count == 1:
                raise _no_workers(f"No worker process could start: {error.strerror}") from error
            self.size = count // 2
            self._restart(self.size)
            return
        for bundle, reply in self._replies.items():
            if not reply.done() or reply.exception():
                self._send(bundle)


class Workers:
    """A loky executor whose processes print nothing on Ctrl-C, and never outlive this one."""

    def __init__(self, count: int, folder: str) -> None:
        """If this process is killed, the workers remove `folder`."""
        self.count, self._folder = count, folder
        self._lifeline = Pipe(duplex=False)  # a worker sees it close, however this process ends
        self.executor: Any = None
        # loky warns of what it copes with, such as a worker that it renews to free memory.
        warnings.filterwarnings("ignore", category=UserWarning, module=r"loky\.")
        # It also flushes both streams, which are None if the caller has closed them.
        out, err = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
        try:
            # In a thread, so that no signal handler interrupts a launch halfway.
            with redirect_stdout(out), redirect_stderr(err), ThreadPoolExecutor(1) as thread:
                thread.submit(self._launch).result()
        except BaseException:
            self.kill()
            raise

    def kill(self) -> None:
        if self.executor is not None:
            self.executor.shutdown(kill_workers=True)
        self._lifeline[1].close()

    def _launch(self) -> None:
        """A new process inherits the signals that this thread blocks."""
        if sys.platform != "win32":  # the two trackers of semaphores must outlast any signal
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
            resource_tracker.ensure_running()
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())  # it unblocked two
        self.executor = loky.ProcessPoolExecutor(
            self.count,
            initializer=_prepare,
            initargs=(self._lifeline[0], self._folder),
            env=ONE_THREAD_VARIABLES | _KEEP_FREED_MEMORY,
        )
        if sys.platform != "win32":  # or Ctrl-C would give a traceback from a worker's imports
            signal.pthread_sigmask(signal.SIG_SETMASK, {signal.SIGINT})
        self.executor.submit(int)  # loky starts its processes at the first task


def _no_workers(cause: str) -> RanktoolError:
    return RanktoolError(f"{cause}. Try again with {as_typed(jobs=1)}.")


def _prepare(lifeline: Any, folder: str) -> None:
    def exit_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, and ends the workers
    threading.Thread(target=exit_with_parent, daemon=True).start()


@lru_cache(maxsize=1)
def _work_in(file: Path) -> Work | Failed:
    return unpack(file.read_bytes())


def _run(bundle: Bundle) -> bytes:
    """The pickled reply. loky would take one that it cannot unpickle for a dead worker."""
    return pack(run_bundle(_work_in(bundle.file), bundle.batches))
