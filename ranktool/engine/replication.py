"""What the engine needs in order to resample. It does not know where the batches run."""

from collections.abc import Callable, Iterator
from typing import Protocol, TypeVar, TypeVarTuple

from numpy.random import Generator

Shared = TypeVarTuple("Shared")
Outcome = TypeVar("Outcome")


class Replicates(Protocol):
    def generator(self, stream: str) -> Generator:
        """Random numbers that depend only on the seed and the name of the stream."""

    def run(
        self,
        task: Callable[[*Shared, Generator, range], Outcome],
        *shared: *Shared,
        stream: str,
        count: int,
        batch: int,
    ) -> Iterator[Outcome]:
        """Yield, in order, `task(*shared, rng, replicates)` for each batch of `count` replicates.

        `task` is no closure, as it may be pickled. `batch` may follow the data, but never the machine.
        """
