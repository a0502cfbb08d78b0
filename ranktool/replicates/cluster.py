"""Workers on a Dask cluster."""

import logging
import pickle
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from importlib.metadata import version
from typing import Any
from weakref import WeakSet

from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_typed
from ranktool.replicates.pool import Failed, Finished, Work, run_bundle, unpack

# Another NumPy may draw other numbers from the same seed.
_MUST_MATCH = ("ranktool", "numpy")
_CONNECT_SECONDS = 5
_DESERTED_SECONDS = 60  # time for Dask to restart a lost worker
_QUEUE_SECONDS = 3600  # time for a batch system to start one


class ClusterPool:
    def __init__(self, scheduler: Any) -> None:
        """`scheduler` is an address, or a `Client` or a cluster that stays open afterwards."""
        try:
            self._dask: Any = import_module("distributed")
        except ImportError:
            raise InputError(
                "Running on a cluster needs Dask, which is not installed. Install ranktool with "
                "its extra 'cluster': pip install '.[cluster]' in its folder."
            ) from None
        self._owns_client = not isinstance(scheduler, self._dask.Client)
        self._client = self._connect(scheduler) if self._owns_client else scheduler
        self._versions = {name: version(name) for name in _MUST_MATCH}
        self._futures: WeakSet[Any] = WeakSet()
        try:
            self._check_workers()
        except BaseException:
            self.close()
            raise

    @property
    def size(self) -> int:
        return max(1, self._threads())

    def share(self, packed: bytes, batches: int) -> Any:
        """Send the data once, as a Dask task: scattered data would be lost with their worker."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._submit(unpack, packed)

    def submit(self, handle: Any, batches: list[Any]) -> Any:
        return self._submit(_run, handle, pickle.dumps(batches), self._versions)

    def result(self, future: Any) -> Finished | Failed:
        """The bundle's reply. A task's error comes as a value, so any exception is the cluster's."""
        last_seen = time.monotonic()
        with _blaming_the_cluster():
            while not _is_done(future, within=1):
                if self._threads():
                    last_seen = time.monotonic()
                patience = _QUEUE_SECONDS if self._expects_workers() else _DESERTED_SECONDS
                if time.monotonic() - last_seen > patience:
                    raise TimeoutError(f"it has had no workers for {patience:,} seconds")
            reply: Finished | Failed = future.result(timeout=_QUEUE_SECONDS)
        return reply

    def close(self) -> None:
        if self._owns_client:
            with _silenced("distributed.client"):  # it logs tracebacks if the scheduler has gone
                self._client.close()
        else:
            for future in list(self._futures):  # or the caller's workers would go on with them
                future.release()

    def _submit(self, function: Any, *arguments: Any) -> Any:
        with _blaming_the_cluster():
            future = self._client.submit(function, *arguments, pure=False)
        self._futures.add(future)
        return future

    def _threads(self) -> int:
        with _blaming_the_cluster():
            return int(sum(self._client.nthreads().values()))

    def _expects_workers(self) -> bool:
        """Whether a cluster object has asked for workers, or will once it has tasks."""
        cluster = self._client.cluster
        return bool(getattr(cluster, "plan", None) or getattr(cluster, "_adaptive", None))

    def _connect(self, scheduler: Any) -> Any:
        address = getattr(scheduler, "scheduler_address", scheduler)
        if not isinstance(address, str) or not address:  # given nothing, Dask starts a cluster
            raise InputError(
                f"{as_typed('scheduler')} must be an address such as tcp://HOST:8786, or in Python "
                f"a Dask client or cluster, not {scheduler!r}."
            )
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Mismatched versions")
                return self._dask.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError):
            raise InputError(
                f"No Dask scheduler answers at {address}. Check the address, which looks like "
                "tcp://HOST:8786, and that 'dask scheduler' runs there."
            ) from None

    def _check_workers(self) -> None:
        if not self._threads() and not self._expects_workers():
            try:
                self._client.wait_for_workers(1, timeout=2 * _CONNECT_SECONDS)
            except TimeoutError:
                raise RanktoolError(
                    "The Dask scheduler has no workers. Start some with 'dask worker ADDRESS', "
                    "or with cluster.scale() in Python."
                ) from None
        for name, wanted in self._versions.items():
            for worker, found in self._client.run(version, name, on_error="return").items():
                if not isinstance(found, OSError):  # a worker that has just died will get no work
                    _check_version(f"Dask worker {worker}", name, found, wanted)


@contextmanager
def _blaming_the_cluster() -> Iterator[None]:
    try:
        yield
    except RanktoolError:
        raise
    except Exception as error:
        is_cut_off = isinstance(error, OSError) and not isinstance(error, TimeoutError)
        said = " ".join(str(error).split()).rstrip(".") or type(error).__name__
        cause = "the connection to its scheduler was lost" if is_cut_off else said
        raise RanktoolError(f"The Dask cluster failed: {cause}. See its logs.") from error


@contextmanager
def _silenced(name: str) -> Iterator[None]:
    logger = logging.getLogger(name)
    was_disabled, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = was_disabled


def _is_done(future: Any, within: float) -> bool:
    with suppress(TimeoutError):
        future.exception(timeout=within)
    return bool(future.done())


def _run(work: Work | Failed, batches: bytes, versions: dict[str, str]) -> Finished | Failed:
    try:
        for name, wanted in versions.items():  # a worker may have joined since the first check
            _check_version("A Dask worker", name, version(name), wanted)
    except RanktoolError as error:
        return Failed.of(error)
    return run_bundle(work, pickle.loads(batches))


def _check_version(worker: str, name: str, found: object, wanted: str) -> None:
    if found != wanted:
        has = f"{name} {found}" if isinstance(found, str) else f"no {name}"
        raise RanktoolError(
            f"{worker} has {has}, but this is {name} {wanted}, so their results could differ. "
            "Install the same version on every worker."
        )
