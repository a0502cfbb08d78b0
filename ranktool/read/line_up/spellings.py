"""Spellings of one name, which are one item unless some list holds two of them."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from unicodedata import normalize

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Indices, Positions
from ranktool.read.cells.packed_names import PackedNames
from ranktool.read.cells.table import Column
from ranktool.read.remarks import Question, Remarks

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060]")
# Ensembl's and RefSeq's ids. In other names, such as llama3.1, the suffix makes another item.
_VERSIONED_ID = re.compile(r"(?i)(ENS[A-Z]{1,6}\d{6,}|(?:N[CGMPRTW]|X[MPR]|[AWY]P)_\d{6,})\.\d+")


def folded(name: str) -> str:
    """The name without its case, width, invisible marks, double spaces or final stop."""
    if not name.isascii():
        name = _INVISIBLE.sub("", normalize("NFKC", name))
    return name.rstrip(".。").replace("  ", " ").casefold()


def are_distinct(names: Sequence[str]) -> bool:
    """Whether no name is another spelling of a second."""
    if isinstance(names, PackedNames) and names.has_one_spelling_each:
        return True
    return len({*map(_key, names)}) == len(names)


def matched(
    names: Sequence[str], mentions: Callable[[], tuple[Indices, Positions]], remarks: Remarks
) -> tuple[list[str], Positions] | None:
    """The names, and the new code for each earlier one; None if no name has two spellings.

    `mentions` gives a list and an item for every entry.
    """
    if are_distinct(names):
        return None
    names, firsts = list(names), dict[str, int]()
    owners = np.array([firsts.setdefault(_key(name), code) for code, name in enumerate(names)])
    lists, items = mentions()
    has_twin = np.bincount(owners)[owners[items]] > 1
    cells, times = np.unique(
        lists[has_twin] * len(names) + owners[items[has_twin]], return_counts=True
    )
    own = np.arange(len(names))
    owners = np.where(np.isin(owners, cells[times > 1] % len(names)), own, owners)
    spellings = defaultdict(list)
    for code in np.flatnonzero(np.bincount(owners)[owners] > 1).tolist():
        spellings[owners[code]].append(code)
    if not spellings:
        return None
    first, second, *_ = (quoted(names[code]) for code in next(iter(spellings.values())))
    remarks.note(
        f"{first} and {second} were taken as one item, as no list holds both "
        f"({counted(len(spellings), 'such name')} in all). {as_typed(exact_names=True)} keeps them apart."
    )
    uses = np.bincount(items, minlength=len(names))
    for owner, codes in spellings.items():
        commonest = min(codes, key=lambda code: (-uses[code], names[code]))
        names[owner] = _without_version(names[commonest])
    kept, new_codes = np.unique(owners, return_inverse=True)
    return [names[code] for code in kept.tolist()], new_codes.astype(np.int32)


def one_spelling_each(
    column: Column, lists: dict[str, Indices], items: Positions, options: InputOptions
) -> dict[str, Indices]:
    """Each list's rows. Two that are spelt alike and share no item are one, or else a question."""
    merged: dict[str, Indices] = {}
    spellings: dict[str, str] = {}
    for name, rows in lists.items():
        known = spellings.setdefault(folded(name), name)
        if known == name or np.isin(items[rows], items[merged[known]]).any():
            merged[name] = rows
        elif options.ignore_case:
            merged[known] = np.sort(np.append(merged[known], rows))
        else:
            cause = (
                f"{quoted(known)} and {quoted(name)} differ only in letter case, spacing or a final "
                f"stop, and would count as two lists. Spell them alike, or pass {as_typed(ignore_case=True)}."
            )
            raise Question(column.error(cause, rows[0]), [{"ignore_case": True}])
    return merged


def _key(name: str) -> str:
    return folded(_without_version(name))


def _without_version(name: str) -> str:
    return found[1] if "." in name and (found := _VERSIONED_ID.fullmatch(name)) else name
