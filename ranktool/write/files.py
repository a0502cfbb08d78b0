"""The files that a result becomes, and their names."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ranktool.result import Result, Table
from ranktool.write.tsv import tsv_chunks

File = tuple[str, Iterable[bytes]]


class TableFile(NamedTuple):
    columns: Table
    verbatim: bool

    def chunks(self) -> Iterator[bytes]:
        return tsv_chunks(self.columns, verbatim=self.verbatim)


def table_files(command: str, result: Result) -> dict[str, TableFile]:
    """The main table and the others, by file name."""
    tables = {"": result.columns, **result.checked_side_tables()}
    return {
        _name(command, name, "tsv"): TableFile(table, result.is_verbatim(name))
        for name, table in tables.items()
    }


def image_files(command: str, images: Mapping[str, bytes], image_format: str) -> list[File]:
    return [(_name(command, name, image_format), [image]) for name, image in images.items()]


def document_files(result: Result) -> list[File]:
    return [
        (name, [text.encode(errors="backslashreplace")])
        for name, text in {**result.documents(), **result.exported}.items()
    ]


def _name(command: str, part: str, extension: str) -> str:
    return f"{command}_{part}.{extension}" if part else f"{command}.{extension}"
