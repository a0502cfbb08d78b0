"""One list as its file gave it, before it is lined up with the others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Best, Floats, Indices, Mask, Positions, sort_keys
from ranktool.read.cells.numbers import Numbers
from ranktool.read.cells.selection import matches_of

_LONGEST_SHARED = 1000


@dataclass(kw_only=True, eq=False)
class Listing:
    name: str  # for messages
    source: str
    column: str = ""  # what it was ranked by; empty for the order of its rows
    kind: Literal["order", "ranks", "scores"] = "order"
    best: Best = "low"
    codes: Positions  # of its items, in the order of the file
    numbers: Numbers  # NaN where a row has no score
    needs_end: bool = False  # nothing says which end is the top, so the user will be asked
    lists_the_top: bool = True  # so an absent item lies below, by default
    holds_only_hits: bool = False  # its table was filtered, so more items exist
    weights: Floats | None = None
    labels: dict[str, str | None] = field(default_factory=dict)  # as in `Attributes`
    evidence: Floats | None = None  # signed: positive for a rise, larger where stronger
    estimates: Floats | None = None  # rows × (effect, standard error, p-value)
    scale: str = ""  # of those effects
    passes_cutoff: Mask | None = None  # where the cutoff was judged on other numbers than these

    @property
    def keys(self) -> Floats:
        return sort_keys(self.numbers.sortable, self.best)

    @property
    def scored(self) -> Positions:
        """The codes of the items that have a score or a place."""
        return self.codes[~np.isnan(self.numbers.values)] if self.numbers.has_gaps else self.codes

    def keep(self, rows: Indices) -> None:
        """Keep only these rows."""
        self.codes, self.numbers = self.codes[rows], self.numbers.take(rows)
        for name in "weights", "evidence", "estimates", "passes_cutoff":
            if (values := getattr(self, name)) is not None:
                setattr(self, name, values[rows])


# Each list under its name. Identical lists, such as ballots, share one `Listing`.
Named: TypeAlias = list[tuple[str, Listing]]


def holders(items: Sequence[Positions], copies: Iterable[int], count: int) -> NDArray[Any]:
    """How many lists hold each of `count` items, from the `items` and `copies` of each list."""
    weights = np.fromiter(copies, float).repeat([*map(len, items)])
    return np.bincount(np.concatenate(items), weights, count)


def repeated(name: str, listing: Listing, count: int) -> Named:
    """A list that several gave, under a name for each."""
    return [(name, listing)] if count == 1 else [(f"{name}.{k + 1}", listing) for k in range(count)]


def in_order(
    name: str, source: str, codes: Positions, places: Sequence[float] | Floats | None = None
) -> Listing:
    """A list of names, best first, or at these places."""
    numbers = _counting(len(codes)) if places is None else Numbers(np.asarray(places, float))
    return Listing(name=name, source=source, codes=codes, numbers=numbers)


def shared(numbers: Numbers) -> Numbers:
    """The same numbers. All the short lists that count 1, 2, 3… have one object for them."""
    if len(numbers.values) > _LONGEST_SHARED or numbers.are_places:
        return numbers
    counting = _counting(len(numbers.values))
    return counting if numbers.values.tobytes() == counting.values.tobytes() else numbers


@lru_cache(maxsize=32)  # so that lists of one length are ranked once
def _counting(length: int) -> Numbers:
    return Numbers(np.arange(1.0, length + 1))


def make_set(listing: Listing, members: Mask) -> None:
    """Make the list an unranked set of these rows: one tied group above the cut."""
    listing.keep(np.flatnonzero(members))
    listing.keep(np.sort(np.unique(listing.codes, return_index=True)[1]))
    listing.numbers, listing.evidence = Numbers(np.ones(len(listing.codes))), None
    listing.estimates = None
    listing.kind, listing.best, listing.lists_the_top = "order", "low", True


def selected(label: str, names: list[str], options: InputOptions) -> Sequence[int]:
    """The indices of the lists that `columns` asks for, or of all."""
    if options.columns is None:
        return range(len(names))
    found = matches_of(options.columns, names)
    for entry in (entry for entry, indices in found.items() if not indices):
        raise InputError(
            f"{label}: there is no list {quoted(entry)}. Give {as_typed('columns')} one of "
            f"{examples(names, 10)}."
        )
    return list(dict.fromkeys(j for indices in found.values() for j in indices))
