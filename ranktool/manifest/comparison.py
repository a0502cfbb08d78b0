"""Whether a new run's table says what the saved one does."""

import hashlib
import io
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal, InvalidOperation
from itertools import zip_longest
from pathlib import Path

from ranktool.write.files import TableFile
from ranktool.write.folder import file_hash
from ranktool.write.tsv import DIGITS

_CELL = re.compile(rb'("(?:[^"]|"")*"|[^\t\n]*)[\t\n]')


def tables_agree(fresh: TableFile, saved: Path, sha256: str, *, same_columns: bool) -> bool:
    """Whether `fresh` is the table with this hash, but for the last digit of its numbers.

    Without `same_columns`, only the columns that both have are compared. A hash can show neither
    that nor that numbers are close, so these allowances need the `saved` file intact.
    """
    if _hash(fresh.chunks()) == sha256:
        return True
    if file_hash(saved) != sha256:
        return False
    with saved.open("rb") as stream:
        old_rows = _rows(stream)
        new_rows = _rows(line for chunk in fresh.chunks() for line in io.BytesIO(chunk))
        old_header, new_header = next(old_rows, []), next(new_rows)
        new_places = [j for j, name in enumerate(new_header) if name in old_header]
        if not new_places or (same_columns and old_header != new_header):
            return False
        old_places = [old_header.index(new_header[j]) for j in new_places]
        columns = list(fresh.columns.values())
        is_real = [columns[j].dtype.kind == "f" for j in new_places]
        return all(
            _rows_agree(_cells(old, old_places), _cells(new, new_places), is_real)
            for old, new in zip_longest(old_rows, new_rows, fillvalue=list[bytes]())
        )


def _cells(row: list[bytes], places: list[int]) -> list[bytes]:
    return [row[j] for j in places if j < len(row)]


def _rows_agree(old: list[bytes], new: list[bytes], is_real: list[bool]) -> bool:
    """Whether two rows agree: names and counts exactly, other numbers to the last digit."""
    return len(old) == len(new) and all(
        one == other or (real and _within_last_digit(one, other))
        for one, other, real in zip(old, new, is_real, strict=True)
    )


def _within_last_digit(one: bytes, other: bytes) -> bool:
    """Whether two numbers are at most one unit apart in the last digit that tables show."""
    try:
        a, b = Decimal(one.decode("latin-1")), Decimal(other.decode("latin-1"))
    except InvalidOperation:  # an empty cell
        return False
    if not (a.is_finite() and b.is_finite()) or 0 in (a, b):
        return False
    return abs(a - b) <= Decimal(10) ** (min(a.adjusted(), b.adjusted()) - DIGITS + 1)


def _rows(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    """The cells as they are written, with any quotes."""
    row = b""
    for line in lines:
        row += line
        if row.count(b'"') % 2 == 0:  # or else a name goes on in the next line
            yield _CELL.findall(row) if b'"' in row else row.removesuffix(b"\n").split(b"\t")
            row = b""


def _hash(chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.hexdigest()
