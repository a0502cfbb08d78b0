"""Whether a new run's table says what the saved one does."""

import csv
import hashlib
import io
from decimal import Decimal, InvalidOperation
from itertools import zip_longest
from pathlib import Path

from ranktool.write.folder import file_hash
from ranktool.write.tsv import DIGITS, TableFile


def tables_agree(fresh: TableFile, saved: Path, sha256: str, *, same_columns: bool) -> bool:
    """Whether `fresh` is the table with this hash, but for the last digit of its numbers.

    Without `same_columns`, only the columns that both have are compared. A hash can show neither
    that nor that numbers are close, so these allowances need the `saved` file intact.
    """
    digest = hashlib.sha256()
    for chunk in fresh.chunks():
        digest.update(chunk)
    if digest.hexdigest() == sha256:
        return True
    if file_hash(saved) != sha256:
        return False
    with saved.open(encoding="utf-8", newline="") as stream:
        lines = (
            line for chunk in fresh.chunks() for line in io.StringIO(chunk.decode(), newline="")
        )
        old_rows, new_rows = (csv.DictReader(text, delimiter="\t") for text in (stream, lines))
        old_header, new_header = old_rows.fieldnames or [], new_rows.fieldnames or []
        columns = zip(new_header, fresh.columns.values(), strict=True)
        is_real = {name: own.dtype.kind == "f" for name, own in columns if name in old_header}
        if not is_real or (same_columns and old_header != new_header):
            return False
        return all(
            old and new and (old[name] == new[name] or (real and _are_close(old[name], new[name])))
            for old, new in zip_longest(old_rows, new_rows)
            for name, real in is_real.items()
        )


def _are_close(one: str, other: str) -> bool:
    """Whether two numbers are at most one unit apart in the last digit that tables show."""
    try:
        a, b = Decimal(one), Decimal(other)
    except InvalidOperation:  # an empty cell
        return False
    if not (a.is_finite() and b.is_finite()) or 0 in (a, b):
        return False
    return abs(a - b) <= Decimal(10) ** (min(a.adjusted(), b.adjusted()) - DIGITS + 1)
