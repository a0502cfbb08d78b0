"""Tasks that go wrong on a worker, which imports this small module to run them."""

import os
import threading


class UnsendableError(Exception):
    def __init__(self, two, arguments):
        super().__init__(f"{two} {arguments}")
        self.lock = threading.Lock()  # or Dask, once imported, would find a way to pickle it


# What a task raises, and what its caller must get.
ERRORS = [
    (TimeoutError("slow disk"), TimeoutError),
    (FileNotFoundError("slow disk"), FileNotFoundError),
    (EOFError("slow disk"), EOFError),
    (MemoryError("slow disk"), MemoryError),
    (ValueError("slow disk"), ValueError),
    (SystemExit("slow disk"), RuntimeError),
    (UnsendableError("slow", "disk"), RuntimeError),
]


def fail(number, rng, replicates):
    raise ERRORS[number][0]


def die(parent, rng, replicates):
    if os.getpid() != parent:
        os._exit(1)


def die_once(mark, rng, replicates):
    if replicates.start == 4 and not mark.exists():
        mark.touch()
        os._exit(1)
    return replicates.start


def count_uses(uses, rng, replicates):
    uses.append(replicates)
    return os.getpid(), len(uses)
