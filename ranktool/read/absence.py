"""What it means that a list lacks an item, and how many items exist."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ranktool.errors import InputError
from ranktool.options.reading import InputOptions, Missing
from ranktool.rankings import Mask
from ranktool.read.listing import Listing
from ranktool.read.remarks import Remarks
from ranktool.read.source import past_limit
from ranktool.read.vocabulary import Vocabulary
from ranktool.wording import counted, quoted

_MEANINGS = {"below": "below the listed items", "unknown": "not assessed"}
_SIGNIFICANT = 0.1


class UnclearGaps(InputError):
    """Ranks with gaps: only the user knows what the gaps mean."""


@dataclass(frozen=True)
class Absence:
    policies: list[Missing]  # for each list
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
    lacking = [seen - len(each.scored) for each in listings]
    if not any(lacking) and (options.total or seen) > seen:
        default = "below"
    policies = [_policy(*each, options, default) for each in zip(listings, lacking, strict=True)]
    kept = np.ones(seen, bool)
    for listing, policy, count in zip(listings, policies, lacking, strict=True):
        if policy == "drop" and count:
            kept &= np.bincount(listing.scored, minlength=seen) > 0
        if policy != "below" and count:
            _warn_if_cut_at_p(listing, policy, remarks)
    rows = int(kept.sum())
    if rows < seen:
        _report_dropped(rows, seen, remarks)
    gaps = dict.fromkeys(_MEANINGS, 0)
    for listing, policy, count in zip(listings, policies, lacking, strict=True):
        if policy != "drop" and count:
            gaps[policy] += rows - int(kept[listing.scored].sum())
    for name, count in gaps.items():
        if count:
            meaning = f"{_MEANINGS[name]} (--missing {name})"
            remarks.note(f"{counted(count, 'absent cell')}: taken as {meaning}.")
    total = options.total or rows
    if "drop" in policies and total > rows:
        remarks.warn("--total was not used, since --missing drop keeps only the shared items.")
        total = rows
    known = bool(options.total) or not gaps["below"] or vocabulary.is_whole or "drop" in policies
    if not known:
        remarks.warn(
            f"Some lists are cut short, and only the {counted(rows, 'item')} that they name are "
            "counted. If more exist, pass --total N: the results depend on it."
        )
    return Absence(policies, kept, total, known)


def _check_total(options: InputOptions, seen: int) -> None:
    if options.total is not None and options.total < seen:
        raise InputError(
            f"--total {options.total} is too small: the lists name {counted(seen, 'different item')}. "
            "Give the number of items that could have been ranked."
        )
    if options.total is not None and options.total > options.max_cells:
        raise past_limit("--total", f"{options.total:,} is", options.max_cells, "--max-cells")


def _policy(listing: Listing, lacking: int, options: InputOptions, default: Missing) -> Missing:
    if options.missing:
        return options.missing
    if listing.lists_the_top or (listing.kind == "ranks" and not lacking):
        return "below"
    if listing.kind == "ranks":
        raise UnclearGaps(
            f"{listing.source}: list {quoted(listing.name)} gives no rank to "
            f"{counted(lacking, 'item')}. Pass --missing below if they lie below the ranked ones, "
            "--missing unknown if they were not assessed, or --missing drop to keep only the "
            "items in every list."
        )
    return default


def _report_dropped(rows: int, seen: int, remarks: Remarks) -> None:
    remedy = (
        "If the lists show only their tops, pass --missing below; if they assessed different "
        "items, --missing unknown."
    )
    if rows < 2:
        raise InputError(
            f"Only {rows} of {counted(seen, 'item')} can be found in every list. {remedy}"
        )
    share = f"{seen - rows:,} of {counted(seen, 'item')}"
    report = f"Dropped {share}, which some list lacks (--missing drop)."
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
            f"{values.max():.2g}. Then the items it lacks lie below it, so pass --missing below "
            f"and --total N in place of --missing {policy}."
        )
