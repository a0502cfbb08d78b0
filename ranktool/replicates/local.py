"""Worker processes on this machine, which loky starts and feeds."""

import io
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from multiprocessing import Pipe, resource_tracker
from typing import Any

import loky

from ranktool.errors import RanktoolError, RanktoolWarning
from ranktool.replicates.batch import Batch
from ranktool.replicates.pool import Failed, Finished, pack, run_bundle, unpack
from ranktool.spelling import as_typed

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def usable_cpus() -> int:
    """The CPUs that affinity and any container's quota leave to this process."""
    return int(loky.cpu_count())


@dataclass(eq=False)
class _Bundle:
    """Batches that were sent to a worker, kept so that they can be sent again."""

    packed: bytes
    batches: list[Batch]
    reply: Future[bytes] = field(init=False)


class LocalPool:
    """When a worker dies, loky ends the others too, and the unfinished bundles are sent again.

    The pool then has one worker fewer, since lack of memory is the usual cause.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self._workers: Workers | None = None
        self._has_warned = False
        self._unanswered: list[_Bundle] = []

    def share(self, packed: bytes, batches: int) -> bytes:
        """loky cannot address one worker, so the task and its data travel with every bundle."""
        needed = min(self.size, batches)
        if self._workers is None or self._workers.count < needed:
            self._restart(needed)
        return packed

    def submit(self, handle: bytes, batches: list[Batch]) -> _Bundle:
        self._unanswered.append(bundle := _Bundle(handle, batches))
        self._send(bundle)
        return bundle

    def result(self, future: _Bundle) -> Finished | Failed:
        while isinstance(future.reply.exception(), BrokenExecutor):
            self._recover()
        self._unanswered.remove(future)
        reply: Finished | Failed = pickle.loads(future.reply.result())
        return reply

    def close(self) -> None:
        if self._workers is not None:
            self._workers.kill()
            self._workers = None

    def _send(self, bundle: _Bundle) -> None:
        assert self._workers is not None
        try:
            bundle.reply = self._workers.executor.submit(_run, bundle.packed, bundle.batches)
        except BrokenExecutor as error:  # for `result` to deal with, like any other loss
            bundle.reply = Future()
            bundle.reply.set_exception(error)

    def _recover(self) -> None:
        assert self._workers is not None
        self.size = self._workers.count - 1
        if self.size == 0:
            raise RanktoolError(
                "Every worker process died, perhaps for lack of memory. Try again with "
                f"{as_typed(jobs=1)}."
            )
        self._restart(self.size)
        if not self._has_warned:
            self._has_warned = True
            warnings.warn(
                "A worker process died, perhaps for lack of memory. Its work is done again with "
                "fewer workers, and the results will be the same.",
                RanktoolWarning,
                stacklevel=1,
            )

    def _restart(self, count: int) -> None:
        self.close()
        while self._workers is None:
            try:
                self._workers = Workers(count)
            except OSError as error:  # a limit on processes or open files
                self.size = count = count // 2
                if count == 0:
                    raise RanktoolError(
                        f"No worker process could be started: {error.strerror}. Try again with "
                        f"{as_typed(jobs=1)}."
                    ) from error
        for bundle in self._unanswered:
            if not bundle.reply.done() or bundle.reply.exception():
                self._send(bundle)


class Workers:
    """A loky executor whose processes print nothing on a signal, and never outlive this one."""

    def __init__(self, count: int) -> None:
        self.count = count
        # Nothing is ever sent. The workers see the pipe close when this process ends in any way.
        self._their_end, self._our_end = Pipe(duplex=False)
        self.executor: Any = None
        # loky warns of what it copes with, such as a worker that it renews to free memory.
        warnings.filterwarnings("ignore", category=UserWarning, module=r"loky\.")
        try:
            # Signal handlers run in the main thread, where they could interrupt a launch halfway.
            with _launch_settings(), ThreadPoolExecutor(1) as thread:
                thread.submit(self._launch).result()
        except BaseException:
            self.kill()
            raise

    def kill(self) -> None:
        if self.executor is not None:
            self.executor.shutdown(kill_workers=True)
        self._our_end.close()
        self._their_end.close()

    def _launch(self) -> None:
        """A new process inherits the signals that this thread blocks."""
        if sys.platform != "win32":
            # The two trackers, which remove loky's semaphores at the end, must survive a signal.
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
            resource_tracker.ensure_running()
        self.executor = loky.ProcessPoolExecutor(
            self.count,
            initializer=_prepare_worker,
            initargs=(self._their_end,),
            env=_ONE_THREAD,
        )
        if sys.platform != "win32":
            # Or Ctrl-C would give a traceback from each worker that is still importing.
            signal.pthread_sigmask(signal.SIG_SETMASK, {signal.SIGINT})
        self.executor.submit(int)  # loky starts its processes at the first task


@contextmanager
def _launch_settings() -> Iterator[None]:
    """Keep the trackers from reporting their clean-up after a kill, and give loky streams to flush."""
    before = os.environ.get("PYTHONWARNINGS")
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, [before, "ignore:resource_tracker"]))
    try:
        with (
            redirect_stdout(sys.stdout or io.StringIO()),
            redirect_stderr(sys.stderr or io.StringIO()),
        ):
            yield
    finally:
        del os.environ["PYTHONWARNINGS"]
        os.environ.update({"PYTHONWARNINGS": before} if before else {})


def _prepare_worker(parent: Any) -> None:
    def exit_with_parent() -> None:
        with suppress(EOFError, OSError):
            parent.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, and ends the workers
    threading.Thread(target=exit_with_parent, daemon=True).start()


_unpack_once = lru_cache(maxsize=1)(unpack)


def _run(packed: bytes, batches: list[Batch]) -> bytes:
    """The reply is pickled here, as loky would take one that it cannot read for a dead worker."""
    return pack(run_bundle(_unpack_once(packed), batches))
