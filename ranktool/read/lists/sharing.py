"""Whether the lists name their items alike."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from unicodedata import normalize

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Indices, Positions
from ranktool.read.cells.table import Column, Table
from ranktool.read.lists.listing import Listing
from ranktool.read.lists.vocabulary import without_version
from ranktool.read.remarks import Question, Remarks

_FEW_SHARED = 0.1
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060]")


def _as_it_looks(name: str) -> str:
    if not name.isascii():
        name = _INVISIBLE.sub("", normalize("NFKC", name))
    return name.rstrip(".。").replace("  ", " ")


# How two spellings of one name may differ, and the option that matches them.
_VARIANTS: list[tuple[str, Callable[[str], str], str | None]] = [
    ("letter case", str.casefold, "ignore_case"),
    ("a version suffix", without_version, "ignore_version"),
    ("width, spacing or a final stop", _as_it_looks, None),
]


def check_sharing(
    listings: Sequence[Listing], names: Sequence[str], remarks: Remarks
) -> dict[str, str | None]:
    """Refuse lists that share nothing, and warn of those that share less than they should.

    Returns the warnings about spellings, each with the option that would match them.
    """
    copies = Counter(listings)
    if all(len(listing.codes) == len(names) for listing in copies):
        return {}
    names, counts = list(names), np.zeros(len(names), np.int32)
    for listing, count in copies.items():
        counts[listing.codes] += count
    causes = spelling_causes(list(copies), names, np.flatnonzero(counts < len(listings)).tolist())
    if counts.max() < 2:
        starts = "; ".join(_start(listing, names) for listing in listings[:3])
        cause = (
            " ".join(causes) or "If they use different kinds of identifier, convert them to one."
        )
        answers = [{option: True} for option in causes.values() if option]
        raise Question(f"No two lists share an item: {starts}. {cause}", answers)
    remarks.warn(*causes)
    loner = min(copies, key=lambda listing: _shared(listing, counts))
    shared = np.count_nonzero(counts[loner.codes] > 1)
    # A long list cannot share much with short ones. It is enough that it holds most of theirs.
    held_by_others = len(names) - len(loner.codes) + shared
    if not causes and _shared(loner, counts) < _FEW_SHARED and 2 * shared < held_by_others:
        remarks.warn(
            f"List {quoted(loner.name)} shares only {percent(_shared(loner, counts))} of its items "
            "with the others. Check that they use one kind of identifier: "
            f"{_start(loner, names)}."
        )
    return causes


def one_spelling_each(
    table: Table, column: Column, lists: dict[str, Indices], items: Positions, options: InputOptions
) -> dict[str, Indices]:
    """Each list's rows. Two that are spelt alike and share no item are one, or else a question."""
    merged: dict[str, Indices] = {}
    spellings: dict[str, str] = {}
    for name, rows in lists.items():
        known = spellings.setdefault(_as_it_looks(name).casefold(), name)
        if known == name or np.isin(items[rows], items[merged[known]]).any():
            merged[name] = rows
        elif options.ignore_case:
            merged[known] = np.sort(np.append(merged[known], rows))
        else:
            cause = (
                f"{quoted(known)} and {quoted(name)} differ only in letter case, spacing or a final "
                f"stop, and would count as two lists. Spell them alike, or pass {as_typed(ignore_case=True)}."
            )
            raise Question(table.error(cause, rows[0], column), [{"ignore_case": True}])
    return merged


def _shared(listing: Listing, counts: Positions) -> float:
    return np.count_nonzero(counts[listing.codes] > 1) / len(listing.codes)


def _start(listing: Listing, names: Sequence[str]) -> str:
    return f"{quoted(listing.name)} has {examples(names[code] for code in listing.codes[:2])}"


def spelling_causes(
    listings: Sequence[Listing], names: Sequence[str], partial: list[int]
) -> dict[str, str | None]:
    """Sentences on spellings of one name that no list holds together, each with its option."""
    causes = {}
    for difference, fold, option in _VARIANTS if partial else ():
        folded = [fold(names[code]) for code in partial]
        if len(set(folded)) == len(folded):
            continue
        first: dict[str, int] = {}
        pairs = np.column_stack([list(map(first.setdefault, folded, partial)), partial])
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        for listing in listings:
            if len(pairs):
                pairs = pairs[~np.isin(pairs, listing.codes).all(axis=1)]
        if len(pairs):
            a, b = (quoted(names[code]) for code in pairs[0])
            remedy = (
                f"Pass {as_typed(**{option: True})} to match them."
                if option
                else "Spell them alike if they are one."
            )
            sentence = (
                f"{a} and {b} differ only in {difference}, and count as two items "
                f"({counted(len(pairs), 'such pair')}). {remedy}"
            )
            causes[sentence] = option
    return causes
