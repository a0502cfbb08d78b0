"""Checks on the names of items: what looks damaged, and what fails to match across lists."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.rankings import Positions
from ranktool.read.listing import Listing
from ranktool.read.remarks import Remarks
from ranktool.read.table import Column, Table
from ranktool.read.vocabulary import without_version
from ranktool.wording import counted, examples, quoted

_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Mrz|Okt|Dez)"
_DATE = (
    rf"^(\d\d?[-.] ?{_MONTH}(-\d+)?|{_MONTH}-\d\d|\d{{4}}-\d\d-\d\d( .*)?|\d\d?/\d\d?/\d{{2,4}})$"
)
_FEW_SHARED = 0.1
_VARIANTS: dict[str, tuple[str, Callable[[str], str]]] = {
    "--ignore-case": ("letter case", str.casefold),
    "--ignore-version": ("a version suffix", without_version),
}


def is_date(name: str) -> bool:
    return re.match(_DATE, name) is not None


def warn_of_dates(table: Table, column: Column, remarks: Remarks) -> None:
    names = column.packed
    could_be = (names.byte(0) <= ord("9")) | (names.byte(3) == ord("-"))
    rows = np.flatnonzero(column.matches(_DATE) if could_be.any() else could_be)
    if 0 < len(rows) < len(table):
        dates = dict.fromkeys(names[int(row)] for row in rows[:1000])
        remarks.warn(
            f"{table.label}: a spreadsheet seems to have made dates of some names "
            f"({examples(dates)}), as it does of MARCH1 and SEPT2. They were kept as they are; "
            "restore them from the original file."
        )


def warn_of_total_row(table: Table, last_name: str, remarks: Remarks) -> None:
    if last_name.casefold().rstrip(":") in ("total", "grand total", "sum", "mean", "average"):
        remarks.warn(
            f"{table.label}: the last row, {quoted(last_name)}, was read as an item. Delete it if "
            "it only sums up the others."
        )


def strip_padding(table: Table, cells: dict[Column, list[str]], remarks: Remarks) -> None:
    """Take off the ends of short lists the empty cells, and the NAs that R pads with."""
    is_padded = any(names[-2:] == ["NA", "NA"] for names in cells.values())
    for column, names in cells.items():
        while names and (not names[-1] or (is_padded and names[-1] == "NA")):
            names.pop()
        if names[-1:] == ["NA"] and not any("NA" in each[:-1] for each in cells.values()):
            remarks.warn(
                f"{table.label}: the 'NA' that ends list {quoted(column.name)} was read as an "
                "item. If it only pads a short list, empty the cell."
            )
    if is_padded:
        remarks.note(f"{table.label}: the NAs that end the shorter lists were read as padding.")


def warn_of_items_in_header(table: Table, cells: dict[Column, list[str]], remarks: Remarks) -> None:
    items = set().union(*cells.values())
    header = [re.sub(r"#\d+$", "", column.name) for column in cells if column.named]
    if suspects := [name for name in header if name in items or header.count(name) == len(cells)]:
        remarks.warn(
            f"{table.label}: the first line was read as the names of the lists, but "
            f"{quoted(suspects[0])} looks like an item. Pass --no-header if it is one."
        )


def check_sharing(listings: Sequence[Listing], names: Sequence[str], remarks: Remarks) -> None:
    """Refuse lists that share nothing, and warn of those that share less than they should."""
    if all(len(each.codes) == len(names) for each in listings):
        return
    names, counts = list(names), np.zeros(len(names), np.int32)
    for listing in listings:
        counts[listing.codes] += 1
    causes = _spelling_causes(listings, names, counts)
    if counts.max() < 2:
        starts = "; ".join(_start(each, names) for each in listings[:3])
        cause = (
            " ".join(causes) or "They may use different kinds of identifier: convert them to one."
        )
        raise InputError(f"No two lists share an item: {starts}. {cause}")
    for cause in causes:
        remarks.warn(cause)
    shares = [(counts[each.codes] > 1).mean() for each in listings]
    if not causes and min(shares) < _FEW_SHARED:
        loner = listings[int(np.argmin(shares))]
        remarks.warn(
            f"List {quoted(loner.name)} shares only {min(shares):.0%} of its items with the "
            f"others. Check that they use one kind of identifier: {_start(loner, names)}."
        )


def _start(listing: Listing, names: Sequence[str]) -> str:
    return f"{quoted(listing.name)} has {examples(names[code] for code in listing.codes[:2])}"


def _spelling_causes(
    listings: Sequence[Listing], names: Sequence[str], counts: Positions
) -> list[str]:
    """Spellings of one name that no list holds together."""
    partial = np.flatnonzero(counts < len(listings)).tolist()
    causes = []
    for flag, (difference, fold) in _VARIANTS.items():
        first: dict[str, int] = {}
        pairs = np.array([(first.setdefault(fold(names[code]), code), code) for code in partial])
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        for listing in listings:
            if len(pairs):
                pairs = pairs[~np.isin(pairs, listing.codes).all(axis=1)]
        if len(pairs):
            a, b = (quoted(names[code]) for code in pairs[0])
            causes.append(
                f"{a} and {b} differ only in {difference}, and count as two items "
                f"({counted(len(pairs), 'such pair')}). Pass {flag} to match them."
            )
    return causes
