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
from ranktool.read.lists.listing import Listing
from ranktool.read.lists.vocabulary import Vocabulary
from ranktool.read.remarks import Question, Remarks
from ranktool.read.source.limits import past_limit

_MEANINGS = {"below": "below the listed items", "unknown": "not assessed"}
_SIGNIFICANT = 0.1  # the loosest level at which tables are commonly cut
_POLICIES: tuple[Missing, ...] = ("below", "unknown", "drop")


class UnclearGaps(Question):
    """Ranks with gaps: only the user knows what the gaps mean."""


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
    default: Missing,
    remarks: Remarks,
) -> Absence:
    seen = len(vocabulary.names)
    _check_total(options, seen)
    copies = Counter(listings)
    lacking = {listing: seen - len(listing.scored) for listing in copies}
    if not any(lacking.values()) and (options.total or seen) > seen:
        default = "below"
    policies = {listing: _policy(listing, lacking[listing], options, default) for listing in copies}
    short = {listing: policy for listing, policy in policies.items() if lacking[listing]}
    kept = np.ones(seen, bool)
    for listing, policy in short.items():
        if policy == "drop":
            kept &= np.bincount(listing.scored, minlength=seen) > 0
        if policy != "below":
            _warn_if_cut_at_p(listing, policy, remarks)
    rows = int(kept.sum())
    if rows < seen:
        _report_dropped(rows, seen, remarks)
    gaps = dict.fromkeys(_MEANINGS, 0)
    for listing, policy in short.items():
        if policy != "drop":
            gaps[policy] += copies[listing] * (rows - int(kept[listing.scored].sum()))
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
    known = bool(options.total) or not gaps["below"] or vocabulary.is_whole or drops
    if not known and options.depends_on_total:
        remarks.warn(
            f"Some lists are cut short, and only the {counted(rows, 'item')} that they name are "
            f"counted. If more exist, pass their number as {as_typed('total')}: the results depend on it."
        )
    return Absence(policies, kept, total, known)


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
    if listing.lists_the_top or (listing.kind == "ranks" and not lacking):
        return "below"
    if listing.kind == "ranks" and not options.depends_on_missing:
        return "below"
    if listing.kind == "ranks":
        raise UnclearGaps(
            f"{listing.source}: list {quoted(listing.name)} gives no rank to "
            f"{counted(lacking, 'item')}. Pass {as_typed(missing='below')} if they lie below the ranked "
            f"ones, {as_typed(missing='unknown')} if they were not assessed, or {as_typed(missing='drop')} "
            "to keep only the items in every list.",
            [{"missing": policy} for policy in _POLICIES],
        )
    return default


def _report_dropped(rows: int, seen: int, remarks: Remarks) -> None:
    remedy = (
        f"If the lists show only their tops, pass {as_typed(missing='below')}; if they assessed "
        f"different items, {as_typed(missing='unknown')}."
    )
    if rows < 2:
        raise Question(
            f"Only {rows} of {counted(seen, 'item')} can be found in every list. {remedy}",
            [{"missing": policy} for policy in _MEANINGS],
        )
    share = f"{seen - rows:,} of {counted(seen, 'item')}"
    report = f"Dropped {share}, which some list lacks ({as_typed(missing='drop')})."
    if 2 * rows < seen:
        remarks.warn(f"{report} {remedy}")
    else:
        remarks.note(report)


def _warn_if_cut_at_p(listing: Listing, policy: Missing, remarks: Remarks) -> None:
    values = listing.numbers.values[~np.isnan(listing.numbers.values)]
    if (
        listing.best == "low"
        and len(values) >= 5
        and 0 <= values.min() < values.max() <= _SIGNIFICANT
    ):
        remarks.warn(
            f"List {quoted(listing.name)} looks cut at a p-value: its largest is "
            f"{values.max():.2g}. Then the items it lacks lie below it, so pass "
            f"{as_typed(missing='below')} and {as_typed('total')} in place of {as_typed(missing=policy)}."
        )
