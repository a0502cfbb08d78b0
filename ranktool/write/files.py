"""The files that a result becomes, and their names."""

from collections.abc import Iterable, Mapping

from ranktool.result import Result
from ranktool.write.tsv import tsv_chunks

File = tuple[str, Iterable[bytes]]


def table_files(command: str, result: Result) -> list[File]:
    """The main table and the others. Their text is made only as it is read."""
    tables = {"": result.columns, **result.checked_side_tables()}
    return [
        (_name(command, name, "tsv"), tsv_chunks(table, verbatim=name in result.verbatim))
        for name, table in tables.items()
    ]


def image_files(command: str, images: Mapping[str, bytes], image_format: str) -> list[File]:
    return [(_name(command, name, image_format), [image]) for name, image in images.items()]


def document_files(result: Result) -> list[File]:
    return [
        (name, [text.encode(errors="backslashreplace")])
        for name, text in result.documents().items()
    ]


def _name(command: str, part: str, extension: str) -> str:
    return f"{command}_{part}.{extension}" if part else f"{command}.{extension}"
