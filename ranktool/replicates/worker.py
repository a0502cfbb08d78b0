"""One worker process on this machine: both ends of its pipe."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe

from ranktool.allocator import keep_freed_memory
from ranktool.replicates.batch import Batch
from ranktool.replicates.pool import Failed, Finished, pack, run_bundle, unpack

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# The worker finds modules where its parent does, and does not run the parent's script.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[3:]; from ranktool.replicates.worker import serve; "
    "serve(int(sys.argv[1]), int(sys.argv[2]))"
)


class Worker:
    def __init__(self) -> None:
        self._pipe, theirs = Pipe()
        self._has: bytes | None = None
        arguments = map(str, [theirs.fileno(), os.getpid(), *sys.path])
        # The worker inherits the block, and so prints no traceback when Ctrl-C reaches it too.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, *arguments],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ONE_THREAD,
            )
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def run(self, packed: bytes, batches: list[Batch]) -> Finished | Failed | None:
        """The worker's reply, or None if it has died. The shared work is sent only once."""
        try:
            self._pipe.send_bytes(b"" if packed is self._has else packed)
            self._has = packed
            self._pipe.send(batches)
            message = self._pipe.recv_bytes()
        except (EOFError, OSError):
            return None
        reply: Finished | Failed = pickle.loads(message)
        return reply

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


def serve(descriptor: int, parent: int) -> None:
    """Answer bundles until the parent has gone."""
    keep_freed_memory()
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    with Connection(descriptor) as pipe, suppress(EOFError, OSError):
        while True:
            if packed := pipe.recv_bytes():
                work = unpack(packed)
            reply = run_bundle(work, pipe.recv())
            try:
                message = pack(reply)
            except Exception as error:
                message = pack(Failed.of(error))
            pipe.send_bytes(message)


def _end_with(parent: int) -> None:
    """Also in the middle of a long bundle, and if the parent was killed outright."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
