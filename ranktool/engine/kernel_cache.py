"""Compiled kernels on disk. A cache that is damaged, stale or unwritable costs only time.

numba's own cache raises on such files. It also keeps an index apart from numbered files of code,
so a full disk, a kill or two machines with one home folder can pair an entry with the wrong code.
Here each entry is one file, whose checksum covers the code and all that it was made from.
"""

import hashlib
import pickle
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize
from numba.core.runtime import rtsys

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def cache_for(function: Callable[..., Any], on_miss: Callable[[], None]) -> Any:
    """What a numba dispatcher asks for the function's code before it compiles any."""
    try:
        on_disk = caching.FunctionCache(function)
        source = numba.__version__, on_disk._impl.locator.get_source_stamp()
        stem = Path(on_disk.cache_path) / on_disk._impl.filename_base
        on_disk._cache_file = _Entries(stem, source)
    except (RuntimeError, OSError):  # neither the package nor the home folder can be written
        on_disk = caching.NullCache()
    return _ForgivingCache(on_disk, on_miss)


class _ForgivingCache:
    def __init__(self, cache: Any, on_miss: Callable[[], None]) -> None:
        self._cache, self._on_miss = cache, on_miss

    @property
    def cache_path(self) -> Any:
        return self._cache.cache_path

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            if (code := self._load(signature, context)) is not None:
                return code
        self._on_miss()
        return None

    def _load(self, signature: Any, context: Any) -> Any:
        """Finished code needs only numba's runtime. Its public route also loads the compiler."""
        try:
            rtsys.initialize(context)
            return self._cache._load_overload(signature, context)
        except (AttributeError, TypeError):  # a numba that does it otherwise
            return self._cache.load_overload(signature, context)

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):
            self._cache.save_overload(signature, code)


class _Entries:
    """numba's key is the argument types, the processor and a hash of the bytecode."""

    def __init__(self, stem: Path, source: object) -> None:
        self._stem, self._source = stem, source

    def load(self, key: tuple[Any, ...]) -> Any:
        content = self._path(key).read_bytes()
        checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return pickle.loads(code) if checksum == self._checksum(key, code) else None

    def save(self, key: tuple[Any, ...], entry: Any) -> None:
        code, path = serialize.dumps(entry), self._path(key)
        aside = path.with_suffix(f".{uuid.uuid4().hex[:16]}")
        try:
            aside.write_bytes(self._checksum(key, code) + code)
            aside.replace(path)
        finally:
            aside.unlink(missing_ok=True)

    def _path(self, key: tuple[Any, ...]) -> Path:
        """Without the bytecode, so that a newer kernel takes the place of the older."""
        return Path(f"{self._stem}.{hashlib.sha256(repr(key[:2]).encode()).hexdigest()[:16]}.nbc")

    def _checksum(self, key: tuple[Any, ...], code: bytes) -> bytes:
        return hashlib.sha256(repr((self._source, key)).encode() + code).digest()
