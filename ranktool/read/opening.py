"""Opens the files of one run, and keeps the record of them for the manifest."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ranktool.errors import InputError
from ranktool.options.declaration import names_in
from ranktool.options.reading import LimitOptions, TableOptions
from ranktool.read.cells.table import Table
from ranktool.read.file import File, Form
from ranktool.read.formats.registry import Content, contents_of
from ranktool.read.formats.turning import turned
from ranktool.read.parts import Data, paths_of
from ranktool.read.remarks import Remarks
from ranktool.read.source.document import Document
from ranktool.read.source.loading import Source, load, plain_path
from ranktool.result import Result

# Results are passed around, so whatever is named by an e-mail address gets a number.
_ADDRESS = re.compile(r"[\w.+-]{1,64}@[\w-]+(\.[\w-]+)*\.[A-Za-z]{2,}")


def holds_address(name: str) -> bool:
    return "@" in name and _ADDRESS.search(name) is not None


def without_addresses(text: str) -> str:
    return _ADDRESS.sub("(an address)", text)


@dataclass(frozen=True)
class InputRecord:
    """One file that was read."""

    path: str  # as given
    location: str  # as opened
    sha256: str | None
    is_pipe: bool
    how: dict[str, Any]  # plain JSON values


@dataclass
class Opener(Remarks):
    hashed: bool = False
    moved: dict[str, str] = field(default_factory=dict)  # where a path as given now leads
    records: list[InputRecord] = field(default_factory=list)
    pipes: dict[str, Source] = field(default_factory=dict)  # which can be read only once
    sheets: dict[str, Table] = field(default_factory=dict)  # of attributes, by their option
    stand_ins: dict[str, str] = field(default_factory=dict)  # for labels with an e-mail address

    def with_stand_ins(self, labels: Sequence[Any]) -> list[Any]:
        """An address has the same stand-in in all the files of a run."""
        for label in dict.fromkeys(labels):
            if label and holds_address(label):
                self.stand_ins.setdefault(label, f"address{len(self.stand_ins) + 1}")
        return [self.stand_ins.get(label, label) for label in labels]

    def beside(self) -> "Opener":
        """An opener of the same files, with remarks and records of its own."""
        return replace(self, notes=[], warnings=[], records=[])

    def contents(self, data: Data, options: TableOptions) -> Sequence[Content]:
        """Of one path, or of one table held in Python."""
        if isinstance(data, str):
            return contents_of(self._document(data, options))
        from ranktool.read.formats.frames import frame_table

        file = File("the DataFrame", options, self, Form(format="frame"))
        return [frame_table(file, data.table if isinstance(data, Result) else data)]

    def table(self, data: Data, options: TableOptions) -> Table:
        """One plain table, such as raw data or weights."""
        first, *others = paths_of(data) or [data]
        table, *more = self.contents(first, options)
        if others or more or not isinstance(table, Table):
            raise table.file.error("one table of rows and columns is needed here, in one file.")
        table = turned(table) if options.transpose else table
        self.record(table.file.label, table.form.for_manifest())
        return table

    def side_table(self, data: Data, options: TableOptions, header: bool | None = None) -> Table:
        """A table beside the main files. It does not take the options that describe their shape."""
        if not (paths_of(data) or hasattr(data, "columns") or hasattr(data, "schema")):
            import pandas as pd

            if not isinstance(data, Mapping | pd.Series):
                raise InputError(
                    "Outcomes and attributes are matched by name. Pass a Series, a mapping or a path."
                )
            data = pd.Series(data).rename_axis("name").rename("value")
        shared = {"encoding", "decimal", *names_in(LimitOptions)}
        kept = {name: getattr(options, name) for name in shared}
        return self.table(data, TableOptions(header=header, **kept))

    def record(self, label: str, facts: dict[str, Any]) -> None:
        """Add to what the manifest says of the file last opened under this label."""
        for record in reversed(self.records):
            if label == record.path or (label, record.path) == ("standard input", "-"):
                record.how.update(facts)
                break

    def _document(self, path: str, options: TableOptions) -> Document:
        location = self.moved.get(path, path)
        source = self.pipes.get(path) or load(location, options, hashed=self.hashed)
        if source.is_pipe:
            self.pipes[path] = source
        self.records.append(InputRecord(path, location, source.sha256, source.is_pipe, {}))
        label, suffix = source.label if location == path else path, plain_path(path).suffix.lower()
        return Document(label, options, self, content=source.content, suffix=suffix)
