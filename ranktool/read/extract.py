"""From a table's columns to its lists."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ranktool.options.reading import InputOptions
from ranktool.rankings import Best, Floats, Indices, Positions, numbered, sort_keys
from ranktool.read import doubts, identifiers
from ranktool.read.categories import category_in
from ranktool.read.direction import effect_signs, point, signed_evidence
from ranktool.read.duplicates import merge_duplicates, repeated_rows
from ranktool.read.list_columns import wanted_names
from ranktool.read.listing import Listing
from ranktool.read.numbers import Numbers, are_ranks
from ranktool.read.remarks import Remarks
from ranktool.read.roles import Roles
from ranktool.read.source import check_lists
from ranktool.read.table import Column, Table
from ranktool.read.tools import TREC
from ranktool.read.vocabulary import Vocabulary
from ranktool.wording import counted, examples, quoted


@dataclass
class Extractor:
    table: Table
    roles: Roles
    options: InputOptions
    vocabulary: Vocabulary
    remarks: Remarks
    alone: bool

    def listings(self) -> list[Listing]:
        if self.roles.layout == "lists":
            return self._ordered_names()
        codes, rows = self._items()
        columns: list[Column | None] = [*self.roles.values] or [None]
        if self.roles.group is None:
            parts = [(each.name if each else "", each, rows) for each in columns]
        else:
            parts = [(name, columns[0], each) for name, each in self._groups(rows).items()]
        listings = [self._scored(name, column, codes, each) for name, column, each in parts]
        if self.roles.group is None and doubts.rank_along_rows(listings):
            cause = "the rows hold ranks, and the columns do not. Pass --transpose if each row is a list"
            if not self.options.best:
                raise self.table.error(f"{cause}, or else --best low, high or abs.")
            self.remarks.warn(f"{self.table.label}: {cause}.")
        is_signed = self.options.direction and not self.roles.effect
        if not (self.options.best or is_signed) and any(each.kind == "scores" for each in listings):
            self._check_no_guess(listings)
        if not self.options.best and all(map(doubts.could_be_ratings, listings)):
            self.remarks.warn(
                f"{self.table.label}: the numbers were read as tied ranks, with 1 on top. If they "
                "are ratings, pass --best high; if not, --best low confirms this reading."
            )
        for listing, (_, _, each) in zip(listings, parts, strict=True):
            if effect := self.roles.effect:
                values = self.table.numbers(effect).values
                listing.evidence = signed_evidence(listing, effect_signs(effect.key, values)[each])
            if category := self.roles.category:
                listing.category = category_in(self.table, category, each, listing.name)
            if self.options.direction:
                point(listing, self.options)
        repeats = self.roles.group is not None or len(repeated_rows(codes[rows])) > 0
        for listing, (_, _, each) in zip(listings, parts, strict=True):
            if repeats:
                self._settle_duplicates(listing, each, self.roles.item)
        return listings

    def _items(self) -> tuple[Positions, Indices]:
        """Each row's item, and the rows that have one."""
        item, table = self.roles.item, self.table
        if item is None:
            return self.vocabulary.encode(numbered("", len(table))), np.arange(len(table))
        identifiers.warn_of_dates(table, item, self.remarks)
        names = item.packed
        identifiers.warn_of_total_row(table, names[-1], self.remarks)
        if names.lengths.all():
            return self.vocabulary.encode(names), np.arange(len(table))
        rows = np.flatnonzero(names.lengths)
        first = int(names.lengths.argmin())
        if not len(rows) or self.roles.tool is None:
            cause = (
                "the item has no name. Name it, delete the row, or choose another --item-column."
            )
            raise table.error(cause, first, item)
        self.remarks.warn(
            f"{table.label}: left out {counted(len(names) - len(rows), 'row')} with no name in "
            f"column {quoted(item.name)}, from {table.locate(first, item.position)}."
        )
        codes = np.zeros(len(names), np.int32)
        codes[rows] = self.vocabulary.encode(list(filter(None, names)))
        return codes, rows

    def _groups(self, rows: Indices) -> dict[str, Indices]:
        group, table, options = self.roles.group, self.table, self.options
        assert group is not None
        names = group.names()
        members: dict[str, list[int]] = {}
        for row in rows.tolist():
            members.setdefault(names[row], []).append(row)
        if "" in members:
            raise table.error(
                "the list has no name. Fill it in on every row.", members[""][0], group
            )
        check_lists(table.label, len(members), options)
        wanted, flag = list(members), "--columns"
        if self.roles.tool is TREC and (options.query or not self.alone):
            wanted, flag = [options.query] if options.query else wanted, "--query"
            if len(wanted) > 1:
                raise table.error(
                    f"there are several queries. Give --query one of {examples(members, 10)}."
                )
        elif options.columns is not None:
            wanted = wanted_names(options.columns, wanted)
        for name in wanted:
            if name not in members:
                raise table.error(
                    f"there is no list {quoted(name)}. Give {flag} one of {examples(members, 10)}."
                )
        return {name: np.array(members[name]) for name in wanted}

    @cached_property
    def _parsed(self) -> dict[Column, Numbers]:
        roles = self.roles
        columns = filter(None, [*roles.values, roles.position, roles.beside, roles.weight])
        return {column: self.table.numbers(column) for column in columns}

    def _numbers(self, column: Column, rows: Indices) -> Numbers:
        numbers = self._parsed[column]
        return numbers if len(rows) == len(self.table) else numbers.take(rows)

    def _scored(self, name: str, column: Column | None, codes: Positions, rows: Indices) -> Listing:
        tool = self.roles.tool
        listing = self._in_order(name, codes if len(rows) == len(codes) else codes[rows])
        listing.weights = self._weights(rows)
        if column is None:
            if self.table.suffix == ".rnk":
                raise self.table.error(
                    "a .rnk file needs names and scores. Add the missing column."
                )
            return listing
        listing.numbers, listing.column = self._numbers(column, rows), column.name
        values, known = listing.numbers.values, self._known_best(column)
        if listing.numbers.has_gaps and np.isnan(values).all():
            cause = (
                f"list {quoted(name)} has no ranks or scores. Name the other lists with --columns."
            )
            raise self.table.error(cause)
        is_ranks = listing.numbers.intervals is not None
        listing.best = self.options.best or known or "low"
        listing.kind = "ranks" if is_ranks and listing.best == "low" and not known else "scores"
        listing.lists_the_top = bool(tool and tool.lists_the_top)
        listing.statistic = tool.statistic if tool else None
        if known and listing.best != known:
            self.remarks.warn(
                f"{self.table.label}: --best {listing.best} was followed, though the {known} "
                f"values of {quoted(column.name)} are usually the top. Check that this is meant."
            )
        elif is_ranks and known == "high" and not self.options.best and len(values) > 2:
            self.remarks.warn(
                f"{self.table.label}: the scores in {quoted(column.name)} look like ranks, but "
                "were read with the highest on top. Pass --best low if 1 is the top."
            )
        self._check_agreement(listing, rows)
        return listing

    def _in_order(self, name: str, codes: Positions) -> Listing:
        return Listing(
            name=name,
            source=self.table.label,
            column="",
            kind="order",
            best="low",
            codes=codes,
            numbers=Numbers(np.arange(1.0, len(codes) + 1)),
            lists_the_top=True,
        )

    def _known_best(self, column: Column) -> Best | None:
        if self.roles.tool:
            return self.roles.tool.best(column)
        return "high" if self.table.suffix == ".rnk" else None

    def _check_no_guess(self, listings: list[Listing]) -> None:
        for listing in listings:
            values = listing.numbers.values
            if listing.kind == "ranks" or np.nanmin(values) == np.nanmax(values):
                continue
            column = self.table.chosen(listing.column, "--score-column")
            if self._known_best(column) is None:
                shown = ", ".join(column.sample[:3])
                cause = (
                    f"these numbers ({shown}…) are not ranks, so it is unclear which end is the "
                    "top. Pass --best low (as for p-values, or ranks with holes), --best high or --best abs."
                )
                raise self.table.error(cause, column=column)

    def _check_agreement(self, listing: Listing, rows: Indices) -> None:
        """Warn where a rank column and a score column put the items in different orders."""
        other = self.roles.position or self.roles.beside
        if other is None:
            return
        beside = self._numbers(other, rows).sortable
        ends: tuple[Best, ...] = ("low",) if self.roles.position else ("low", "high", "abs")
        if all(doubts.conflict(listing.keys, sort_keys(beside, end)) for end in ends):
            self.remarks.warn(
                f"{self.table.label}: columns {quoted(listing.column)} and {quoted(other.name)} "
                f"put the items in different orders; {quoted(listing.column)} was used. "
                "Choose with --score-column."
            )

    def _weights(self, rows: Indices) -> Floats | None:
        if self.roles.weight is None:
            return None
        weights = self._numbers(self.roles.weight, rows).values
        scores = [self._numbers(each, rows).values for each in self.roles.values]
        needed = ~np.isnan(scores).all(axis=0) if scores else np.ones(len(rows), bool)
        self.table.check_weights(self.roles.weight, weights[needed], rows[needed])
        return weights

    def _ordered_names(self) -> list[Listing]:
        table, position = self.table, self.roles.position
        cells = {column: column.names() for column in self.roles.values}
        identifiers.strip_padding(table, cells, self.remarks)
        if self.options.header is None:
            identifiers.warn_of_items_in_header(table, cells, self.remarks)
        places = None if position is None else self._places(position)
        listings = []
        for column, names in cells.items():
            if not names:
                raise table.error(
                    "the list is empty. Name the others with --columns.", column=column
                )
            if "" in names and places is None:
                cause = (
                    "the list has a hole. Close it up, or give each row its rank in a first column."
                )
                raise table.error(cause, names.index(""), column)
            identifiers.warn_of_dates(table, column, self.remarks)
            rows = np.flatnonzero([bool(name) for name in names])
            listing = self._in_order(column.name, self.vocabulary.encode(list(filter(None, names))))
            if places is not None:
                listing.numbers = Numbers(places[rows])
            self._settle_duplicates(listing, rows, column)
            listings.append(listing)
        return listings

    def _places(self, position: Column) -> Floats:
        places = self.table.numbers(position).values
        if np.isnan(places).any() or not (are_ranks(places) or (np.diff(places) > 0).all()):
            raise self.table.error(
                "these are not the positions of the names beside them. Delete the column, or "
                "pass --item-column and --score-column if the file is one list.",
                column=position,
            )
        return places

    def _settle_duplicates(self, listing: Listing, rows: Indices, item: Column | None) -> None:
        repeated = repeated_rows(listing.codes)
        if not len(repeated):
            return
        if self.options.duplicates != "error":
            merge_duplicates(listing, self.options.duplicates)
            self.remarks.note(
                f"Repeated items were merged (--duplicates {self.options.duplicates})."
            )
            return
        code = listing.codes[repeated[0]]
        places = [
            self.table.locate(row, item.position if item else 0)
            for row in rows[listing.codes == code][:4]
        ]
        name = self.vocabulary.names[int(code)]
        within = f" in list {quoted(listing.name)}" if self.roles.layout != "wide" else ""
        others = len(np.unique(listing.codes[repeated])) - 1
        hint = (
            " A spreadsheet may have made one date of two names."
            if identifiers.is_date(name)
            else ""
        )
        if not self.roles.group and 2 * len(repeated) >= len(rows):
            hint = (
                " If this column is no list, name the lists with --columns."
                if self.roles.layout == "lists"
                else " If another column names the lists, pass --list-column."
            )
        raise self.table.error(
            f"item {quoted(name)} is repeated{within}, on {' and '.join(places)}"
            f"{f' (as are {others:,} more)' if others else ''}. "
            f"Remove the repeats, or pass --duplicates best, mean or first.{hint}"
        )
