"""A file or a pipe, read once and decompressed within the limits."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import re
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ranktool.errors import InputError
from ranktool.options.reading import LimitOptions
from ranktool.read.source.limits import check_bytes, long_line

STANDARD_INPUT = "-"

_CHUNK = 1 << 22
_TRUSTED_EXPANSION = 50  # ordinary tables shrink far less than this
_COMPRESSED: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY|\x17rE)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


@dataclass(frozen=True)
class Source:
    label: str  # the name in messages
    content: bytes
    sha256: str | None = None  # of the bytes as stored
    is_pipe: bool = False


def plain_path(path: str) -> Path:
    """The path without the ending that compression gave it."""
    return Path(re.sub(r"(?i)\.(gz|bgz|bz2|xz)$", "", path))


def load(path: str, limits: LimitOptions, *, hashed: bool = False) -> Source:
    label = "standard input" if path == STANDARD_INPUT else path
    try:
        stored, is_pipe = _stored_bytes(path, label, limits)
    except FileNotFoundError:
        raise InputError(f"{label}: there is no such file. Check the name and folder.") from None
    except IsADirectoryError:
        raise InputError(f"{label}: this is a folder. Name the files in it instead.") from None
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {error.strerror}. Check its rights.") from None
    digest = hashlib.sha256(stored).hexdigest() if hashed else None
    return Source(label, decompressed(stored, label, limits), digest, is_pipe)


def decompressed(stored: bytes, label: str, limits: LimitOptions) -> bytes:
    openers = [opener for magic, opener in _COMPRESSED.items() if re.match(magic, stored)]
    if not openers:
        return stored
    try:
        with openers[0](io.BytesIO(stored)) as stream:
            trusted = min(_CHUNK + _TRUSTED_EXPANSION * len(stored), limits.max_bytes)
            content: bytes = stream.read(trusted)
            if not stream.read(1):
                return content
            stream.seek(0)
            for _ in _chunks(stream, label, limits):  # measure it before holding it
                pass
            stream.seek(0)
            return bytes(stream.read())
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(
            f"{label}: the compressed file is damaged or cut short ({error}). Copy it again."
        ) from None


def _stored_bytes(path: str, label: str, limits: LimitOptions) -> tuple[bytes, bool]:
    piped = path == STANDARD_INPUT
    if piped and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("Nothing is piped to standard input. Name a file in place of '-'.")
    with nullcontext(sys.stdin.buffer) if piped else Path(path).open("rb") as stream:
        if piped or not stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode):
            return b"".join(_chunks(stream, label, limits)), True
        check_bytes(label, status.st_size, limits)
        return stream.read(), path.startswith(("/dev/fd/", "/dev/stdin"))


def _chunks(stream: IO[bytes], label: str, limits: LimitOptions) -> Iterator[bytes]:
    size, unbroken, start = 0, 0, b""
    while chunk := stream.read(_CHUNK):
        size, start = size + len(chunk), start or chunk
        check_bytes(label, size, limits)
        unbroken = 0 if b"\n" in chunk or b"\r" in chunk else unbroken + len(chunk)
        if unbroken > limits.max_line:
            raise long_line(label, "a line", start, limits)
        yield chunk
