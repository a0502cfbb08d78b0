"""The door through which a run reads, and its record of what came in."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from ranktool.dialect import distinct
from ranktool.errors import InputError
from ranktool.options.declaration import names_in
from ranktool.options.reading import InputOptions, Missing, TableOptions
from ranktool.options.running import SeedOptions
from ranktool.rankings import Rankings
from ranktool.read import describe, identifiers
from ranktool.read.absence import settle_absence
from ranktool.read.assemble import assemble, check_orders
from ranktool.read.decoding import as_utf8
from ranktool.read.direction import unsigned, warn_of_opposite_signs
from ranktool.read.extract import Extractor
from ranktool.read.listing import Listing
from ranktool.read.naming import file_names
from ranktool.read.preflib import is_preflib, preflib_listings
from ranktool.read.remarks import Remarks
from ranktool.read.roles import roles_of
from ranktool.read.source import STANDARD_INPUT, Source, check_cells, check_lines, check_lists, load
from ranktool.read.table import Table
from ranktool.read.tabulate import tabulate, text_grid, workbook_grid
from ranktool.read.vocabulary import Vocabulary
from ranktool.read.workbook import is_workbook
from ranktool.result import Result
from ranktool.spelling import as_typed
from ranktool.wording import counted, quoted

# Rankings, a DataFrame, a mapping of ordered lists, an array, a result, or one or more paths.
Data: TypeAlias = Any


@dataclass(frozen=True)
class InputRecord:
    """One file that was read."""

    path: str  # as given
    location: str  # as opened
    sha256: str | None
    is_pipe: bool
    how: dict[str, Any]  # plain JSON values


@dataclass
class Inputs(Remarks):
    """Reads for one run, and remembers how."""

    hashed: bool = False
    moved: dict[str, str] = field(default_factory=dict)  # where a path as given now leads
    records: list[InputRecord] = field(default_factory=list)
    resolved: dict[str, Any] = field(default_factory=dict)  # defaults that followed the data

    def rankings(self, data: Data, options: InputOptions, *, absent: Missing) -> Rankings:
        """Read lists that can be compared. `absent` is the default `--missing` for scores."""
        if isinstance(data, Rankings):
            reading = names_in(InputOptions) - names_in(SeedOptions) | {"weight_column"}
            if options.categories is not None:
                reading -= {"categories", "category_column"}
            if given := options.given(reading):
                raise InputError(
                    f"These Rankings are already read, so {given[0].name}= would do nothing. Pass "
                    "it where the files or the DataFrame are read."
                )
            check_orders(data, self)
            return self._categorised(data, options)
        listings, vocabulary = self.listings(data, options)
        if len(listings) < 2:
            raise InputError(
                f"{listings[0].source}: there is only one list, and two or more are needed. Name "
                "more files, or say how this one holds several: --columns A,B, --list-column "
                "NAME or --sep."
            )
        identifiers.check_sharing(listings, vocabulary.names, self)
        rankings = self.line_up(listings, vocabulary, options, absent)
        check_orders(rankings, self)
        return rankings

    def listings(self, data: Data, options: InputOptions) -> tuple[list[Listing], Vocabulary]:
        """Each list by itself."""
        vocabulary = Vocabulary(options)
        parts = _parts(data)
        listings: list[Listing] = []
        readings, start, cells = [], len(self.notes), 0
        for part, name in parts:
            found, how = self._listings_in(part, options, vocabulary, alone=len(parts) == 1)
            for listing in found:
                if how["layout"] == "one list" or (len(found) == 1 and len(parts) > 1):
                    listing.name = name
                elif len(parts) > 1:
                    listing.name = f"{name}:{listing.name}"
            listings += found
            readings.append((found[0].source, how))
            cells += sum(len(each.codes) for each in found)
            check_cells(found[0].source, cells, options)
            check_lists(found[0].source, len(listings), options)
        for listing, name in zip(listings, distinct([each.name for each in listings]), strict=True):
            listing.name = name
        if options.direction and (plain := [e for e in listings if e.evidence is None]):
            raise unsigned(plain[0])
        if options.best in ("high", "abs") and all(each.kind == "order" for each in listings):
            raise InputError(
                f"--best {options.best} needs scores, but the lists are only names in order. Leave "
                "it out, or pass --reverse to study their bottoms."
            )
        self.notes[start:start] = describe.reading_notes(readings)
        return listings, vocabulary

    def line_up(
        self,
        listings: list[Listing],
        vocabulary: Vocabulary,
        options: InputOptions,
        absent: Missing,
    ) -> Rankings:
        absence = settle_absence(listings, vocabulary, options, absent, self)
        rankings = assemble(listings, vocabulary.names, absence, options, self)
        shared: dict[str, set[str]] = {
            "missing": set(absence.policies),
            "best": {each.best for each in listings},
        }
        self.resolved |= {name: each.pop() for name, each in shared.items() if len(each) == 1}
        self.resolved["total"] = rankings.total
        self.note(describe.shape_note(rankings, options))
        if options.direction:
            self.resolved.pop("best", None)
            self.note(f"Ranked by signed evidence ({as_typed(direction=options.direction)}).")
        else:
            warn_of_opposite_signs(rankings, listings, self)
        return self._categorised(rankings, options)

    def _categorised(self, rankings: Rankings, options: InputOptions) -> Rankings:
        from ranktool.read.keyed import read_categories

        if not options.uses_categories and type(options) is not InputOptions:
            for message in options.ignored({"categories", "category_column"}, by="this command"):
                self.warn(message)
        if options.categories is None:
            return rankings
        return replace(rankings, categories=read_categories(rankings.lists, options, self))

    def table(self, data: Data, options: TableOptions) -> Table:
        """Any one table, from a file or from Python."""
        if not (paths := paths_of(data)):
            from ranktool.read.frames import frame_table

            frame = data.table if isinstance(data, Result) else data
            return frame_table(frame, options)
        if len(paths) > 1:
            raise InputError(f"One table is needed here, not {counted(len(paths), 'file')}.")
        source, how = self._open(paths[0], options)
        return self._tabulate(source, how, self._text(source, options), options)

    def _listings_in(
        self, part: Data, options: InputOptions, vocabulary: Vocabulary, *, alone: bool
    ) -> tuple[list[Listing], dict[str, Any]]:
        if isinstance(part, str):
            source, how = self._open(part, options)
            text = self._text(source, options)
            if text and is_preflib(source, text[0]):
                how |= {"layout": "PrefLib", "encoding": text[1], "values": "order", "best": "low"}
                return preflib_listings(source.label, text[0], options, vocabulary), how
            table = self._tabulate(source, how, text, options)
        else:
            table = self.table(part, options)
        options = replace(options, **dict.fromkeys(table.used_options))  # type: ignore[arg-type]
        roles = roles_of(table, options, self, alone=alone)
        listings = Extractor(table, roles, options, vocabulary, self, alone).listings()
        table.how |= describe.how_read(roles, listings)
        if (tool := roles.tool) and tool.also and roles.is_single and not options.score_column:
            self.note(
                f"{tool.name} also ranks by {quoted(tool.also)}: choose that with --score-column, "
                "or both with --columns."
            )
        return listings, table.how

    def _open(self, path: str, options: TableOptions) -> tuple[Source, dict[str, Any]]:
        location = self.moved.get(path, path)
        source = load(location, options, hashed=self.hashed)
        if location != path:
            source = replace(source, label=path)
        self.records.append(InputRecord(path, location, source.sha256, source.is_pipe, {}))
        return source, self.records[-1].how

    def _text(self, source: Source, options: TableOptions) -> tuple[bytes, str] | None:
        """The text and its encoding; None for a workbook."""
        if is_workbook(source):
            return None
        text, encoding = as_utf8(source, options.encoding, self)
        check_lines(source.label, text, options)
        return text, encoding

    def _tabulate(
        self,
        source: Source,
        how: dict[str, Any],
        text: tuple[bytes, str] | None,
        options: TableOptions,
    ) -> Table:
        grid = text_grid(source, *text, options) if text else workbook_grid(source, options)
        table = tabulate(grid, options, self)
        how |= table.how
        table.how = how  # so that what is learned later reaches the record
        return table


def _parts(data: Data) -> list[tuple[Data, str]]:
    """Each file or table, with the name that its list would take."""
    if paths := paths_of(data):
        if paths.count(STANDARD_INPUT) > 1:
            raise InputError("Standard input can be read only once. Give '-' once.")
        return list(zip(paths, file_names(paths), strict=True))
    if (
        isinstance(data, Mapping)
        and data
        and all(hasattr(each, "columns") for each in data.values())
    ):
        return [(frame, str(name)) for name, frame in data.items()]
    return [(data, "list")]


def paths_of(data: Data) -> list[str] | None:
    """The files that the data names; None for data held in Python."""
    several = data if isinstance(data, Sequence) and not isinstance(data, str) else [data]
    if several and all(isinstance(each, str | os.PathLike) for each in several):
        return [os.fsdecode(each) for each in several]
    return None
