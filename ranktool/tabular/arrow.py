"""Between Arrow, NumPy and Python, by way of raw buffers.

Arrow's own conversions import pandas, which would double the time of a small run.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Arrow: TypeAlias = Any  # an array or a chunked array; pyarrow ships no types


def from_text(cells: Sequence[str]) -> Arrow:
    joined = "".join(cells)
    lengths = map(len, cells if joined.isascii() else map(_encode, cells))
    offsets = np.zeros(len(cells) + 1, np.int64)
    np.cumsum(np.fromiter(lengths, np.int64, len(cells)), out=offsets[1:])
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(_encode(joined))]
    return pa.Array.from_buffers(pa.large_string(), len(cells), buffers)


def from_numbers(values: NDArray[Any]) -> Arrow:
    """NaN becomes null."""
    valid = pa.py_buffer(np.packbits(~np.isnan(values), bitorder="little"))
    buffers = [valid, pa.py_buffer(np.ascontiguousarray(values))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def to_numpy(array: Arrow) -> NDArray[Any]:
    """The values of a numeric array that has no nulls."""
    kind = np.dtype(str(array.type))
    parts = [
        np.frombuffer(chunk.buffers()[1], kind, len(chunk), kind.itemsize * chunk.offset)
        for chunk in getattr(array, "chunks", [array])
        if len(chunk)
    ]
    return np.concatenate([np.empty(0, kind), *parts])


def to_floats(array: Arrow) -> NDArray[np.float64]:
    """Text is parsed, or raises `ArrowInvalid`."""
    return to_numpy(array.cast(pa.float64()))


def to_mask(array: Arrow) -> NDArray[np.bool_]:
    return to_numpy(array.cast(pa.uint8())).view(bool)


def in_one_piece(array: Arrow) -> Arrow:
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array


def stacked(*arrays: Arrow) -> Arrow:
    """Arrays of text, one after another."""
    chunks = (chunk for array in arrays for chunk in getattr(array, "chunks", [array]))
    return pa.concat_arrays([chunk.cast(pa.large_string()) for chunk in chunks])


def _encode(text: str) -> bytes:
    return text.encode(errors="backslashreplace")
