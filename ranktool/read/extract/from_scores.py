"""Lists that are given as ranks or scores."""

from functools import cache, partial

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.rankings import Floats, Indices, Positions, numbered
from ranktool.read.cells.headings import RANK_KEYS, names_p
from ranktool.read.cells.numbers import Numbers, signed_size_ranks
from ranktool.read.cells.table import Column
from ranktool.read.extract import damaged_names, direction, ends, hits
from ranktool.read.extract.duplicates import has_repeats, settle_duplicates
from ranktool.read.extract.listing import Listing, Named, in_order, make_set, selected, shared
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.line_up.attributes import label_in
from ranktool.read.line_up.spellings import one_spelling_each
from ranktool.read.recognise.reading import Reading
from ranktool.read.remarks import empty_list
from ranktool.read.source.limits import check_lists

_NO_NAME = ("", ".", "---", "NA", "#N/A")  # what annotation tools write for a probe without a gene


def lists_in_columns(reading: Reading, vocabulary: Vocabulary) -> Named:
    """A list for each column of values, or for each group of rows."""
    maker, by = ScoreLists(reading, vocabulary), reading.setting.attributes.get("by")
    codes, rows = maker.items()
    sets = by.parted(rows) if reading.group and by else [rows]
    return [one for members in sets for one in maker.of_rows(codes, members)]


class ScoreLists:
    """Makes the lists of one table."""

    def __init__(self, reading: Reading, vocabulary: Vocabulary) -> None:
        self.reading, self.vocabulary, self.setting = reading, vocabulary, reading.setting
        self.table, self.options = reading.table, self.setting.options
        self._log_changes = cache(partial(direction.log_changes, self.setting))
        self._known_end = cache(partial(ends.known_end, reading))
        self._p_values = hits.p_values_in(self.table) if reading.layout.has_one_score else []

    def of_rows(self, codes: Positions, rows: Indices) -> Named:
        parts: list[tuple[str, Column | None, Indices]]
        score, group = next(iter(self.reading.values), None), self.reading.group
        if group:
            parts = [(name, score, own) for name, own in self._groups(group, rows, codes)]
        elif self.reading.layout.has_one_score:
            parts = [(self.setting.aliases[0], score, rows)]
        else:
            parts = [(column.name, column, rows) for column in self.reading.values]
        listings = [self._listing(name, column, codes, own) for name, column, own in parts]
        ends.check_ends(self.setting, listings)
        may_repeat = group is not None or has_repeats(codes[rows])
        file, position = self.table.file, self.reading.item.position if self.reading.item else 0

        def locate(members: Indices, entry: int) -> str:
            return file.locate(int(members[entry]), position)

        for listing, (_, column, members) in zip(listings, parts, strict=True):
            self.finish(listing, column, members)
            if may_repeat:
                names, place = self.vocabulary.names, partial(locate, members)
                settle_duplicates(listing, names, place, self.options, file.remarks)
        return [(one.name, one) for one in listings]

    def items(self) -> tuple[Positions, Indices]:
        """Each row's item, and the rows that have one."""
        item, table, tool = self.reading.item, self.table, self.setting.tool
        if item is None:
            return self.vocabulary.encode(numbered("", len(table))), np.arange(len(table))
        damaged_names.warn_of_dates(item)
        is_nameless, is_expected = item.packed.lengths == 0, bool(tool or self.options.item_column)
        if tool:
            is_nameless = item.is_in(_NO_NAME)
        elif self.reading.group and not is_nameless.any():
            is_nameless, is_expected = item.matches(damaged_names.NO_VOTE), True
        if not is_nameless.any():
            return self.vocabulary.encode(item.packed), np.arange(len(table))
        rows, first = np.flatnonzero(~is_nameless), int(is_nameless.argmax())
        if not len(rows) or not is_expected:
            cause = (
                "the item has no name. Name it or delete the row. To leave out all such rows, or to "
                f"use another column, pass {as_typed('item_column')}."
            )
            raise item.error(cause, first)
        table.file.warn(
            f"left out {counted(len(table) - len(rows), 'row')} with no name in "
            f"column {quoted(item.name)}, from {item.locate(first)}."
        )
        codes, names = np.zeros(len(table), np.int32), item.names()
        codes[rows] = self.vocabulary.encode([names[row] for row in rows.tolist()])
        return codes, rows

    def _groups(
        self, group: Column, rows: Indices, item_codes: Positions
    ) -> list[tuple[str, Indices]]:
        table, options, tool = self.table, self.options, self.setting.tool
        codes, labels = group.coded
        check_lists(table.file.label, len(labels), options)
        members = {labels[codes[part[0]]]: part for part in group.parted(rows)}
        if "" in members:
            raise group.error("the list has no name. Fill it in on every row.", members[""][0])
        members = one_spelling_each(group, members, item_codes, options)
        names = list(members)
        if tool and tool.each_against_rest and len(names) == 2 and options.columns is None:
            table.file.warn(
                "with two clusters, each is tested against the other, so the two "
                "lists mirror one comparison and are not independent."
            )
        return [(names[j], members[names[j]]) for j in selected(table.file.label, names, options)]

    def _numbers(self, column: Column, rows: Indices) -> Numbers:
        numbers = column.numbers
        return numbers if len(rows) == len(self.table) else shared(numbers.take(rows))

    def _listing(
        self, name: str, column: Column | None, codes: Positions, rows: Indices
    ) -> Listing:
        table, tool = self.table, self.setting.tool
        codes = codes if len(rows) == len(codes) else codes[rows]
        if column is None:
            self._check_row_order()
            listing = in_order(name, table.file.label, codes)
        else:
            listing = Listing(
                name=name,
                source=table.file.label,
                column=column.name,
                codes=codes,
                numbers=self._numbers(column, rows),
                lists_the_top=bool(tool and tool.shows_only_tops(table)),
            )
            if listing.numbers.has_gaps and np.isnan(listing.numbers.values).all():
                self._make_unranked(listing, column)
            else:
                ends.set_end(self.setting, listing, self._known_end(column))
                self._check_empty_rank(listing, column, rows)
                self._order_zeros(listing, column, rows)
            changes = self._log_changes(column) if self.reading.layout.has_one_score else None
            listing.holds_only_hits = hits.are_only_hits(listing, self._p_values, changes, rows)
        listing.weights = self._weights(rows)
        listing.labels = {
            option: label_in(labels, rows[:1] if option == "by" else rows, name, option)
            for option, labels in self.setting.attributes.items()
            if option != "by" or self.reading.group
        }
        return listing

    def _order_zeros(self, listing: Listing, column: Column, rows: Indices) -> None:
        """P-values that a tool has rounded to 0 follow the size of its test statistic."""
        tool, numbers = self.setting.tool, listing.numbers
        is_zero, values = numbers.sortable == 0, numbers.values
        if np.count_nonzero(is_zero) < 2 or np.nanmin(values) < 0 or np.nanmax(values) > 1:
            return
        is_tie_kept = self.options.ties == "keep" and not self.options.is_signed
        is_tested = tool and names_p(column.name) and not tool.contrasts(self.table)
        if tool and is_tested and (statistic := tool.statistic(self.table)):
            finer = np.where(is_zero, -np.abs(statistic.values[rows]), numbers.sortable)
            ranks = signed_size_ranks(values, finer, np.zeros_like(is_zero))
            listing.numbers = Numbers(values, ranks)
        elif listing.best == "low" and is_tie_kept and np.nanmax(values) > 0:
            self.table.file.remarks.warn(
                "Some scores of exactly 0 stay tied. If they are p-values, rank by the test "
                "statistic instead, if you have it."
            )

    def _check_row_order(self) -> None:
        table, used = self.table, (self.reading.item, self.reading.group)
        if table.form.suffix == ".rnk":
            raise table.error("a .rnk file needs names and scores. Add the missing column.")
        unused = [one.name for one in self.setting.free_columns if one not in used and one.named]
        if unused and self.setting.best():
            raise table.error(
                f"{as_typed('best')} needs scores, but there are no numbers in {examples(unused)}. Write the "
                "scores as plain numbers, or leave it out if the rows are in order, best first."
            )

    def _make_unranked(self, listing: Listing, column: Column) -> None:
        """A long table may leave the ranks of an unranked list empty."""
        may_be_set = column.key in RANK_KEYS or self.options.layout == "sets"
        if not (self.reading.group and may_be_set):
            raise empty_list(self.table.file.label, listing.name)
        listing.numbers, listing.lists_the_top = Numbers(np.ones(len(listing.codes))), True
        self.table.file.warn("a list with no ranks at all was read as a set, whose items all tie.")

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
            raise column.error(cause, int(rows[empty[0]]))

    def _weights(self, rows: Indices) -> Floats | None:
        if self.setting.weight is None:
            return None
        weights = self._numbers(self.setting.weight, rows).values
        scores = [self._numbers(column, rows).values for column in self.reading.values]
        needed = ~np.isnan(scores).all(axis=0) if scores else np.ones(len(rows), bool)
        self.setting.weight.check_weights(rows[needed])
        return weights

    def finish(self, listing: Listing, column: Column | None, rows: Indices) -> None:
        """Give a list its signs, and then the ranking that `direction` or `layout` asks for."""
        listing.evidence = direction.evidence_of(self.setting, listing, column, rows)
        self.vocabulary.alleles.match(self.setting, listing, rows)
        if self.options.is_signed:
            direction.rank_by_signed_evidence(listing, self.setting)
        if self.options.layout == "sets":
            self._make_set(listing)

    def _make_set(self, listing: Listing) -> None:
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
            raise empty_list(self.table.file.label, listing.name)
        make_set(listing, members)
