"""Lines the lists up as `Rankings`."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from ranktool.cuts import break_ties, cut_at, depth_of_top
from ranktool.errors import InputError
from ranktool.options.reading import InputOptions
from ranktool.rankings import Best, Floats, Indices, Positions, Rankings, sort_keys, tie_intervals
from ranktool.read.absence import Absence
from ranktool.read.categories import own_categories
from ranktool.read.direction import are_signed
from ranktool.read.listing import Listing
from ranktool.read.remarks import Remarks
from ranktool.read.source import check_cells
from ranktool.replicates.batch import generator
from ranktool.wording import counted, examples, quoted

_REVERSED: dict[Best, Best] = {"low": "high", "high": "low", "abs": "zero", "zero": "abs"}


def assemble(
    listings: Sequence[Listing],
    names: Sequence[str],
    absence: Absence,
    options: InputOptions,
    remarks: Remarks,
) -> Rankings:
    items = names if absence.kept.all() else list(compress(names, absence.kept))
    shape = len(items), len(listings)
    check_cells("The lists side by side", shape[0] * shape[1], options)
    row_of = np.cumsum(absence.kept) - 1
    first, last = np.zeros(shape, np.int32, "F"), np.zeros(shape, np.int32, "F")
    listed, extent = np.zeros((2, len(listings)), np.intp)
    scores = _blank(shape) if any(each.kind == "scores" for each in listings) else None
    weights = _blank(shape) if any(each.weights is not None for each in listings) else None
    evidence = _blank(shape) if are_signed(listings) else None
    bests = tuple(_REVERSED[each.best] if options.reverse else each.best for each in listings)
    rng = generator(options.seed, "ties")
    tied = np.zeros(len(listings), bool)
    for j, listing in enumerate(listings):
        used: Indices | slice = slice(None)
        if len(items) < len(names) or listing.numbers.has_gaps:
            used = np.flatnonzero(absence.kept[listing.codes] & ~np.isnan(listing.numbers.values))
        codes, values = listing.codes[used], listing.numbers.values[used]
        in_order = len(codes) == len(names) and bool((codes[1:] > codes[:-1]).all())
        rows = slice(None) if in_order else row_of[codes]
        as_given = (
            listing.numbers.intervals if bests[j] == "low" and len(items) == len(names) else None
        )
        intervals = as_given or tie_intervals(sort_keys(listing.numbers.sortable[used], bests[j]))
        low, high = break_ties(*intervals, options.ties, rng)
        extent[j] = absence.total if absence.policies[j] == "below" else len(codes)
        if options.reverse and extent[j] > len(codes):
            raise InputError(
                f"--reverse needs the bottom of each list, but {quoted(listing.name)} is cut "
                "short. Pass --missing drop or --missing unknown to reverse the listed items."
            )
        listed[j] = _depth_of_cut(listing, values, bests[j], low, high, options)
        if listing.passes_cutoff is not None:
            listed[j] = min(listed[j], listing.passes_cutoff[used].sum())
        if options.direction and extent[j] > len(codes):  # the wrong way is no better than absent
            listed[j] = min(listed[j], (sort_keys(values, bests[j]) < 0).sum())
        if evidence is not None:
            evidence[rows, j] = (
                listing.numbers.values if listing.evidence is None else listing.evidence
            )[used]
        if extent[j] > len(codes):
            first[:, j], last[:, j] = listed[j] + 1, extent[j]
        if listed[j] < len(codes):
            low, high = cut_at(low, high, listed[j], extent[j])
        first[:, j][rows] = low
        if extent[j] > len(codes) or not (low is high or np.array_equal(low, high)):
            last[:, j][rows], tied[j] = high, True
        if scores is not None:
            scores[rows, j] = values
        if weights is not None and listing.weights is not None:
            weights[:, j] = listing.weights[used].mean()  # for the items that it leaves out
            weights[rows, j] = listing.weights[used]
        _warn_of_zeros(listing, options, remarks)
    if tied.any():
        last[:, ~tied] = first[:, ~tied]
    return Rankings(
        names=items,
        lists=tuple(each.name for each in listings),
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
        categories=own_categories(listings),
    )


def check_orders(rankings: Rankings, remarks: Remarks) -> None:
    """A list that is one tied group says nothing, and must never pass for agreement."""
    is_flat = np.maximum(rankings.first.max(axis=0), 1) == 1
    is_flat &= rankings.last.max(axis=0) == rankings.extent
    flat = [name for name, each in zip(rankings.lists, is_flat, strict=True) if each]
    which = f"{counted(len(flat), 'list')} ({examples(flat)})"
    cause = f"All the items are tied, or there is only one, in {which}"
    if flat and len(rankings.lists) - len(flat) < 2:
        raise InputError(
            f"{cause}, so fewer than two lists order anything. Check --score-column and --cutoff."
        )
    if flat:
        remarks.warn(f"{cause}. Such a list is kept, but says nothing about their order.")


def _blank(shape: tuple[int, int]) -> Floats:
    return np.full(shape, np.nan, order="F")


def _depth_of_cut(
    listing: Listing,
    values: Floats,
    best: Best,
    low: Positions,
    high: Positions,
    options: InputOptions,
) -> int:
    """How many positions --top and --cutoff leave."""
    depth = depth_of_top(low, high, options.top)
    if options.cutoff is not None and listing.passes_cutoff is None:
        if listing.kind == "order":
            raise InputError(
                f"{listing.source}: --cutoff needs scores, but there are only names. Use --top."
            )
        passing = sort_keys(values, best) <= sort_keys(np.array([options.cutoff]), best)
        depth = min(depth, int(passing.sum()))
    return depth


def _warn_of_zeros(listing: Listing, options: InputOptions, remarks: Remarks) -> None:
    if (
        listing.kind != "scores"
        or listing.best != "low"
        or options.ties != "keep"
        or options.direction
    ):
        return
    values = listing.numbers.values
    zeros = int((listing.numbers.sortable == 0).sum())
    if zeros > 1 and np.nanmin(values) == 0 < np.nanmax(values) <= 1:
        remarks.warn(
            f"List {quoted(listing.name)} has {zeros:,} scores of exactly 0, which stay tied at "
            "the top. If they are p-values, rank by the test statistic instead: "
            f"--score-column {listing.statistic or 'NAME'} --best abs."
        )
