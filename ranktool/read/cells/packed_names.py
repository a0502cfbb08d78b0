"""Names that stay in Arrow's buffer until someone reads one.

A pipe from `sra` never does, and a million Python strings would take a quarter of its time.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ranktool import arrow
from ranktool.dialect import unguarded
from ranktool.rankings import Indices

_WORD = 8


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
            self._names[index] if isinstance(index, slice) else unguarded(self._text[index].as_py())
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def byte(self, place: int) -> NDArray[np.uint8]:
        """Of each name; meaningless past its end."""
        return self._bytes[self._offsets[:-1] + place]

    @property
    def is_ascii(self) -> bool:
        return bool(self._bytes.max() < 128)

    @cached_property
    def are_surely_distinct(self) -> bool:
        """Judged by their lengths and their first and last eight bytes."""
        if self._has_guards() or not self.lengths.all():
            return False
        starts = self._offsets[:-1]
        keys = self._words(starts) * np.uint64(0x9E3779B97F4A7C15)
        keys ^= keys >> np.uint64(29)
        keys += self._words(starts + np.maximum(self.lengths - _WORD, 0)) + self.lengths.view(
            np.uint64
        )
        keys.sort()
        return not (keys[1:] == keys[:-1]).any()

    def _words(self, starts: Indices) -> NDArray[np.uint64]:
        every: NDArray[np.uint64] = np.ndarray(
            len(self._bytes) - _WORD + 1, "<u8", self._bytes, strides=(1,)
        )
        beyond = 8 * (_WORD - self.lengths.clip(1, _WORD))  # the bits of the next name
        words: NDArray[np.uint64] = every[starts] << beyond.view(np.uint64)
        return words

    def _has_guards(self) -> bool:
        return bool((self.byte(0) == ord("'")).any())

    @cached_property
    def _names(self) -> list[str]:
        cells: list[str] = self._text.to_pylist()
        return [unguarded(cell) for cell in cells] if self._has_guards() else cells
