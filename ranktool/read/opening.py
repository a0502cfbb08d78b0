"""Opens the files of one run, and keeps the record of them for the manifest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ranktool.errors import InputError
from ranktool.messages.wording import counted
from ranktool.options.reading import TableOptions
from ranktool.read.cells.table import Form, Table
from ranktool.read.formats.document import Content, Document
from ranktool.read.formats.registry import contents_of
from ranktool.read.formats.turning import turned
from ranktool.read.line_up.addresses import holds_address
from ranktool.read.parts import Data, paths_of
from ranktool.read.remarks import Remarks
from ranktool.read.source.loading import Source, load
from ranktool.result import Result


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

    def without_addresses(self, labels: Sequence[Any]) -> list[Any]:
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
            return contents_of(Document(self._source(data, options), options, self))
        from ranktool.read.formats.frames import frame_table

        table = frame_table(data.table if isinstance(data, Result) else data, options)
        return [replace(table, decimal=options.decimal)]

    def table(self, data: Data, options: TableOptions) -> Table:
        """One plain table, such as raw data or weights."""
        paths = paths_of(data)
        if paths and len(paths) > 1:
            raise InputError(f"One table is needed here, not {counted(len(paths), 'file')}.")
        table, *more = self.contents(paths[0] if paths else data, options)
        if more or not isinstance(table, Table):
            raise InputError(
                f"{table.label}: one table of rows and columns is needed here. Save it as CSV."
            )
        table = turned(table, options, self) if options.transpose else table
        self.record(table.label, stored_form(table.form))
        return table

    def record(self, label: str, facts: dict[str, Any]) -> None:
        """Add to what the manifest says of the file last opened under this label."""
        named = (
            record
            for record in reversed(self.records)
            if label in (record.path, "standard input" * (record.path == "-"))
        )
        if record := next(named, None):
            record.how.update(facts)

    def _source(self, path: str, options: TableOptions) -> Source:
        location = self.moved.get(path, path)
        source = self.pipes.get(path) or load(location, options, hashed=self.hashed)
        if location != path:
            source = replace(source, label=path)
        if source.is_pipe:
            self.pipes[path] = source
        self.records.append(InputRecord(path, location, source.sha256, source.is_pipe, {}))
        return source


def stored_form(form: Form) -> dict[str, Any]:
    """How a table was stored, as the manifest has it."""
    text = {"encoding": form.encoding, "sep": form.sep} if form.encoding else {}
    rest = {"sheet": form.sheet, "transposed": form.transposed}
    return {
        "format": form.format,
        **text,
        "header": form.header,
        **{name: value for name, value in rest.items() if value},
    }
