"""The annotations of options whose keyword takes more than their field then holds."""

from typing import TYPE_CHECKING, Annotated, Any, Protocol, TypeAlias, TypeVar

if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    from ranktool.commands.shared.calling import Data, FilePath, Ranker, ValuesByName

Given = TypeVar("Given", contravariant=True)
Held = TypeVar("Held", covariant=True)


class Takes(Protocol[Given, Held]):
    """Type checkers read a dataclass's keyword from `__set__`, and its field from `__get__`.

    In a subclass, mypy gives the field the keyword's type.
    """

    def __set__(self, options: object, value: Given) -> None: ...
    def __get__(self, options: object, owner: type) -> Held: ...


# Each ends in the details that it gives to `Declared`. One that holds `Any` takes Python's objects.
_FILE = {"file": True, "metavar": "FILE"}
Entries: TypeAlias = str | tuple[str, ...] | None
Label: TypeAlias = Annotated[Takes["str | int | None", str | None], {}]
Folder: TypeAlias = Annotated[Takes["FilePath | None", str | None], {"metavar": "DIR"}]
Repeated: TypeAlias = Annotated[Takes["str | Sequence[str]", tuple[str, ...]], {"repeatable": True}]
Columns: TypeAlias = Annotated[
    Takes["str | Sequence[str | int] | None", Entries], {"several": True, "metavar": "A,B"}
]
Keyed: TypeAlias = Annotated[
    Takes["str | Sequence[str] | Mapping[str, str] | None", Entries],
    {"keyed": True, "repeatable": True, "metavar": "NAME"},
]
SideTable: TypeAlias = Annotated[Takes["ValuesByName | None", Any], _FILE]
DataFile: TypeAlias = Annotated[Takes["Data | None", Any], _FILE]
DataFiles: TypeAlias = Annotated[Takes["Data | None", Any], {**_FILE, "repeatable": True}]
Rankers: TypeAlias = Annotated[Takes["Ranker | Sequence[Ranker]", Any], {"repeatable": True}]
Grid: TypeAlias = Annotated[Takes["str | Mapping[str, Any] | None", Any], {}]
Cluster: TypeAlias = Annotated[Takes["object", Any], {"metavar": "ADDRESS"}]
