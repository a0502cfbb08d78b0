"""Names that stay in Arrow's buffer until someone reads one.

A pipe from `sra` never does, and a million Python strings would take a quarter of its time.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ranktool.rankings import Indices
from ranktool.tabular import arrow
from ranktool.tabular.dialect import unescaped

_WORD = 8
_BLOCK = 1 << 14  # names at a time, so that the arrays stay in the cache
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # the multiplier of Fibonacci hashing


class PackedNames(Sequence[str]):
    def __init__(self, text: arrow.Arrow) -> None:
        whole = text.combine_chunks() if isinstance(text, pa.ChunkedArray) else text
        self._text = whole.cast(pa.large_string())
        _, offsets, data = self._text.buffers()
        self._offsets = np.frombuffer(offsets, np.int64, len(whole) + 1, 8 * self._text.offset)
        self._bytes = np.pad(np.frombuffer(data or b"", np.uint8), (0, _WORD))
        self.lengths = np.diff(self._offsets)

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, index: Any) -> Any:
        return (
            self._names[index] if isinstance(index, slice) else unescaped(self._text[index].as_py())
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def byte(self, place: int) -> NDArray[np.uint8]:
        """Of each name; meaningless past its end."""
        return self._bytes[place:][self._offsets[:-1]]

    @cached_property
    def first_bytes(self) -> NDArray[np.uint8]:
        return self.byte(0)

    @property
    def is_ascii(self) -> bool:
        return bool(self._bytes.max() < 128)

    @cached_property
    def are_surely_distinct(self) -> bool:
        """Judged by their lengths and their first and last eight bytes."""
        if self._has_escapes() or not self.lengths.all():
            return False
        keys = np.empty(len(self), np.uint64)
        for start in range(0, len(self), _BLOCK):
            block = slice(start, start + _BLOCK)
            keys[block] = self._hashes(self._offsets[:-1][block], self.lengths[block])
        keys.sort()
        return not (keys[1:] == keys[:-1]).any()

    def _hashes(self, starts: Indices, lengths: Indices) -> NDArray[np.uint64]:
        words: NDArray[np.uint64] = np.ndarray(
            len(self._bytes) - _WORD + 1, "<u8", self._bytes, strides=(1,)
        )
        beyond = (8 * (_WORD - np.minimum(lengths, _WORD))).view(np.uint64)  # the next name's bits
        keys: NDArray[np.uint64] = (words[starts] << beyond) * _GOLDEN_RATIO
        keys ^= keys >> np.uint64(29)
        keys += (words[starts + np.maximum(lengths - _WORD, 0)] << beyond) + lengths.view(np.uint64)
        return keys

    def _has_escapes(self) -> bool:
        return bool((self.first_bytes == ord("'")).any())

    @cached_property
    def _names(self) -> list[str]:
        cells: list[str] = self._text.to_pylist()
        return [unescaped(cell) for cell in cells] if self._has_escapes() else cells
