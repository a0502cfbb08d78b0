"""Names that stay in Arrow's buffer until someone reads one.

A pipe from `sra` never does, and a million Python strings would take a quarter of its time.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ranktool.tabular import arrow
from ranktool.tabular.dialect import unescaped


class PackedNames(Sequence[str]):
    def __init__(self, text: arrow.Arrow) -> None:
        self._text = arrow.in_one_piece(text).cast(pa.large_string())
        self.lengths = arrow.to_numpy(pc.binary_length(self._text))

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, index: Any) -> Any:
        return (
            self._names[index] if isinstance(index, slice) else unescaped(self._text[index].as_py())
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    @cached_property
    def _bytes(self) -> bytes:
        """Of all the names, and perhaps of others in the array that they were cut from."""
        return bytes(self._text.buffers()[2] or b"")

    @property
    def is_ascii(self) -> bool:
        return self._bytes.isascii()

    def may_hold(self, *marks: bytes) -> bool:
        """A quick look, before a search of each name."""
        return any(mark in self._bytes for mark in marks)

    @cached_property
    def are_surely_distinct(self) -> bool:
        """Whether none is empty, escaped or repeated."""
        return bool(
            self.lengths.all() and self.is_plain and len(self._encoded.dictionary) == len(self)
        )

    @property
    def is_plain(self) -> bool:
        """Whether none is escaped, so that each is its bytes."""
        return not (self.may_hold(b"'") and pc.any(pc.starts_with(self._text, "'")).as_py())

    @property
    def has_one_spelling_each(self) -> bool:
        """Whether these distinct names surely differ in more than case, spaces and stops."""
        if not self.is_ascii or self.may_hold(b".", b"  "):
            return False
        if self._bytes.islower() or self._bytes.isupper():
            return True
        return len(pc.ascii_lower(self._text).unique()) == len(self)

    @property
    def distinct(self) -> tuple["PackedNames", NDArray[np.int32]]:
        """Each name once, and the place of every name among those."""
        return PackedNames(self._encoded.dictionary), arrow.to_numpy(self._encoded.indices)

    def joined_with(self, more: "PackedNames") -> tuple["PackedNames", NDArray[np.int32]]:
        """These distinct names and then the new ones among `more`; and the place of each of `more`."""
        both = PackedNames(pa.concat_arrays([self._text, more._text])) if len(self) else more
        names, places = both.distinct
        return names, places[len(self) :]

    @cached_property
    def _encoded(self) -> arrow.Arrow:
        return self._text.dictionary_encode()

    @cached_property
    def _names(self) -> list[str]:
        cells: list[str] = self._text.to_pylist()
        return cells if self.is_plain else [unescaped(cell) for cell in cells]
