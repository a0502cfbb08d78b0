"""Hands batches to workers in bundles, and returns their outcomes in order."""

import time
from collections import deque
from collections.abc import Iterator
from typing import Any, Protocol

from threadpoolctl import threadpool_limits

from ranktool.replicates.batch import Batch, Outcome, Shared, Task

_BUNDLE_SECONDS = 0.3  # long enough to hide the trip, short enough to end together
_BUNDLES_A_WORKER = 3


class Pool(Protocol):
    """Workers that run `run_bundle`."""

    @property
    def size(self) -> int: ...

    def share(self, work: tuple[Any, Any]) -> Any:
        """Make the task and its data available, and return a handle to them."""

    def submit(self, handle: Any, batches: list[Batch]) -> Any: ...

    def result(self, future: Any) -> tuple[list[Any], float]: ...

    def close(self) -> None: ...


def run_bundle(work: tuple[Any, Any], batches: list[Batch]) -> tuple[list[Any], float]:
    """The outcomes, and the seconds that a batch took."""
    with threadpool_limits(1):
        start = time.perf_counter()
        outcomes = [batch.run(*work) for batch in batches]
        return outcomes, (time.perf_counter() - start) / len(batches)


def outcomes_from(
    pool: Pool, task: Task[Shared, Outcome], shared: Shared, waiting: deque[Batch]
) -> Iterator[Outcome]:
    handle = pool.share((task, shared))
    running: deque[Any] = deque()
    bundle = 1
    while waiting or running:
        room = _BUNDLES_A_WORKER * pool.size
        while waiting and len(running) < room:
            size = max(1, min(bundle, len(waiting) // room))
            running.append(pool.submit(handle, [waiting.popleft() for _ in range(size)]))
        outcomes, pace = pool.result(running.popleft())
        bundle = int(_BUNDLE_SECONDS / max(pace, 1e-4))
        yield from outcomes
