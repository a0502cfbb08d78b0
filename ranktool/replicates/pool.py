"""Hands batches to workers in bundles, and returns their outcomes in order."""

import pickle
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from ranktool.replicates.threads import one_thread

Work = Callable[[Any], Any]  # a task with its data: from a batch to its outcome

_BUNDLE_SECONDS = 0.3  # long beside a message's round trip, short enough to balance the workers
_BUNDLES_A_WORKER = 3  # so that one is ready while another is on its way back


class Finished(NamedTuple):
    outcomes: list[Any]
    seconds_a_batch: float


@dataclass(frozen=True)
class Failed:
    """A task's error. It travels as a value, so it is never taken for a fault of the pool."""

    description: str
    trace: str
    pickled: bytes

    @classmethod
    def of(cls, error: BaseException) -> "Failed":
        try:
            pickled = pack(error) if isinstance(error, Exception) else b""  # not SystemExit
        except Exception:
            pickled = b""
        trace = "".join(traceback.format_exception(error))
        return cls(f"{type(error).__name__}: {error}", trace, pickled)

    def error(self) -> Exception:
        """The error itself, or a `RuntimeError` that quotes one which could not be sent."""
        try:
            error: Exception = pickle.loads(self.pickled)
        except Exception:
            error = RuntimeError(self.description)
        error.__cause__ = RuntimeError(f"On a worker:\n{self.trace}")
        return error


class Pool(Protocol):
    """Workers that call `unpack` on the shared work, and `run_bundle` on each bundle."""

    @property
    def size(self) -> int: ...

    def share(self, packed: bytes, batches: int) -> Any:
        """Make a task and its data available for this many batches, and return a handle."""

    def submit(self, handle: Any, batches: list[Any]) -> Any: ...

    def result(self, future: Any) -> Finished | Failed: ...

    def close(self) -> None: ...


def pack(value: object) -> bytes:
    """A pickle, also of a lambda or a function from a notebook."""
    import cloudpickle  # type: ignore[import-untyped, unused-ignore]

    return bytes(cloudpickle.dumps(value))


def unpack(packed: bytes) -> Work | Failed:
    """A worker may lack a module that the task or its data need."""
    try:
        work: Work = pickle.loads(packed)
    except Exception as error:
        return Failed.of(error)
    return work


def run_bundle(work: Work | Failed, batches: list[Any]) -> Finished | Failed:
    if isinstance(work, Failed):
        return work
    try:
        with one_thread():
            start = time.perf_counter()
            outcomes = [work(batch) for batch in batches]
            return Finished(outcomes, (time.perf_counter() - start) / len(batches))
    except BaseException as error:
        return Failed.of(error)


def outcomes_from(pool: Pool, work: Work, waiting: deque[Any]) -> Iterator[Any]:
    handle = pool.share(pack(work), len(waiting))
    running: deque[Any] = deque()
    bundle = 1
    while waiting or running:
        room = _BUNDLES_A_WORKER * pool.size
        while waiting and len(running) < room:
            size = max(1, min(bundle, len(waiting) // room))
            running.append(pool.submit(handle, [waiting.popleft() for _ in range(size)]))
        reply = pool.result(running.popleft())
        if isinstance(reply, Failed):
            raise reply.error()
        bundle = int(_BUNDLE_SECONDS / max(reply.seconds_a_batch, 1e-4))
        yield from reply.outcomes
