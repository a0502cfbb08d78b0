"""The lists of one call, between reading them and lining them up."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, percent, quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Indices, Positions, Rankings
from ranktool.read import description
from ranktool.read.extract.listing import Listing, holders
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.line_up import spellings
from ranktool.read.line_up.absence import settle_absence
from ranktool.read.line_up.assemble import assemble, check_orders
from ranktool.read.line_up.attributes import Attributes, with_attributes
from ranktool.read.line_up.signs import check_direction
from ranktool.read.parts import Part
from ranktool.read.remarks import Question, Remarks

_FEW_SHARED = 0.1


@dataclass
class ReadLists:
    """The lists of one call, each by itself."""

    parts: list[Part]
    vocabulary: Vocabulary
    names: list[str] = field(default_factory=list)
    # For each name. Identical ones are shared.
    listings: list[Listing] = field(default_factory=list)
    attributes: Attributes = field(default_factory=dict)
    query: str | None = None  # of TREC runs that all hold the same single one

    def parted(self, sets: Iterable[Sequence[int]]) -> Iterator["ReadLists"]:
        """Each set's lists, with the items that they name. It holds no table, so it can be sent."""
        vocabulary, paths = self.vocabulary, self.paths
        vocabulary.has_one_spelling_each = spellings.are_distinct(vocabulary.names)
        names = np.fromiter(vocabulary.names, object, len(vocabulary.names))
        new_codes = np.empty(len(names), np.int32)  # each set overwrites those of its own items
        for lists in sets:
            copies = {self.listings[j]: replace(self.listings[j]) for j in lists}
            named = np.concatenate([listing.scored for listing in copies])
            firsts = np.sort(np.unique(named, return_index=True)[1])
            codes = np.arange(len(names)) if vocabulary.is_whole else named[firsts]
            new_codes[codes] = np.arange(len(codes))
            for own in copies.values():
                if own.numbers.has_gaps:
                    own.keep(np.flatnonzero(np.isin(own.codes, codes)))
                own.codes = new_codes[own.codes]
            yield ReadLists(
                paths,
                vocabulary.of(names[codes].tolist()),
                [self.names[j] for j in lists],
                [copies[self.listings[j]] for j in lists],
                attributes={name: [own[j] for j in lists] for name, own in self.attributes.items()},
            )

    @property
    def has_effects(self) -> bool:
        return all(listing.evidence is not None for listing in self.listings)

    @property
    def paths(self) -> list[Part]:
        return [part for part in self.parts if isinstance(part.data, str)]

    def _with_one_spelling(self, options: InputOptions, remarks: Remarks) -> "ReadLists":
        """The lists, with one item for all the spellings of a name."""
        listings, names = list(dict.fromkeys(self.listings)), self.vocabulary.names
        if options.exact_names or self.vocabulary.is_whole or self.vocabulary.has_one_spelling_each:
            return self
        if any(len(listing.scored) == len(names) for listing in listings):
            return self

        def mentions() -> tuple[Indices, Positions]:
            items = [listing.scored for listing in listings]
            return np.repeat(np.arange(len(items)), [*map(len, items)]), np.concatenate(items)

        if (found := spellings.matched(names, mentions, remarks)) is None:
            return self
        names, codes = found
        copies = {listing: replace(listing) for listing in listings}
        for own in copies.values():
            own.keep(np.flatnonzero(~np.isnan(own.numbers.values)))
            own.codes = codes[own.codes]
        return replace(
            self,
            vocabulary=self.vocabulary.of(names),
            listings=[copies[listing] for listing in self.listings],
        )

    def _check_sharing(self, remarks: Remarks) -> None:
        """Refuse lists that share nothing, and warn of those that share less than they should."""
        listings, names = self.listings, self.vocabulary.names
        if len(listings) < 2 and "by" in self.attributes:
            only = quoted(self.names[0])
            raise InputError(f"There is only one list, {only}, and two or more are needed.")
        if len(listings) < 2:
            raise InputError(
                f"{listings[0].source}: there is only one list, and two or more are needed. "
                f"Name more files, or say how this one holds several: {as_typed('columns')}, "
                f"{as_typed('list_column')}, {as_typed(layout='packed')} or {as_typed('sep')}."
            )
        copies = Counter(listings)
        if all(len(listing.codes) == len(names) for listing in copies):
            return
        is_shared = holders([one.codes for one in copies], copies.values(), len(names)) > 1
        if not is_shared.any():
            starts = "; ".join(self._start(listing) for listing in listings[:3])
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
                f"{self._start(loner)}."
            )

    def _start(self, listing: Listing) -> str:
        names = (self.vocabulary.names[code] for code in listing.codes[:2].tolist())
        return f"{quoted(listing.name)} has {examples(names)}"

    def lined_up(
        self, options: InputOptions, remarks: Remarks, *, only_warns: bool = False
    ) -> tuple[Rankings, dict[str, Any]]:
        """The `Rankings`, and the defaults that followed the data."""
        lists = self._with_one_spelling(options, remarks)
        listings, vocabulary = lists.listings, lists.vocabulary
        with remarks.errors_as_warnings(only_warns):
            lists._check_sharing(remarks)
        try:
            absence = settle_absence(listings, vocabulary, options, remarks)
        except Question as question:
            if not only_warns:
                raise
            remarks.warn(question.cause)
            options = replace(options, missing="unknown")
            absence = settle_absence(listings, vocabulary, options, remarks)
        rankings = assemble(self.names, listings, vocabulary.names, absence, options)
        remarks.note(description.shape_note(rankings, options))
        with remarks.errors_as_warnings(only_warns):
            check_orders(rankings, remarks)
        if not only_warns:
            check_direction(rankings, options.direction)
        ends = set() if options.is_signed else {listing.best for listing in listings}
        shared: dict[str, set[Any]] = {"missing": {*absence.policies.values()}, "best": ends}
        resolved = {name: values.pop() for name, values in shared.items() if len(values) == 1}
        resolved |= {"total": rankings.total} | ({"query": self.query} if self.query else {})
        if any(getattr(part.data, "share_data", False) for part in self.parts):  # made by `rank`
            rankings = replace(rankings, share_data=True)
        return with_attributes(rankings, self.attributes), resolved
