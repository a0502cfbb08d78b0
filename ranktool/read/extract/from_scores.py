"""Lists that are given as ranks or scores."""

from dataclasses import dataclass, field

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.rankings import Best, Floats, Indices, Positions, numbered
from ranktool.read.cells.headings import RANK_KEYS, names_log_p, names_p
from ranktool.read.cells.numbers import Numbers, signed_size_ranks
from ranktool.read.cells.table import Column
from ranktool.read.extract import damaged_names, direction, ends, hits
from ranktool.read.extract.alleles import alleles_in
from ranktool.read.extract.duplicates import repeated_rows, settle_duplicates
from ranktool.read.extract.listing import Listing, Named, in_order, make_set
from ranktool.read.extract.row_lists import selected
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.line_up.attributes import label_in
from ranktool.read.line_up.sharing import one_spelling_each
from ranktool.read.recognise.reading import Reading
from ranktool.read.remarks import Remarks
from ranktool.read.source.limits import check_lists

_NO_NAME = ("", ".", "---", "NA", "#N/A")  # what annotation tools write for a probe without a gene


def lists_in_columns(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    return ScoreLists(reading, vocabulary, remarks).in_columns()


@dataclass
class ScoreLists:
    """Makes the lists of one table."""

    reading: Reading
    vocabulary: Vocabulary
    remarks: Remarks
    _known_ends: dict[Column, Best | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.setting = self.reading.setting
        self.table, self.options = self.setting.table, self.setting.options

    def in_columns(self) -> Named:
        """A list for each column of values, or for each group of rows."""
        codes, rows = self._items()
        columns: list[Column | None] = [*self.reading.values] or [None]
        if self.reading.group:
            parts = [
                (name, columns[0], members)
                for name, members in self._groups(self.reading.group, rows, codes)
            ]
        elif not self.reading.layout.has_one_score:
            parts = [(column.name, column, rows) for column in self.reading.values]
        else:
            parts = [(self.setting.aliases[0], columns[0], rows)]
        listings = [self._listing(name, column, codes, members) for name, column, members in parts]
        self.check_ends(listings)
        has_repeats = self.reading.group is not None or len(repeated_rows(codes[rows])) > 0
        for listing, (_, column, members) in zip(listings, parts, strict=True):
            self.add_sign(listing, column, members)
            if self.options.layout == "sets":
                self.make_set(listing)
            elif has_repeats:
                self._settle_duplicates(listing, members)
        return [(one.name, one) for one in listings]

    def _items(self) -> tuple[Positions, Indices]:
        """Each row's item, and the rows that have one."""
        item, table, tool = self.reading.item, self.table, self.setting.tool
        if item is None:
            return self.vocabulary.encode(numbered("", len(table))), np.arange(len(table))
        damaged_names.warn_of_dates(table, item, self.remarks)
        is_nameless, is_expected = item.packed.lengths == 0, bool(tool or self.options.item_column)
        if tool:
            damaged_names.warn_of_joined_genes(table, item, self.remarks)
            is_nameless = item.is_in(_NO_NAME)
        elif self.reading.group and not is_nameless.any():
            is_nameless, is_expected = item.matches(damaged_names.NO_VOTE), True
        if not is_nameless.any():
            if self.reading.group and item.packed.is_ascii:  # each name once, since they repeat
                codes = self.vocabulary.encode(item.coded.labels)[item.coded.codes]
            else:
                codes = self.vocabulary.encode(item.packed)
            return codes, np.arange(len(table))
        rows, first = np.flatnonzero(~is_nameless), int(is_nameless.argmax())
        if not len(rows) or not is_expected:
            cause = (
                "the item has no name. Name it or delete the row. To leave out all such rows, or to "
                f"use another column, pass {as_typed('item_column')}."
            )
            raise table.error(cause, first, item)
        self.remarks.warn(
            f"{table.label}: left out {counted(len(table) - len(rows), 'row')} with no name in "
            f"column {quoted(item.name)}, from {table.locate(first, item.position)}."
        )
        codes, names = np.zeros(len(table), np.int32), item.names()
        codes[rows] = self.vocabulary.encode([names[row] for row in rows.tolist()])
        return codes, rows

    def _groups(
        self, group: Column, rows: Indices, item_codes: Positions
    ) -> list[tuple[str, Indices]]:
        table, options, tool = self.table, self.options, self.setting.tool
        codes, labels = group.coded
        check_lists(table.label, len(labels), options)
        ordered = rows[np.argsort(codes[rows], kind="stable")]
        starts = np.flatnonzero(np.diff(codes[ordered])) + 1
        members = {labels[codes[part[0]]]: part for part in np.split(ordered, starts)}
        if "" in members:
            raise table.error(
                "the list has no name. Fill it in on every row.", members[""][0], group
            )
        members = one_spelling_each(table, group, members, item_codes, options)
        names = list(members)
        if tool and tool.each_against_rest and len(names) == 2 and options.columns is None:
            self.remarks.warn(
                f"{table.label}: with two clusters, each is tested against the other, so the two "
                "lists mirror one comparison and are not independent."
            )
        return [(names[j], members[names[j]]) for j in selected(table.label, names, options)]

    def _numbers(self, column: Column, rows: Indices) -> Numbers:
        numbers = self.table.numbers(column)
        return numbers if len(rows) == len(self.table) else numbers.take(rows)

    def _listing(
        self, name: str, column: Column | None, codes: Positions, rows: Indices
    ) -> Listing:
        table, tool = self.table, self.setting.tool
        codes = codes if len(rows) == len(codes) else codes[rows]
        if column is None:
            self._check_row_order()
            listing = in_order(name, table.label, codes)
        else:
            numbers = self._numbers(column, rows)
            listing = Listing(
                name=name,
                source=table.label,
                column=column.name,
                codes=codes,
                numbers=numbers,
                lists_the_top=bool(tool and tool.shows_only_tops(table)),
            )
            if listing.numbers.has_gaps and np.isnan(listing.numbers.values).all():
                self._make_unranked(listing, column)
            else:
                self.set_end(listing, column)
                self._check_empty_rank(listing, column, rows)
                self._order_zeros(listing, column, rows)
            listing.holds_only_hits = self._holds_only_hits(listing, column, rows)
        listing.weights = self._weights(rows)
        listing.labels = {
            option: label_in(table, labels, rows, name, option)
            for option, labels in self.setting.attributes.items()
            if option != "by"
        }
        return listing

    def _order_zeros(self, listing: Listing, column: Column, rows: Indices) -> None:
        """P-values that a tool has rounded to 0 follow the size of its test statistic."""
        tool, numbers = self.setting.tool, listing.numbers
        is_zero = numbers.sortable == 0
        if not tool or not names_p(column.name) or is_zero.sum() < 2 or tool.contrasts(self.table):
            return
        if statistic := tool.statistic(self.table):
            finer = np.where(is_zero, -np.abs(self.table.values(statistic)[rows]), numbers.sortable)
            ranks = signed_size_ranks(numbers.values, finer, np.zeros_like(is_zero))
            listing.numbers = Numbers(numbers.values, ranks)

    def _holds_only_hits(self, listing: Listing, score: Column, rows: Indices) -> bool:
        """Whether the table was filtered by significance or by the size of the effect."""
        table = self.table
        if not self.reading.layout.has_one_score:
            return hits.looks_cut_at_p(listing)
        if hits.looks_cut_at_p(listing) or any(
            hits.are_cut_at_p(column.name, table.values(column)[rows])
            for column in table.columns
            if names_p(column.name) or names_log_p(column.name)
        ):
            return True
        changes = direction.log_changes(self.setting, score)
        return changes is not None and hits.are_cut_at_size(changes[rows])

    def _check_row_order(self) -> None:
        table, used = self.table, (self.reading.item, self.reading.group)
        if table.form.suffix == ".rnk":
            raise table.error("a .rnk file needs names and scores. Add the missing column.")
        unused = [
            column.name
            for column in self.setting.free_columns
            if column not in used and column.named
        ]
        if unused and self.setting.best():
            raise table.error(
                f"{as_typed('best')} needs scores, but there are no numbers in {examples(unused)}. Write the "
                "scores as plain numbers, or leave it out if the rows are in order, best first."
            )

    def _make_unranked(self, listing: Listing, column: Column) -> None:
        """A long table may leave the ranks of an unranked list empty."""
        if not self.reading.group or (
            column.key not in RANK_KEYS and self.options.layout != "sets"
        ):
            raise self.table.error(
                f"list {quoted(listing.name)} has no ranks or scores. Name the other lists with "
                f"{as_typed('columns')}."
            )
        listing.numbers, listing.lists_the_top = Numbers(np.ones(len(listing.codes))), True
        self.remarks.warn(
            f"{self.table.label}: a list with no ranks at all was read as a set, whose items all tie."
        )

    def set_end(self, listing: Listing, column: Column | None) -> None:
        if column and column not in self._known_ends:
            is_only_score = self.reading.layout.has_one_score
            self._known_ends[column] = ends.known_end(
                self.setting, column, is_only_score=is_only_score
            )
        given = self.setting.best(listing.name, listing.column, *listing.name.split(":"))
        ends.set_end(listing, given, self._known_ends[column] if column else None, self.remarks)
        options = self.options
        is_own_sign = options.is_signed and not self.setting.effect
        listing.needs_end &= not is_own_sign and (
            options.layout != "sets" or options.cutoff is not None
        )

    def check_ends(self, listings: list[Listing]) -> None:
        if self.options.layout != "sets":
            ends.check_ends(self.setting, listings)

    def _check_empty_rank(self, listing: Listing, column: Column, rows: Indices) -> None:
        """Name an empty cell if it alone keeps the numbers from being ranks."""
        values = listing.numbers.values
        if not listing.needs_end or len(empty := np.flatnonzero(np.isnan(values))) != 1:
            return
        if len(lacking := np.setdiff1d(np.arange(1, len(values) + 1), values)) == 1:
            cause = (
                f"the cell is empty, and no item has rank {lacking[0]}. Fill it in, or pass "
                f"{as_typed(best='low')} if the item has no rank."
            )
            raise self.table.error(cause, int(rows[empty[0]]), column)

    def _weights(self, rows: Indices) -> Floats | None:
        if self.setting.weight is None:
            return None
        weights = self._numbers(self.setting.weight, rows).values
        scores = [self._numbers(column, rows).values for column in self.reading.values]
        needed = ~np.isnan(scores).all(axis=0) if scores else np.ones(len(rows), bool)
        self.table.check_weights(self.setting.weight, weights[needed], rows[needed])
        return weights

    def add_sign(self, listing: Listing, column: Column | None, rows: Indices) -> None:
        listing.evidence = direction.evidence_of(self.setting, listing, column, rows, self.remarks)
        self._match_alleles(listing, rows)
        if self.options.is_signed:
            direction.rank_by_signed_evidence(listing, self.setting)

    def _match_alleles(self, listing: Listing, rows: Indices) -> None:
        """Give each variant's effect for the allele that the earlier lists chose."""
        table, tool = self.table, self.setting.tool
        column = tool.effect_allele(table) if tool else None
        if tool is None or column is None or listing.evidence is None:
            return
        alleles = alleles_in(column, tool.other_alleles(table), rows)
        signs = self.vocabulary.alleles.signs(listing.codes, alleles)
        if turned := int((signs < 0).sum()):
            self.remarks.note(
                f"{table.label}: turned the sign of {counted(turned, 'variant')} whose alleles are "
                "swapped. A rise is for the effect allele of the first file that has the variant."
            )
        if unclear := int(np.isnan(signs).sum()):
            self.remarks.note(
                f"{table.label}: no sign is used for {counted(unclear, 'variant')} whose alleles "
                "cannot be matched to an earlier file's."
            )
        if listing.estimates is not None:
            listing.estimates[:, 0] *= signs
        if np.array_equal(listing.evidence, listing.numbers.values, equal_nan=True):
            listing.numbers = Numbers(listing.evidence * signs)
        listing.evidence = listing.evidence * signs

    def make_set(self, listing: Listing) -> None:
        """The members are the rows that pass the cutoff, the ones of a 0/1 column, or all."""
        values, cutoff = listing.numbers.values, self.options.cutoff
        members = ~np.isnan(values)
        if listing.passes_cutoff is not None:
            members = listing.passes_cutoff
        elif cutoff is not None and listing.kind != "order":
            members = listing.passes_cutoff = direction.passing(values, listing.best, cutoff)
        elif not self.reading.layout.has_one_score and np.isin(values[members], (0, 1)).all():
            members = values == 1
        if not members.any():
            raise self.table.error(
                f"list {quoted(listing.name)} has no members. Name the other lists with "
                f"{as_typed('columns')}."
            )
        make_set(listing, members)

    def _settle_duplicates(self, listing: Listing, rows: Indices) -> None:
        position = self.reading.item.position if self.reading.item else 0
        settle_duplicates(
            listing,
            self.vocabulary.names,
            lambda entry: self.table.locate(int(rows[entry]), position),
            self.options,
            self.remarks,
        )
