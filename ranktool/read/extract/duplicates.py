"""Items that one list names more than once."""

from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Floats, Positions
from ranktool.read.cells.numbers import Numbers, signed_size_ranks
from ranktool.read.extract.listing import Listing
from ranktool.read.remarks import Question, Remarks

_SHORT_LIST = 200  # Python's set is then quicker than NumPy


def settle_duplicates(
    listing: Listing,
    names: Sequence[str],
    locate: Callable[[int], str],
    options: InputOptions,
    remarks: Remarks,
) -> None:
    """Merge the repeats if the options say how. `locate` gives the place of one of the list's rows."""
    if not has_repeats(codes := listing.codes):
        return
    if options.duplicates != "error":
        _merge(listing, options.duplicates)
        remarks.note(f"Repeated items were merged ({as_typed(duplicates=options.duplicates)}).")
        return
    times = np.bincount(codes)
    code, others = int(codes[(times[codes] > 1).argmax()]), np.count_nonzero(times > 1) - 1
    places = dict.fromkeys(map(locate, np.flatnonzero(codes == code)[:4].tolist()))
    name, are_many, hint = names[code], 2 * np.count_nonzero(times) <= len(codes), ""
    if options.aliases is not None:
        hint = f" {as_typed('aliases')} may have made one item of two names."
    if are_many:
        hint = (
            f" With so many repeats, another column may name the lists ({as_typed('list_column')}), "
            f"or this one may be no list ({as_typed('columns')})."
        )
    ends = [{"best": "high"}, {"best": "low"}] if listing.needs_end else [{}]
    raise Question(
        f"{listing.source}: item {quoted(name)} is repeated in list {quoted(listing.name)}, on "
        f"{' and '.join(places)}{f' (as are {others:,} more)' if others else ''}. Remove the repeats, "
        f"or pass {as_typed(duplicates='best')}, mean or first.{hint}",
        [] if are_many else [{"duplicates": "best", **end} for end in ends],
    )


def has_repeats(codes: Positions) -> bool:
    """Counting is quicker than sorting, unless they are a few among many items."""
    if len(codes) < _SHORT_LIST:
        return len({*codes.tolist()}) < len(codes)
    if (codes[1:] > codes[:-1]).all():
        return False
    are_few = codes.max() >= 10 * len(codes)
    return bool((np.diff(np.sort(codes)) == 0).any() if are_few else np.bincount(codes).max() > 1)


def _merge(listing: Listing, rule: Literal["best", "mean", "first"]) -> None:
    """Leave one row for each item. A row with a score goes before one without."""
    codes, values, evidence = listing.codes, listing.numbers.values, listing.evidence
    estimates = listing.estimates
    preferred = np.argsort(listing.keys if rule == "best" else np.isnan(values), kind="stable")
    listing.keep(np.sort(preferred[np.unique(codes[preferred], return_index=True)[1]]))
    if rule == "mean":
        means, sizes = _means(codes, values)[listing.codes], listing.numbers.size_ranks
        if sizes is not None:  # which order the means that a double cannot tell apart
            finer = np.where((means == 0) | np.isinf(means), np.abs(sizes), 0)
            sizes = signed_size_ranks(means, finer, (means == 0) & (sizes == 0))
        listing.numbers = Numbers(means, sizes)
        listing.evidence = None if evidence is None else _means(codes, evidence)[listing.codes]
        if estimates is not None:
            averaged = np.transpose([_means(codes, own) for own in estimates.T])
            listing.estimates = averaged[listing.codes]


def _means(codes: Positions, values: Floats) -> Floats:
    """For each code, of the values that are there."""
    scored = ~np.isnan(values)
    counts, sums = np.bincount(codes, scored), np.bincount(codes, np.where(scored, values, 0))
    return np.asarray(np.divide(sums, counts, out=np.full(len(counts), np.nan), where=counts > 0))
