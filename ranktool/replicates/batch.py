"""The unit of work. Its random numbers depend on its place in the run, not on who runs it."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import numpy as np

Shared = TypeVar("Shared")
Outcome = TypeVar("Outcome")

# A module-level function of the shared data, a generator and the numbers of its replicates.
Task = Callable[[Shared, np.random.Generator, range], Outcome]


def generator(seed: int, stream: str, index: int = 0) -> np.random.Generator:
    """Random numbers that are independent of those of every other stream and index."""
    key = (zlib.crc32(stream.encode()), index)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


@dataclass(frozen=True)
class Batch:
    seed: int
    stream: str
    replicates: range
    own: Any = field(default=None, compare=False)  # data that only this batch needs

    def run(self, task: Task[Shared, Outcome], shared: Shared) -> Outcome:
        if self.own is not None:  # of `Replicator.map`, whose function draws nothing
            return cast("Callable[..., Outcome]", task)(shared, self.own)
        return task(
            shared, generator(self.seed, self.stream, self.replicates.start), self.replicates
        )
