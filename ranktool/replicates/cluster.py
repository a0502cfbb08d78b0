"""Workers on a Dask cluster."""

import pickle
import time
import warnings
from importlib import import_module
from importlib.metadata import version
from typing import Any

from ranktool.errors import InputError, RanktoolError
from ranktool.replicates.batch import Batch
from ranktool.replicates.pool import run_bundle

# Another NumPy may draw other numbers from the same seed.
_MUST_MATCH = ("ranktool", "numpy")
_CONNECT_SECONDS = 5
_DESERTED_SECONDS = 60


class ClusterPool:
    def __init__(self, scheduler: Any) -> None:
        """`scheduler` is an address, or a `Client` that stays open afterwards."""
        try:
            self._dask: Any = import_module("distributed")
        except ImportError:
            raise InputError(
                "--scheduler needs Dask, which is not installed. Install ranktool with its "
                "extra 'cluster': pip install '.[cluster]' in its folder."
            ) from None
        self._owns_client = isinstance(scheduler, str)
        self._client = self._connect(scheduler) if self._owns_client else scheduler
        self._versions = {name: version(name) for name in _MUST_MATCH}
        try:
            self._check_workers()
        except BaseException:
            self.close()
            raise

    @property
    def size(self) -> int:
        return max(1, int(sum(self._client.nthreads().values())))

    def share(self, work: tuple[Any, Any]) -> Any:
        """Send it once. As a task, it outlives any worker; scattered data would not."""
        packed = import_module("cloudpickle").dumps(work)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(pickle.loads, packed, pure=False)

    def submit(self, handle: Any, batches: list[Batch]) -> Any:
        return self._client.submit(_run, handle, pickle.dumps(batches), self._versions, pure=False)

    def result(self, future: Any) -> tuple[list[Any], float]:
        last_seen = time.monotonic()
        while time.monotonic() - last_seen < _DESERTED_SECONDS:
            try:
                outcomes, pace = future.result(timeout=1)
            except TimeoutError:
                if self._client.nthreads():
                    last_seen = time.monotonic()
            except (self._dask.KilledWorker, self._dask.CancelledError, OSError) as error:
                raise RanktoolError(f"The Dask cluster failed: {error} See its logs.") from error
            else:
                return outcomes, pace
        raise RanktoolError("The Dask cluster has lost all its workers. See its logs.")

    def close(self) -> None:
        if self._owns_client:
            self._client.close()

    def _connect(self, address: str) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Mismatched versions")
                return self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f"No Dask scheduler answers at {address}. Check the address, which looks like "
                "tcp://HOST:8786, and that 'dask scheduler' runs there."
            ) from None

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=2 * _CONNECT_SECONDS)
        except TimeoutError:
            raise RanktoolError(
                "The Dask scheduler has no workers. Start some with 'dask worker ADDRESS'."
            ) from None
        for name, wanted in self._versions.items():
            for worker, found in self._client.run(version, name, on_error="return").items():
                _check_version(f"Dask worker {worker}", name, found, wanted)


def _run(
    work: tuple[Any, Any], batches: bytes, versions: dict[str, str]
) -> tuple[list[Any], float]:
    for name, wanted in versions.items():  # a worker may have joined since the first check
        _check_version("A Dask worker", name, version(name), wanted)
    return run_bundle(work, pickle.loads(batches))


def _check_version(worker: str, name: str, found: object, wanted: str) -> None:
    if found != wanted:
        has = f"{name} {found}" if isinstance(found, str) else f"no {name}"
        raise RanktoolError(
            f"{worker} has {has}, but this is {name} {wanted}, so their results could differ. "
            "Install the same version on every worker."
        )
