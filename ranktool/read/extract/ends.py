"""Which end of a list's numbers is the top."""

from collections.abc import Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Best, sort_keys
from ranktool.read.cells.headings import mentions_rank, names_log_p, names_raw_p, usual_end
from ranktool.read.cells.numbers import are_on_scale_of_ranks
from ranktool.read.cells.table import Column
from ranktool.read.extract.listing import Listing
from ranktool.read.recognise.reading import Reading, Setting
from ranktool.read.recognise.scores import p_value_end
from ranktool.read.remarks import Answer, Question

_OPPOSED = -0.15  # a mean τ; a list that is unrelated to the rest does not run against them
_MOST_RATED = 10  # items, among which ratings can be valid tied ranks by accident
_MOST_RATERS = 7  # about half of such lists are, so more are hardly all valid by accident
_FEWEST_RANKS = 4  # fewer scores may well be 1, 2, 3
_LISTS_COMPARED, _LISTS_CORRELATED, _ROWS_CORRELATED = 200, 10, 200


def known_end(reading: Reading, column: Column) -> Best | None:
    """The top of a column, as its tool or its kind of file defines it, where the cells agree."""
    setting, is_only_score = reading.setting, reading.layout.has_one_score
    if (setting.tool or is_only_score) and (names_raw_p(column.name) or names_log_p(column.name)):
        return p_value_end(column)
    if setting.tool:
        return setting.tool.best(column)
    return "high" if setting.table.form.suffix == ".rnk" else "low" if column.holds_times else None


def set_end(setting: Setting, listing: Listing, known: Best | None) -> None:
    """Give a list its end and kind, or mark it as one to ask about."""
    numbers, options = listing.numbers, setting.options
    given = setting.best(listing.name, listing.column, *listing.name.split(":"))
    are_valid = numbers.intervals is not None
    listing.best = given or known or "low"
    are_ranks = are_valid or (not given and _are_called_ranks(listing))
    listing.kind = "ranks" if are_ranks and listing.best == "low" and not known else "scores"
    if known and listing.best != known:
        setting.table.file.warn(
            f"{as_typed(best=listing.best)} was followed, though the {known} "
            f"values of {quoted(listing.column)} are usually the top. Check that this is meant."
        )
    elif are_valid and known == "high" and not given and len(numbers.values) >= _FEWEST_RANKS:
        raise Question(
            f"{listing.source}: the highest of {quoted(listing.column)} is usually the top, but these "
            f"look like ranks. Pass {as_typed(best='low')} if 1 is the top, or {as_typed(best='high')}.",
            [{"best": "high"}, {"best": "low"}],
        )
    is_own_sign = options.is_signed and not setting.effect
    is_unordered = options.layout == "sets" and options.cutoff is None
    is_said = given or known or listing.kind == "ranks" or is_own_sign or is_unordered
    listing.needs_end = not is_said and bool(np.nanmin(numbers.values) < np.nanmax(numbers.values))


def which_end(listings: Sequence[Listing], names: Sequence[str], options: InputOptions) -> Question:
    """One question for all the files of a call. Its answers keep the ends that are known."""
    unsettled = [listing for listing in listings if listing.needs_end]
    first, values = unsettled[0], unsettled[0].numbers.values
    compared = unsettled[:_LISTS_COMPARED]
    are_places = all(are_on_scale_of_ranks(listing.numbers.values) for listing in compared)
    ends: list[Best] = ["high", "low"]
    if usual_end(first.column) == "low" or (are_places and usual_end(first.column) is None):
        ends.reverse()
    if (values < 0).any() and (values > 0).any():
        ends.append("abs")
    answers: list[Answer] = []
    effects = []
    for end in ends:
        own = _own_ends(listings, end, are_places)
        answers.append({"best": (*options.entries_of("best"), end, *own) if own else end})
        leader = first.codes[np.nanargmin(sort_keys(values, end))]
        is_turned = any(entry.startswith(f"{_subject(first)}=") for entry in own)
        effects.append("" if is_turned else f"{quoted(names[leader])} leads {quoted(first.name)}")
    if all(np.array_equal(np.sort(one.keys), np.arange(len(one.keys))) for one in compared):
        answers.append({"missing": "below"})
        effects.append("0 means not ranked")
    elif all(map(_are_places_or_marks, compared)) and any(
        (one.keys <= 0).any() for one in compared
    ):
        answers, effects = [], []  # the ranks would raise a further question
    shown = ", ".join(f"{value:g}" for value in values[~np.isnan(values)][:3])
    place = f"column {quoted(first.column)}" if first.column else f"list {quoted(first.name)}"
    # Scores alone never show whether a table's rows or its columns are the lists.
    are_columns = first.name == first.column and not options.transpose
    turning = (
        f" If each row is a list, and {quoted(first.name)} an item, add {as_typed(transpose=True)}."
    )
    return Question(
        f"{first.source}, {place}: these numbers ({shown}…) are not ranks, so it is unclear which end "
        f"is the top. Pass {as_typed(best='low')} (as for p-values, or ranks with holes), "
        f"{as_typed(best='high')} or {as_typed(best='abs')}.{turning * are_columns}",
        answers,
        effects,
    )


def _own_ends(listings: Sequence[Listing], end: Best, are_places: bool) -> list[str]:
    """The entries of `best` for the lists that this end would turn upside down."""
    unsettled = [listing for listing in listings if listing.needs_end]
    columns, sources = {one.column for one in unsettled}, {one.source for one in unsettled}
    entries = [
        f"{one.column if one.column not in columns else one.name}={one.best}"
        for one in listings
        if one.column and not one.needs_end and one.best != end
        if one.source not in sources or not (are_places or one.column in columns)
    ]
    other = "low" if end == "high" else "high"
    entries += [f"{name}={other}" for name in _contrary(unsettled, end)]
    return list(dict.fromkeys(entries))


def check_ends(setting: Setting, listings: Sequence[Listing]) -> None:
    """Ask where the end that the lists were given may have turned some upside down."""
    label, best = setting.table.file.label, setting.options.best
    if setting.options.layout == "sets":
        return
    are_few = setting.alone and len(listings) <= _MOST_RATERS
    if best is None and are_few and all(map(_could_be_ratings, listings)):
        raise Question(
            f"{label}: the numbers may be tied ranks, with 1 on top, or ratings. Pass "
            f"{as_typed(best='low')} for ranks, or {as_typed(best='high')} for ratings.",
            [{"best": "low"}, {"best": "high"}],
        )
    if best in ("low", "high") and (names := _contrary(listings, best)):
        other = "high" if best == "low" else "low"
        raise InputError(
            f"{label}: in {examples(names)} the {other}est is usually the top, and the scores run "
            f"against the other lists'. Pass {as_typed(best=f'{names[0]}={other}')} as well, or "
            f"{as_typed(best=f'{names[0]}={best}')} if that is meant."
        )


def _subject(listing: Listing) -> str:
    """What `best` would call the list: its own name, or the part of it that names a measure."""
    return next((part for part in listing.name.split(":") if usual_end(part)), listing.name)


def _contrary(listings: Sequence[Listing], best: str) -> list[str]:
    """The lists whose names suggest the other end, and whose scores do run against the rest."""
    scored = [listing for listing in listings[:_LISTS_COMPARED] if listing.kind == "scores"]
    suspects = [listing for listing in scored if usual_end(listing.name) not in (None, best)]
    rest = [listing for listing in scored if listing not in suspects]
    rest = ([one for one in rest if usual_end(one.name) == best] or rest)[:_LISTS_CORRELATED]
    found = (
        listing
        for listing in suspects
        if sum(_correlation(listing, other) for other in rest) < _OPPOSED * len(rest)
    )
    return list(dict.fromkeys(map(_subject, found)))


def _correlation(a: Listing, b: Listing) -> float:
    """Kendall's τ over the first items that two lists share."""
    _, rows_a, rows_b = np.intersect1d(
        a.codes[:_ROWS_CORRELATED], b.codes[:_ROWS_CORRELATED], return_indices=True
    )
    x, y = a.numbers.values[rows_a], b.numbers.values[rows_b]
    signs_x, signs_y = (np.greater.outer(v, v) * 1.0 - np.less.outer(v, v) for v in (x, y))
    return float((signs_x * signs_y).mean()) if len(x) else 0.0


def _are_called_ranks(listing: Listing) -> bool:
    """Whether ranks with holes, or with ties written 1 2 2 3, are known by their heading or form."""
    if not mentions_rank(listing.column):
        return listing.numbers.are_places
    values = listing.numbers.values[~np.isnan(listing.numbers.values)]
    starts_at_one = values.min() == 1 and np.isfinite(values).all()
    return listing.numbers.are_places or bool(starts_at_one and not (values % 1).any())


def _are_places_or_marks(listing: Listing) -> bool:
    places = listing.keys[listing.keys > 0]
    return len(np.intersect1d(places, np.arange(len(listing.keys) + 1))) == len(places)


def _could_be_ratings(listing: Listing) -> bool:
    values = listing.numbers.values
    if listing.kind != "ranks" or len(values) > _MOST_RATED or (values % 1 > 0).any():
        return False
    is_named = listing.numbers.are_places or mentions_rank(listing.column)
    return not is_named and len(np.unique(values, equal_nan=False)) < len(values)
