"""Names that stay in Arrow's buffer until someone reads one.

A pipe from `sra` never does, and a million Python strings would take a quarter of its time.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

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

    @property
    def is_ascii(self) -> bool:
        return bool(pc.all(pc.string_is_ascii(self._text), min_count=0).as_py())

    @cached_property
    def are_surely_distinct(self) -> bool:
        """Whether none is empty, escaped or repeated."""
        is_plain = self.lengths.all() and not self._has_escapes()
        return bool(is_plain and len(self._text.unique()) == len(self))

    def _has_escapes(self) -> bool:
        return bool(pc.any(pc.starts_with(self._text, "'")).as_py())

    @cached_property
    def _names(self) -> list[str]:
        cells: list[str] = self._text.to_pylist()
        return [unescaped(cell) for cell in cells] if self._has_escapes() else cells
