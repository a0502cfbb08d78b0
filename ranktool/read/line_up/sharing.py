"""Whether the lists name their items alike."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, percent, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Indices, Positions
from ranktool.read.cells.table import Column
from ranktool.read.extract.listing import Listing, holders
from ranktool.read.line_up.spellings import folded
from ranktool.read.remarks import Question, Remarks

_FEW_SHARED = 0.1


def check_sharing(listings: Sequence[Listing], names: Sequence[str], remarks: Remarks) -> None:
    """Refuse lists that share nothing, and warn of those that share less than they should."""
    copies = Counter(listings)
    if all(len(listing.codes) == len(names) for listing in copies):
        return
    is_shared = holders([one.codes for one in copies], copies.values(), len(names)) > 1
    if not is_shared.any():
        starts = "; ".join(_start(listing, names) for listing in listings[:3])
        raise InputError(
            f"No two lists share an item: {starts}. If they use different kinds of identifier, "
            f"convert them to one; {as_typed(ignore_version=True)} drops suffixes such as '.4'."
        )
    sharing = {listing: np.count_nonzero(is_shared.take(listing.codes)) for listing in copies}
    loner = min(copies, key=lambda listing: sharing[listing] / len(listing.codes))
    shared, share = sharing[loner], sharing[loner] / len(loner.codes)
    # A long list cannot share much with short ones. It is enough that it holds most of theirs.
    held_by_others = len(names) - len(loner.codes) + shared
    if share < _FEW_SHARED and 2 * shared < held_by_others:
        remarks.warn(
            f"List {quoted(loner.name)} shares only {percent(share)} of its items "
            "with the others. Check that they use one kind of identifier: "
            f"{_start(loner, names)}."
        )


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


def _start(listing: Listing, names: Sequence[str]) -> str:
    return (
        f"{quoted(listing.name)} has {examples(names[code] for code in listing.codes[:2].tolist())}"
    )
