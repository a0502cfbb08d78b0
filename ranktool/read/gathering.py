"""Reads each file of a call: bytes, then a table, then a reading, then its lists."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import Any

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.pairs import Labels, Pairs
from ranktool.read import description
from ranktool.read.cells.selection import entries_of, matches_of
from ranktool.read.cells.table import Table
from ranktool.read.extract import direction
from ranktool.read.extract.ends import which_end
from ranktool.read.extract.from_names import NameLists
from ranktool.read.extract.listing import Listing, Named
from ranktool.read.extract.registry import lists_of
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.file import File
from ranktool.read.formats.header import stands_out
from ranktool.read.formats.registry import FORMATS, Content
from ranktool.read.line_up.attributes import LABEL_OPTIONS, Attributes, lists_by_label
from ranktool.read.opening import Opener, holds_address, without_addresses
from ranktool.read.pairs.columns import pair_columns
from ranktool.read.pairs.games import IGNORED, games_of, pooled
from ranktool.read.parts import Part, background_aliases
from ranktool.read.read_lists import ReadLists
from ranktool.read.recognise.reading import Reading, Setting
from ranktool.read.recognise.rules import readings_of
from ranktool.read.recognise.tools import TREC
from ranktool.read.remarks import unclear_header
from ranktool.read.side.aliases import read_aliases
from ranktool.read.side.sheets import Sheets
from ranktool.read.source.limits import check_cells, check_lists
from ranktool.tabular.dialect import distinct

_FOR_FILES = frozenset({"format", "header", "sep", "encoding", "sheet"})
_ROWS_COMPARED = 100
_ADDRESSES_NOTE = "Names that hold e-mail addresses were replaced by numbers, in their order."


class Gathering:
    """One pass over the files of a call."""

    def __init__(self, parts: list[Part], options: InputOptions, opener: Opener) -> None:
        self._sheets = Sheets(options, opener)
        self._options, self._opener = self._sheets.without_theirs(options), opener
        self._lists = ReadLists(parts, Vocabulary(options, read_aliases(options, opener)))
        self._set_labels: list[str | None] = []  # for each list
        self._games: dict[Pairs, str] = {}  # of each table of pairs, with its label
        self._queries: set[str | None] = set()
        self._accounts: list[tuple[str, description.Account]] = []
        # For each table: the options that it has no use for, and what to call it.
        self._ignored: list[dict[str, str]] = []
        self._aliases = background_aliases(options)  # and those of the files and sheets
        self._headings: set[str] = set()
        self._list_words: set[str] = set()  # what `best` may call a list
        self._row_labels: dict[tuple[str, int], str] = {}
        self._bare_lists: list[Listing] = []  # of one name a line, whose first may be a heading
        self._cells = 0
        self._unmatched = set(entries_of(options.ignore_columns or (), ()))

    def read(self, *, is_background: bool = False) -> ReadLists | Pairs:
        """The options of a background may name files and lists that are not its own."""
        lists, opener, options = self._lists, self._opener, self._options
        start, first_record = len(opener.notes), len(opener.records)
        for part in lists.parts:
            contents = opener.contents(part.data, options)
            for content in contents:
                self._add(part, content, is_only_sheet=len(contents) == 1)
        if not self._games:
            for own in lists_by_label([f"in {label}" for label in self._set_labels]).values():
                for j, name in zip(own, distinct([lists.names[j] for j in own]), strict=True):
                    lists.names[j] = name
            self._check_first_lines()
            self._check_options()
            if not is_background:
                self._check_keys()
            if any(listing.needs_end for listing in lists.listings):
                raise which_end([*dict.fromkeys(lists.listings)], lists.vocabulary.names, options)
        lists.vocabulary.report_aliases(opener)
        opener.notes[start:start] = description.reading_notes(self._accounts)
        if self._games:
            return self._pairs()
        given = self._sheets.attributes_of(lists.names)
        lists.attributes = {**self._own_attributes(), **given}
        if opener.stand_ins or any(map(holds_address, lists.names)):
            self._hide_addresses(first_record)
        for name, listing in zip(reversed(lists.names), reversed(lists.listings), strict=True):
            listing.name = name
        lists.query = self._queries.pop() if len(self._queries) == 1 else None
        return lists

    def _hide_addresses(self, first_record: int) -> None:
        lists, opener = self._lists, self._opener
        lists.names = distinct(
            [f"list{j}" if holds_address(name) else name for j, name in enumerate(lists.names, 1)]
        )
        for remarks in opener.notes, opener.warnings:
            remarks[:] = map(without_addresses, remarks)
        for listing in lists.listings:
            listing.column = without_addresses(listing.column)
        for record in opener.records[first_record:]:
            for key in record.how.keys() & {"columns", "unused", "other_ends"}:
                names = record.how[key]
                record.how[key] = names and tuple(map(without_addresses, names))
        opener.note(_ADDRESSES_NOTE)

    def _pairs(self) -> Pairs:
        lists, opener = self._lists, self._opener
        if lists.listings:
            raise InputError(
                f"{next(iter(self._games.values()))} compares two items in each row, but "
                f"{lists.listings[0].source} holds ranked lists. Analyse them separately."
            )
        opener.warn(*self._options.ignored(IGNORED, by="pairs"))
        pairs = pooled(list(self._games), self._options, opener)
        labels = {
            option: Labels(codes, opener.with_stand_ins(names))
            for option, (codes, names) in pairs.labels.items()
        }
        if opener.stand_ins:
            opener.note(_ADDRESSES_NOTE)
        return replace(pairs, labels=labels, files=tuple(part.data for part in lists.paths))

    def _own_attributes(self) -> Attributes:
        """Those that the lists' own files give."""
        found = {
            option: [listing.labels.get(option) for listing in self._lists.listings]
            for option in LABEL_OPTIONS
        }
        found["by"] = [own or row for own, row in zip(found["by"], self._set_labels, strict=True)]
        for option in "by", "known":
            if (name := getattr(self._options, option, None)) and not any(found[option]):
                raise InputError(
                    f"The lists' files give them no {quoted(name)}, which {as_typed(option)} names. "
                    f"Put it in a table with a row for each list, and pass {as_typed('attributes')}."
                )
        return {
            option: self._opener.with_stand_ins(labels)
            for option, labels in found.items()
            if any(labels)
        }

    def _add(self, part: Part, content: Content, *, is_only_sheet: bool) -> None:
        lists, options, file = self._lists, self._options, content.file
        has_company, sheet = len(lists.parts) > 1, file.form.sheet or ""
        title = part.name if is_only_sheet else f"{part.name}:{sheet}" if has_company else sheet
        aliases = tuple(filter(None, (title, sheet, *part.aliases)))
        alone = is_only_sheet and not has_company
        sets: dict[str | None, Named] = {}
        if not isinstance(content, Table):
            sets[None] = NameLists(file, options, lists.vocabulary).stated(content)
            kind, are_sets = FORMATS[file.form.format].title, options.layout == "sets"
            values = "sets" if are_sets or file.form.format == "gmt" else "order"
            account = description.Account(form=file.form, layout=kind, values=values)
            self._ignore(file, () if are_sets else ["layout"], kind)
        elif columns := pair_columns(setting := Setting(content, options, alone, aliases)):
            games, account = games_of(setting, columns, lists.vocabulary)
            self._games[games] = file.label
        else:
            sets, account = self._sets_in(setting)
        self._accounts.append((file.label, account))
        if isinstance(part.data, str):
            how = account.for_manifest() | ({} if is_only_sheet else {"sheet": "all"})
            self._opener.records[-1].how.update(how)
        self._aliases |= {*aliases}
        for label, named in sets.items():
            named = self._without_ignored(named)
            is_one = account.layout == "one list" or (len(named) == 1 and not alone)
            lists.names += [
                title if is_one else name if alone else f"{title}:{name}" for name, _ in named
            ]
            self._set_labels += [label] * len(named)
            for name, listing in named if options.best_keys() else ():
                self._list_words |= {name, listing.column, *name.split(":")}
            lists.listings += [listing for _, listing in named]
            self._cells += sum(len(listing.codes) for _, listing in named)
            check_cells(file.label, self._cells, options)
            check_lists(file.label, len(lists.listings), options)

    def _sets_in(self, setting: Setting) -> tuple[dict[str | None, Named], description.Account]:
        """A table's lists, under the label of their set."""
        table, readings = setting.table, readings_of(setting)
        reading = next(iter(readings.values()))
        self._check_numbering(reading)
        sets = {label: lists_of(own, self._lists.vocabulary) for label, own in readings.items()}
        if None in sets and reading.group and "by" in reading.setting.attributes:
            for name, listing in sets.pop(None):
                sets.setdefault(listing.labels["by"], []).append((name, listing))
        listings = list(dict.fromkeys(listing for named in sets.values() for _, listing in named))
        if len(table.columns) == 1 and not table.form.header and setting.options.header is None:
            self._bare_lists += listings
        is_run = reading.setting.tool is TREC
        self._queries |= {*(table.columns[0].coded.labels if is_run else [None])}
        self._headings |= {column.name for column in table.columns}
        self._unmatched -= reading.setting.ignored
        self._ignore(table.file, reading.layout.ignores, f"this layout ({reading.layout.name})")
        return sets, description.account_of_reading(reading, listings)

    def _ignore(self, file: File, names: Iterable[str], by: str) -> None:
        """Keep the options that a table's layout has no use for, with those of its format."""
        known = FORMATS.get(file.form.format)
        more, kind = (known.ignores, known.title) if known else (_FOR_FILES, "a table in Python")
        self._ignored.append(dict.fromkeys(names, by) | dict.fromkeys(more, kind))

    def _without_ignored(self, named: Named) -> Named:
        """What `ignore_columns` names may be lists that have no columns of their own."""
        if not self._options.ignore_columns:
            return named
        found = matches_of(self._options.ignore_columns, [name for name, _ in named])
        self._unmatched -= {entry for entry, indices in found.items() if indices}
        dropped = {j for indices in found.values() for j in indices}
        return [one for j, one in enumerate(named) if j not in dropped]

    def _check_numbering(self, reading: Reading) -> None:
        """Check that ids 1, 2, 3… mean the same items in each file, or they would fake agreement."""
        table, item = reading.table, reading.item
        if reading.setting.alone or self._options.item_column or not item or not item.counts_rows:
            return
        labels = (one for one in table.columns if one.has_words and one.packed.are_surely_distinct)
        for label in islice(labels, 1):
            for row, name in enumerate(label.head(_ROWS_COMPARED)):
                if (earlier := self._row_labels.setdefault((label.key, row), name)) != name:
                    cause = (
                        f"{quoted(item.name)} may only number the rows: this is {quoted(name)}, but "
                        f"{quoted(earlier)} in an earlier file. Name the items, as with "
                        f"{as_typed(item_column=label.name)}."
                    )
                    raise table.error(cause, row)

    def _check_first_lines(self) -> None:
        """A first name that looks like a heading is an item only if some list has it lower down."""
        names, listings = self._lists.vocabulary.names, self._lists.listings
        for listing in self._bare_lists:
            first, *rest = (names[code] for code in listing.codes[:_ROWS_COMPARED].tolist())
            is_lower_down = (listing.codes[0] in other.codes[1:] for other in listings)
            if stands_out(first, rest) and not any(is_lower_down):
                raise unclear_header(listing.source, first)

    def _check_keys(self) -> None:
        """What stands before the "=" of an option must be a file, or for `best` a list."""
        options, aliases = self._options, [*self._aliases]
        for option in "score_column", "effect_column", "se_column":
            for entry in options.entries_of(option):
                named: dict[str, Any] = {option: entry}
                if not replace(options, **named).column_for(option, aliases, [*self._headings]):
                    raise InputError(
                        f"{as_typed(**named)} names neither a column nor, before the '=', one of "
                        f"the files ({examples(part.name for part in self._lists.parts)})."
                    )
        if unknown := sorted({*options.best_keys()} - self._aliases - self._list_words):
            raise InputError(
                f"{as_typed('best')} names {examples(unknown)}, but no list, score column or file is "
                f"called so. The lists are {examples(self._lists.names, 10)}."
            )

    def _check_options(self) -> None:
        """Refuse the options that cannot be followed, and warn of those that nothing used."""
        options, listings = self._options, self._lists.listings
        if unmatched := sorted(self._unmatched):
            raise InputError(
                f"{as_typed('ignore_columns')} names {examples(unmatched)}, but there is no such "
                f"column or list. The lists are {examples(self._lists.names, 10)}."
            )
        if not listings:
            raise InputError(f"{as_typed('ignore_columns')} leaves no list. Name fewer.")
        are_ranked = options.layout != "sets"
        if are_ranked and options.is_signed and not self._lists.has_effects:
            raise direction.unsigned(next(one for one in listings if one.evidence is None))
        is_for_scores = options.best in ("high", "abs") and not getattr(options, "background", None)
        if are_ranked and is_for_scores and all(listing.kind == "order" for listing in listings):
            raise InputError(
                f"{as_typed(best=options.best)} needs scores, but the lists are only names in order. "
                f"Leave it out, or pass {as_typed(reverse=True)} to study their bottoms."
            )
        for name, by in sorted(self._ignored[0].items()):
            if all(name in ignored for ignored in self._ignored):
                self._opener.warn(*options.ignored([name], by))
