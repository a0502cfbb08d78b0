"""The one way that any command runs seeded batches."""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeVar

import numpy as np

from ranktool.options.running import SeedOptions, WorkerOptions
from ranktool.replicates.batch import Batch, Outcome, Shared, Task, generator
from ranktool.replicates.pool import Pool, outcomes_from
from ranktool.replicates.threads import one_thread

Part = TypeVar("Part")

# Told what is being counted, how many are done and how many there are.
Progress = Callable[[str, int, int], None]

WORTH_WORKERS = 2.5  # seconds of work left; workers take up to a second to start
_SENDING = 5e-4  # seconds that it costs to send a batch, and its outcome back
_WARM_UP = 1.0  # seconds that a first batch may spend on imports


@dataclass
class Replicator:
    """Runs replicates in batches. The outcomes depend on the seed alone."""

    seed: int = 0
    jobs: int | None = 1
    scheduler: Any = None
    progress: Progress | None = None
    worth_workers: float | None = None  # in place of `WORTH_WORKERS`
    _pool: Pool | None = None

    @classmethod
    def of(cls, options: SeedOptions, progress: Progress | None = None) -> Self:
        if isinstance(options, WorkerOptions):
            return cls(options.seed, options.jobs, options.scheduler, progress)
        return cls(options.seed, progress=progress)

    def __enter__(self) -> Self:
        if self.scheduler is not None:
            from ranktool.replicates.cluster import ClusterPool

            self._pool = ClusterPool(self.scheduler)
        return self

    def __exit__(self, *exception: object) -> None:
        if self._pool is not None:
            self._pool.close()

    def generator(self, stream: str) -> np.random.Generator:
        """Random numbers for work that is not split into batches."""
        return generator(self.seed, stream)

    def run(
        self, task: Task[Shared, Outcome], shared: Shared, *, stream: str, count: int, batch: int
    ) -> Iterator[Outcome]:
        """Yield, in order, `task(shared, rng, replicates)` for each batch of `count` replicates.

        `stream` names the replicates for the progress bar and keeps their random numbers apart
        from other streams'. `batch` may follow the size of the data, but never the machine.
        """
        size = max(1, batch)
        spans = [range(start, min(start + size, count)) for start in range(0, count, size)]
        return self._counted(
            task, shared, [Batch(self.seed, stream, span) for span in spans], stream
        )

    def map(
        self,
        function: Callable[[Shared, Part], Outcome],
        shared: Shared,
        parts: Sequence[Part],
        *,
        stream: str,
    ) -> Iterator[Outcome]:
        """Yield, in order, `function(shared, part)`. A worker is sent only the parts that it runs."""
        batches = [Batch(self.seed, stream, range(j, j + 1), part) for j, part in enumerate(parts)]
        return self._counted(function, shared, batches, stream)

    def _counted(
        self, task: Callable[..., Outcome], shared: Any, batches: list[Batch], stream: str
    ) -> Iterator[Outcome]:
        count = batches[-1].replicates.stop if batches else 0
        if self.progress:
            self.progress(stream, 0, count)
        outcomes = self._outcomes(task, shared, deque(batches))
        for batch, outcome in zip(batches, outcomes, strict=True):
            if self.progress:
                self.progress(stream, batch.replicates.stop, count)
            yield outcome

    def _outcomes(
        self, task: Task[Shared, Outcome], shared: Shared, waiting: deque[Batch]
    ) -> Iterator[Outcome]:
        """Start here, and move to workers once the pace shows that they would gain."""
        with one_thread():
            seconds, done = -_WARM_UP, 0
            while waiting and self._pool is None:
                start = time.perf_counter()
                outcome = waiting.popleft().run(task, shared)
                seconds, done = max(0, seconds + time.perf_counter() - start), done + 1
                yield outcome
                left = max(0, seconds / done - _SENDING) * len(waiting)
                if len(waiting) > 1 and left >= (self.worth_workers or WORTH_WORKERS):
                    self._start_workers()
        if waiting and self._pool is not None:
            yield from outcomes_from(self._pool, task, shared, waiting)

    def _start_workers(self) -> None:
        if self.jobs != 1:
            from ranktool.replicates.local import LocalPool, usable_cpus

            self.jobs = self.jobs or usable_cpus()
            self._pool = LocalPool(self.jobs) if self.jobs > 1 else None
