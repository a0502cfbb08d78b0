"""What it means that a list lacks an item, and how many items exist."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, quoted
from ranktool.options.reading import InputOptions, Missing
from ranktool.rankings import Mask
from ranktool.read.extract.listing import Listing, holders
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.remarks import Question, Remarks
from ranktool.read.source.limits import past_limit

_MEANINGS = {"below": "below the listed items", "unknown": "not assessed"}
_POLICIES: tuple[Missing, ...] = ("below", "unknown", "drop")
# More items plainly exist if those in one list only are this many, this share of the items, and
# this share of the entries. The last is Good's (1953) chance that a further entry is a new item.
_FEWEST_LONE, _LONE_OF_ITEMS, _LONE_OF_ENTRIES = 4, 0.1, 0.01
_WHOLE_GENOME = 10_000  # a list of so many, with nearly all the items named, is nobody's top
_TOP_LENGTHS = range(10, 2001)  # longer lists of one length are more like chips of one size


@dataclass(frozen=True)
class Absence:
    policies: dict[Listing, Missing]
    kept: Mask  # for each item met
    total: int
    total_known: bool


def settle_absence(
    listings: Sequence[Listing],
    vocabulary: Vocabulary,
    options: InputOptions,
    remarks: Remarks,
) -> Absence:
    seen = len(vocabulary.names)
    _check_total(options, seen)
    copies = Counter(listings)
    lacking = {listing: seen - len(listing.scored) for listing in copies}
    unnamed = (options.total or seen) - seen
    are_tops = unnamed > (seen if any(lacking.values()) else 0)  # none assessed just its own
    default: Missing = "below" if are_tops else "unknown"
    if not are_tops and not options.missing and options.depends_on_missing:
        _check_not_tops(copies, seen)
    policies = {listing: _policy(listing, lacking[listing], options, default) for listing in copies}
    short = {listing: policy for listing, policy in policies.items() if lacking[listing]}
    kept = np.ones(seen, bool)
    for listing, policy in short.items():
        if policy == "drop":
            kept &= np.bincount(listing.scored, minlength=seen) > 0
    rows = int(kept.sum())
    if rows < seen:
        _report_dropped(rows, seen, remarks)
    gaps = dict.fromkeys(_MEANINGS, 0)
    for listing, policy in short.items():
        if policy != "drop":
            held = len(listing.scored) if rows == seen else int(kept[listing.scored].sum())
            gaps[policy] += copies[listing] * (rows - held)
    for name, count in gaps.items():
        if count:
            remarks.note(
                f"{counted(count, 'absent cell')}: taken as {_MEANINGS[name]} ({as_typed(missing=name)})."
            )
    total, drops = options.total or rows, "drop" in policies.values()
    if drops and total > rows:
        remarks.warn(
            f"{as_typed('total')} was not used, since {as_typed(missing='drop')} keeps only the shared items."
        )
        total = rows
    if options.total is not None or not gaps["below"] or vocabulary.is_whole or drops:
        return Absence(policies, kept, total, total_known=True)
    are_hits = all(listing.holds_only_hits for listing in copies)
    is_known = not (are_hits or _more_items_exist(copies, seen))
    if is_known and options.depends_on_total:
        remarks.note(f"The lists seem to name every item. If more exist, pass {as_typed('total')}.")
    return Absence(policies, kept, total, is_known)


def total_wanted(seen: int) -> InputError:
    return InputError(
        f"The lists show only their tops, and name {counted(seen, 'item')} in all. The answer depends "
        f"on how many could have been listed, such as all the genes tested. Pass that number as "
        f"{as_typed('total')}, or {as_typed(total=0)} if there are no others."
    )


def _more_items_exist(copies: Counter[Listing], seen: int) -> bool:
    """The longest list is left out of the entries, as its length alone gives it lone items."""
    items = [listing.scored for listing in copies]
    longest = max(items, key=len)
    if len(longest) >= max(_WHOLE_GENOME, (1 - _LONE_OF_ITEMS) * seen):
        return False
    counts = holders(items, copies.values(), seen)
    entries, lone = int(counts.sum()) - len(longest), int(np.count_nonzero(counts == 1))
    beyond_longest = lone - int(np.count_nonzero(counts.take(longest) == 1))
    return lone >= max(_FEWEST_LONE, _LONE_OF_ITEMS * seen) and (
        beyond_longest >= _LONE_OF_ENTRIES * entries
    )


def _check_not_tops(copies: Counter[Listing], seen: int) -> None:
    """Sorted scores of one length that share few items may be each list's top k."""
    lengths = {len(listing.codes) for listing in copies}
    if len(copies) < 2 or len(lengths) > 1 or (length := lengths.pop()) not in _TOP_LENGTHS:
        return
    are_sorted_scores = all(
        listing.kind == "scores"
        and not (listing.lists_the_top or listing.holds_only_hits)
        and (listing.keys[1:] >= listing.keys[:-1]).all()
        for listing in copies
    )
    if are_sorted_scores and _more_items_exist(copies, seen):
        raise Question(
            f"Each list has {length:,} items, and many items are in one list only. If they are the "
            f"top {length:,} of more, pass their number as {as_typed('total')}, with "
            f"{as_typed(missing='below')}; if each list assessed only its own, "
            f"{as_typed(missing='unknown')}.",
            [{"missing": policy} for policy in _MEANINGS],
        )


def _check_total(options: InputOptions, seen: int) -> None:
    if options.total and options.total < seen:
        raise InputError(
            f"{as_typed(total=options.total)} is too small: the lists name "
            f"{counted(seen, 'different item')}. "
            "Give the number of items that could have been ranked."
        )
    if options.total is not None and options.total > options.max_cells:
        raise past_limit(as_typed("total"), f"{options.total:,} is", options, "max_cells")


def _policy(listing: Listing, lacking: int, options: InputOptions, default: Missing) -> Missing:
    if options.missing:
        return options.missing
    are_plain_ranks = listing.kind == "ranks" and not (lacking and options.depends_on_missing)
    if listing.lists_the_top or listing.holds_only_hits or are_plain_ranks:
        return "below"
    if listing.kind == "ranks":
        raise Question(
            f"{listing.source}: list {quoted(listing.name)} gives no rank to "
            f"{counted(lacking, 'item')}. Pass {as_typed(missing='below')} if they lie below the ranked "
            f"ones, {as_typed(missing='unknown')} if they were not assessed, or {as_typed(missing='drop')} "
            "to keep only the items in every list.",
            [{"missing": policy} for policy in _POLICIES],
        )
    return default


def _report_dropped(rows: int, seen: int, remarks: Remarks) -> None:
    if rows < 2:
        raise Question(
            f"Only {rows} of {counted(seen, 'item')} can be found in every list. If the lists show "
            f"only their tops, pass {as_typed(missing='below')}; if they assessed different items, "
            f"{as_typed(missing='unknown')}.",
            [{"missing": policy} for policy in _MEANINGS],
        )
    share = f"{seen - rows:,} of {counted(seen, 'item')}"
    remarks.note(f"Dropped {share}, which some list lacks ({as_typed(missing='drop')}).")
