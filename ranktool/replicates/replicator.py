"""The one way that any command runs seeded batches."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ranktool.options.running import SeedOptions
from ranktool.replicates.batch import Batch, Outcome, Shared, Task, generator

# Told what is being counted, how many are done and how many there are.
Progress = Callable[[str, int, int], None]


@dataclass
class Replicator:
    """Runs replicates in batches. The outcomes depend on the seed alone."""

    seed: int = 0
    jobs: int | None = 1
    scheduler: Any = None
    progress: Progress | None = None

    @classmethod
    def of(cls, options: SeedOptions, progress: Progress | None = None) -> Self:
        return cls(options.seed, progress=progress)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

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
        for start in range(0, count, batch):
            replicates = range(start, min(start + batch, count))
            yield Batch(self.seed, stream, replicates).run(task, shared)
            if self.progress:
                self.progress(stream, replicates.stop, count)
