"""The lists of one call, between reading them and lining them up."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.options.reading import InputOptions, Missing
from ranktool.rankings import Indices, Positions, Rankings
from ranktool.read import description
from ranktool.read.extract.listing import Listing
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.line_up import spellings
from ranktool.read.line_up.absence import UnclearGaps, settle_absence
from ranktool.read.line_up.assemble import assemble, check_orders
from ranktool.read.line_up.attributes import Attributes, with_attributes
from ranktool.read.line_up.empty_direction import check_direction
from ranktool.read.line_up.opposite_signs import check_signs_agree
from ranktool.read.line_up.sharing import check_sharing
from ranktool.read.parts import Part
from ranktool.read.remarks import Remarks


@dataclass
class ReadLists:
    """The lists of one call, each by itself."""

    parts: list[Part]
    vocabulary: Vocabulary
    names: list[str] = field(default_factory=list)
    listings: list[Listing] = field(
        default_factory=list
    )  # for each name; identical ones are shared
    attributes: Attributes = field(default_factory=dict)
    query: str | None = None  # of TREC runs that all hold the same single one

    def only(self, lists: Sequence[int]) -> "ReadLists":
        """These lists, with the items that they name. It holds no table, so it can be sent."""
        listings = dict.fromkeys(self.listings[j] for j in lists)
        named = np.concatenate([listing.scored for listing in listings])
        if self.vocabulary.is_whole:
            named = np.arange(len(self.vocabulary.names), dtype=np.int32)
        codes, mentions = np.unique(named, return_index=True)
        order = np.argsort(mentions)
        new_codes = np.argsort(order).astype(np.int32)

        def recoded(listing: Listing) -> Listing:
            own = replace(listing)
            if listing.numbers.has_gaps:
                own.keep(np.flatnonzero(np.isin(listing.codes, codes)))
            own.codes = new_codes[codes.searchsorted(own.codes)]
            return own

        copies = {listing: recoded(listing) for listing in listings}
        return ReadLists(
            self.paths,
            self.vocabulary.of([self.vocabulary.names[code] for code in codes[order].tolist()]),
            [self.names[j] for j in lists],
            [copies[self.listings[j]] for j in lists],
            attributes={name: [own[j] for j in lists] for name, own in self.attributes.items()},
        )

    def detached(self) -> "ReadLists":
        """All the lists, without the tables that they came from."""
        return replace(self, parts=self.paths)

    @property
    def has_effects(self) -> bool:
        return all(listing.evidence is not None for listing in self.listings)

    @property
    def paths(self) -> list[Part]:
        return [part for part in self.parts if isinstance(part.data, str)]

    def _with_one_spelling(self, options: InputOptions, remarks: Remarks) -> "ReadLists":
        """The lists, with one item for all the spellings of a name."""
        listings, names = list(dict.fromkeys(self.listings)), self.vocabulary.names
        if options.exact_names or self.vocabulary.is_whole:
            return self
        if any(len(listing.scored) == len(names) for listing in listings):
            return self

        def mentions() -> tuple[Indices, Positions]:
            items = [listing.scored for listing in listings]
            return np.repeat(np.arange(len(items)), [*map(len, items)]), np.concatenate(items)

        if (found := spellings.matched(names, mentions, remarks)) is None:
            return self
        copies = {listing: replace(listing) for listing in listings}
        for own in copies.values():
            own.keep(np.flatnonzero(~np.isnan(own.numbers.values)))
            own.codes = found.codes[own.codes]
        return replace(
            self,
            vocabulary=self.vocabulary.of(found.names),
            listings=[copies[listing] for listing in self.listings],
        )

    def _check(self, remarks: Remarks) -> None:
        """Raise unless several lists share items."""
        if len(self.listings) < 2 and "by" in self.attributes:
            raise InputError(
                f"There is only one list, {quoted(self.names[0])}, and two or more are needed."
            )
        if len(self.listings) < 2:
            raise InputError(
                f"{self.listings[0].source}: there is only one list, and two or more are needed. "
                f"Name more files, or say how this one holds several: {as_typed('columns')}, "
                f"{as_typed('list_column')}, {as_typed(layout='packed')} or {as_typed('sep')}."
            )
        check_sharing(self.listings, self.vocabulary.names, remarks)

    def _side_by_side(
        self, options: InputOptions, remarks: Remarks
    ) -> tuple[Rankings, set[Missing]]:
        """The `Rankings`, and what absence was taken to mean."""
        absence = settle_absence(self.listings, self.vocabulary, options, remarks)
        rankings = assemble(
            self.names, self.listings, self.vocabulary.names, absence, options, remarks
        )
        rankings = with_attributes(rankings, self.attributes)
        remarks.note(description.shape_note(rankings, options))
        return rankings, set(absence.policies.values())

    def checked_rankings(
        self, options: InputOptions, remarks: Remarks
    ) -> tuple[Rankings, set[Missing]]:
        lists = self._with_one_spelling(options, remarks)
        lists._check(remarks)
        rankings, policies = lists._side_by_side(options, remarks)
        check_orders(rankings, remarks)
        check_direction(rankings, options.direction)
        return rankings, policies

    def unchecked_rankings(
        self, options: InputOptions, remarks: Remarks
    ) -> tuple[Rankings, set[Missing]]:
        """The `Rankings`, with a warning in place of each refusal."""
        lists = self._with_one_spelling(options, remarks)
        try:
            rankings, policies = lists._side_by_side(options, remarks)
        except UnclearGaps as question:
            remarks.warn(question.cause)
            rankings, policies = lists._side_by_side(replace(options, missing="unknown"), remarks)
        with _as_warning(remarks):
            lists._check(remarks)
        with _as_warning(remarks):
            check_signs_agree(rankings, options)
        with _as_warning(remarks):
            check_orders(rankings, remarks)
        return rankings, policies


@contextmanager
def _as_warning(remarks: Remarks) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        remarks.warn(str(error))
