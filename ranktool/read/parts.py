"""The files or tables that a call names, and the names that their lists take."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from ranktool.errors import InputError
from ranktool.read.source.loading import STANDARD_INPUT, plain_path
from ranktool.tabular.dialect import distinct

# Rankings, a DataFrame, a mapping of ordered lists, an array, a result, or one or more paths.
Data: TypeAlias = Any


@dataclass(frozen=True, eq=False)
class Part:
    """One file, or one table held in Python."""

    data: Data
    name: str  # that its list takes, if it is one list

    @property
    def aliases(self) -> tuple[str, ...]:
        """What an option may call it."""
        if not isinstance(self.data, str):
            return (self.name,)
        return self.name, self.data, os.path.normpath(self.data), Path(self.data).name


def parts_of(data: Data) -> list[Part]:
    if paths := paths_of(data):
        if paths.count(STANDARD_INPUT) > 1:
            raise InputError("Standard input can be read only once. Give '-' once.")
        return list(map(Part, paths, file_names(paths)))
    named = data if isinstance(data, Mapping) else {}
    if named and all(hasattr(table, "columns") for table in named.values()):
        return [Part(table, str(name)) for name, table in named.items()]
    return [Part(data, "list")]


def check_each_once(parts: Sequence[Part], moved: Mapping[str, str]) -> None:
    """A file that is named twice, in any spelling or through a link, would agree with itself."""
    named: dict[tuple[int, int], str] = {}
    for path in (part.data for part in parts if isinstance(part.data, str)):
        if not os.path.isfile(file := moved.get(path, path)):  # noqa: PTH113 (it never raises)
            continue
        status = Path(file).stat()
        if earlier := named.get((status.st_dev, status.st_ino)):
            cause = "is given twice" if earlier == path else f"is the same file as {earlier}"
            raise InputError(f"{path} {cause}, and would agree with itself. Name it once.")
        named[status.st_dev, status.st_ino] = path


def background_aliases(options: object) -> set[str]:
    """What an option may call the files of a background, if the command has one."""
    paths = paths_of(getattr(options, "background", None))
    return {alias for part in parts_of(paths) for alias in part.aliases} if paths else set()


def paths_of(data: Data) -> list[str] | None:
    """The files that the data names; None for data held in Python."""
    several = data if isinstance(data, Sequence) and not isinstance(data, str) else [data]
    if several and all(isinstance(path, str | os.PathLike) for path in several):
        return [os.fsdecode(path) for path in several]
    return None


def file_names(paths: Sequence[str]) -> list[str]:
    """Each file's stem, with as many of its folders as it takes to tell equal stems apart."""
    plain = [plain_path("stdin" if path == STANDARD_INPUT else path) for path in paths]
    parts = [(*path.parent.parts, path.stem) for path in plain]
    names = [steps[-1] for steps in parts]
    for depth in range(2, max(map(len, parts)) + 1):
        owners: dict[str, set[tuple[str, ...]]] = {}
        for name, steps in zip(names, parts, strict=True):
            owners.setdefault(name, set()).add(steps)
        names = [
            "/".join(steps[-depth:]) if len(owners[name]) > 1 else name
            for name, steps in zip(names, parts, strict=True)
        ]
    return distinct(names)
