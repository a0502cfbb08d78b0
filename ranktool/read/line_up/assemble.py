"""Lines the lists up as `Rankings`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from ranktool.effects import Effects
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import (
    Best,
    Indices,
    Rankings,
    break_ties,
    cut_at,
    depth_of_top,
    sort_keys,
    tie_intervals,
)
from ranktool.read.extract.direction import are_signed, passing
from ranktool.read.extract.listing import Listing
from ranktool.read.line_up.absence import Absence
from ranktool.read.remarks import Remarks
from ranktool.read.source.limits import check_cells
from ranktool.replicates.replicator import generator

_REVERSED: dict[Best, Best] = {"low": "high", "high": "low", "abs": "zero", "zero": "abs"}


def assemble(
    lists: Sequence[str],
    listings: Sequence[Listing],
    names: Sequence[str],
    absence: Absence,
    options: InputOptions,
) -> Rankings:
    """`lists` name the `listings`. Those that are one object are lined up once."""
    items = names if absence.kept.all() else list(compress(names, absence.kept))
    check_cells("The lists side by side", len(items) * len(listings), options)
    different = list(listings if options.ties == "random" else dict.fromkeys(listings))
    rankings = _side_by_side(different, items, absence, options)
    if len(different) < len(listings):
        column_of = {listing: j for j, listing in enumerate(different)}
        rankings = rankings.take(lists=np.array([column_of[listing] for listing in listings]))
    return replace(rankings, lists=tuple(lists))


def _side_by_side(
    listings: list[Listing], items: Sequence[str], absence: Absence, options: InputOptions
) -> Rankings:
    shape, is_all_kept = (len(items), len(listings)), bool(absence.kept.all())
    row_of = absence.kept.cumsum() - 1
    first, last = np.zeros(shape, np.int32, "F"), np.zeros(shape, np.int32, "F")
    listed, extent = np.zeros((2, len(listings)), np.intp)
    blank = partial(np.full, shape, np.nan, order="F")
    scores = blank() if any(listing.kind == "scores" for listing in listings) else None
    weights = blank() if any(listing.weights is not None for listing in listings) else None
    evidence = blank() if are_signed(listings) else None
    bests = tuple(
        _REVERSED[listing.best] if options.reverse else listing.best for listing in listings
    )
    rng = generator(options.seed, "ties") if options.ties == "random" else None
    tied = np.zeros(len(listings), bool)
    for j, listing in enumerate(listings):
        used: Indices | slice = slice(None)
        if not is_all_kept or listing.numbers.has_gaps:
            used = np.flatnonzero(absence.kept[listing.codes] & ~np.isnan(listing.numbers.values))
        codes, values = listing.codes[used], listing.numbers.values[used]
        in_order = is_all_kept and len(codes) == len(items) and bool((codes[1:] > codes[:-1]).all())
        rows = slice(None) if in_order else row_of.take(codes)
        as_given = listing.numbers.intervals if bests[j] == "low" and is_all_kept else None
        intervals = as_given or tie_intervals(sort_keys(listing.numbers.sortable[used], bests[j]))
        low, high = break_ties(*intervals, options.ties, rng)
        assessed = absence.total if absence.policies[listing] == "below" else len(codes)
        is_cut_short = assessed > len(codes)
        passed = _passing(listing, used, bests[j], is_cut_short, options)
        depth = min(depth_of_top(low, high, options.top), passed)
        listed[j], extent[j] = depth, assessed
        if is_cut_short:
            first[:, j], last[:, j] = depth + 1, assessed
        if depth < len(codes):
            low, high = cut_at(low, high, depth, assessed)
        first[:, j][rows] = low
        if is_cut_short or not (low is high or np.array_equal(low, high)):
            last[:, j][rows], tied[j] = high, True
        if scores is not None:
            scores[rows, j] = values
        if evidence is not None:
            evidence[rows, j] = values if listing.evidence is None else listing.evidence[used]
        if weights is not None and listing.weights is not None:
            weights[:, j] = listing.weights[used].mean()  # for the items that it leaves out
            weights[rows, j] = listing.weights[used]
    if tied.any() and not tied.all():
        last[:, ~tied] = first[:, ~tied]
    return Rankings(
        names=items,
        lists=tuple(listing.name for listing in listings),
        first=first,
        last=last if tied.any() else first,
        listed=listed,
        extent=extent,
        total=absence.total,
        total_known=absence.total_known,
        scores=scores,
        best=None if scores is None else bests,
        weights=weights,
        signed_evidence=evidence,
        has_effects=all(listing.evidence is not None for listing in listings),
        effects=_effects(listings, absence),
    )


def _effects(listings: list[Listing], absence: Absence) -> Effects | None:
    if all(listing.estimates is None for listing in listings):
        return None
    cells = np.full((len(absence.kept), len(listings), 3), np.nan)
    for j, listing in enumerate(listings):
        if listing.estimates is not None:
            cells[listing.codes, j] = listing.estimates
    values, errors, p_values = np.moveaxis(cells[absence.kept], 2, 0)
    return Effects(
        values, errors, p_values, tuple(one.scale or "a signed score" for one in listings)
    )


def check_orders(rankings: Rankings, remarks: Remarks) -> None:
    """A list that is one tied group says nothing, and must never pass for agreement."""
    is_flat = np.maximum(rankings.first.max(axis=0), 1) == 1
    if not is_flat.any():
        return
    flat = list(compress(rankings.lists, is_flat & (rankings.last.max(axis=0) == rankings.extent)))
    cause = (
        f"All the items are tied, or there is only one, in {counted(len(flat), 'list')} "
        f"({examples(flat)})"
    )
    if flat and len(rankings.lists) - len(flat) < 2:
        raise InputError(
            f"{cause}, so fewer than two lists order anything. Check {as_typed('score_column')} and "
            f"{as_typed('cutoff')}; for sets, pass {as_typed('total')}."
        )
    if flat:
        remarks.warn(f"{cause}. Such a list is kept, but says nothing about their order.")


def _passing(
    listing: Listing, used: Indices | slice, best: Best, is_cut_short: bool, options: InputOptions
) -> int:
    """How many of a list's items `cutoff` and `direction` leave above its cut."""
    values = listing.numbers.values[used]
    if options.reverse and is_cut_short:
        raise InputError(
            f"{as_typed(reverse=True)} needs the bottom of each list, but {quoted(listing.name)} "
            "is cut short. "
            f"Pass {as_typed(missing='drop')} or {as_typed(missing='unknown')} to reverse the listed items."
        )
    if listing.passes_cutoff is not None:
        if options.reverse:
            raise InputError(
                f"Here {as_typed('cutoff')} chooses the top of each list, so {as_typed(reverse=True)} "
                "has no bottom to show. Leave one of them out."
            )
        return int(listing.passes_cutoff[used].sum())
    if options.cutoff is not None:
        if listing.kind == "order":
            raise InputError(
                f"{listing.source}: {as_typed('cutoff')} needs scores, but there are only names. "
                f"Use {as_typed('top')}."
            )
        return int(passing(values, best, options.cutoff).sum())
    if options.is_signed and is_cut_short:  # a move the wrong way is no better than absence
        return int((sort_keys(values, best) < 0).sum())
    return len(values)
