"""The one way that any command runs seeded batches.

A batch's random numbers depend on its place in the run, not on who runs it.
"""

import time
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self, TypeVar, TypeVarTuple

import numpy as np
from numpy.random import Generator

from ranktool.options.running import SeedOptions, WorkerOptions
from ranktool.replicates.pool import Pool, Work, outcomes_from
from ranktool.replicates.threads import one_thread

Shared = TypeVarTuple("Shared")
Outcome = TypeVar("Outcome")

# Told what is being counted, how many are done and how many there are.
Progress = Callable[[str, int, int], None]

WORTH_WORKERS = 2.5  # seconds of work left; workers take up to a second to start
_SENDING = 5e-4  # seconds that it costs to send a batch, and its outcome back
_WARM_UP = 1.0  # seconds that a first batch may spend on imports


def generator(seed: int, stream: str, index: int = 0) -> Generator:
    """Random numbers that are independent of those of every other stream and index."""
    key = (zlib.crc32(stream.encode()), index)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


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

    def generator(self, stream: str) -> Generator:
        """Random numbers for work that is not split into batches."""
        return generator(self.seed, stream)

    def run(
        self,
        task: Callable[[*Shared, Generator, range], Outcome],
        *shared: *Shared,
        stream: str,
        count: int,
        batch: int,
    ) -> Iterator[Outcome]:
        """Yield, in order, `task(*shared, rng, replicates)` for each batch of `count` replicates.

        `stream` names the replicates for the progress bar and keeps their random numbers apart
        from other streams'. `batch` may follow the size of the data, but never the machine.
        """
        size = max(1, batch)
        spans = [range(start, min(start + size, count)) for start in range(0, count, size)]
        work = partial(_seeded, task, shared, self.seed, stream)
        return self._counted(work, spans, stream, count, size)

    def map(
        self, work: Callable[[Any], Outcome], parts: Sequence[Any], *, stream: str
    ) -> Iterator[Outcome]:
        """Yield, in order, `work(part)`. A worker is sent only the parts that it runs."""
        return self._counted(work, parts, stream, len(parts), 1)

    def _counted(
        self, work: Work, parts: Sequence[Any], stream: str, count: int, size: int
    ) -> Iterator[Any]:
        if self.progress:
            self.progress(stream, 0, count)
        for done, outcome in enumerate(self._outcomes(work, deque(parts)), 1):
            if self.progress:
                self.progress(stream, min(done * size, count), count)
            yield outcome

    def _outcomes(self, work: Work, waiting: deque[Any]) -> Iterator[Any]:
        """Start here, and move to workers once the pace shows that they would gain."""
        with one_thread():
            seconds, done = -_WARM_UP, 0
            while waiting and self._pool is None:
                start = time.perf_counter()
                outcome = work(waiting.popleft())
                seconds, done = max(0, seconds + time.perf_counter() - start), done + 1
                yield outcome
                left = max(0, seconds / done - _SENDING) * len(waiting)
                if len(waiting) > 1 and left >= (self.worth_workers or WORTH_WORKERS):
                    self._start_workers()
        if waiting and self._pool is not None:
            yield from outcomes_from(self._pool, work, waiting)

    def _start_workers(self) -> None:
        if self.jobs != 1:
            from ranktool.replicates.local import LocalPool, usable_cpus

            self.jobs = self.jobs or usable_cpus()
            self._pool = LocalPool(self.jobs) if self.jobs > 1 else None


def _seeded(
    task: Callable[..., Outcome], shared: Any, seed: int, stream: str, replicates: range
) -> Outcome:
    return task(*shared, generator(seed, stream, replicates.start), replicates)
