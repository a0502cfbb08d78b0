"""What `columns` and its like choose: names, patterns, numbers and ranges."""

import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from typing import TypeAlias

from ranktool.read.cells.headings import header_key

Selection: TypeAlias = str | tuple[str, ...]  # with commas between the entries, or already apart

_RANGE = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?", re.ASCII)


def entries_of(selection: Selection, known: Iterable[str]) -> list[str]:
    """The entries of "A,B". A known name may itself hold a comma."""
    if isinstance(selection, tuple):
        return list(dict.fromkeys(selection))
    with_commas = {name for name in known if "," in name}
    longest = max((name.count(",") + 1 for name in with_commas), default=1)
    parts, names, start = selection.split(","), [], 0
    while start < len(parts):
        lengths = range(min(longest, len(parts) - start), 1, -1)
        joined = (n for n in lengths if ",".join(parts[start : start + n]).strip() in with_commas)
        length = next(joined, 1)
        names.append(",".join(parts[start : start + length]).strip())
        start += length
    return list(dict.fromkeys(names))


def matches_of(
    selection: Selection, names: Sequence[str], numbers: Sequence[int] = ()
) -> dict[str, list[int]]:
    """For each entry, the indices of the names that it stands for."""
    return {entry: _matches(entry, names, numbers) for entry in entries_of(selection, names)}


def _matches(entry: str, names: Sequence[str], numbers: Sequence[int]) -> list[int]:
    """A name that the entry spells comes first."""
    if entry in names:
        return [names.index(entry)]
    found = []
    if "*" in entry or "?" in entry:
        pattern = entry.casefold().replace("[", "[[]")
        found = [j for j, name in enumerate(names) if fnmatchcase(name.casefold(), pattern)]
    elif span := _RANGE.fullmatch(entry):
        ends = span[1], span[2] or span[1]
        if all(end in names for end in ends):  # such as years
            found = list(range(names.index(ends[0]), names.index(ends[1]) + 1))
        elif all(int(end) in numbers for end in ends):
            found = [j for j, one in enumerate(numbers) if int(ends[0]) <= one <= int(ends[1])]
    key = header_key(entry)
    return found or [j for j, name in enumerate(names) if key and header_key(name) == key][:1]
