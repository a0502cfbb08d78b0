"""How an option is declared, and the checks that follow from the declaration."""

import operator
import os
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, fields
from inspect import get_annotations
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, ClassVar, Literal, TypeVar, Union, get_args, get_origin

from ranktool.errors import InputError
from ranktool.messages.spelling import flag_of, in_shell

T = TypeVar("T")

_BOUNDS = {
    "at_least": operator.ge,
    "above": operator.gt,
    "at_most": operator.le,
    "below": operator.lt,
}
_KINDS: dict[type, tuple[type, str]] = {
    bool: (bool, "true or false"),
    int: (Integral, "a whole number"),
    float: (Real, "a number"),
    str: (str, "text"),
}


def option(
    default: T,
    help: str,
    *,
    metavar: str | None = None,
    short: str | None = None,
    file: bool = False,
    keyed: bool = False,
    choices: Iterable[str] = (),
    shell_type: Any = None,
    python_type: str | None = None,
    **bounds: float,
) -> T:
    """Declare a field of an `Options` class.

    `bounds` are `at_least`, `above`, `at_most` and `below`. `file` marks the path of an input,
    which the manifest tracks. A `keyed` option takes one plain value, or is repeated with
    `KEY=VALUE`, and then holds a tuple. `choices` is a registry of names, for a field that is no `Literal`.
    `shell_type` is for an option that also takes objects in Python. `python_type` is the
    keyword's annotation, where the function takes more than the field holds.
    """
    details = {
        "help": help,
        "metavar": metavar,
        "short": short,
        "file": file,
        "keyed": keyed,
        "bounds": bounds,
        "python_type": python_type,
    }
    metadata = {"details": details, "shell_type": shell_type, "choices": tuple(choices)}
    return field(default=default, metadata=metadata)


@dataclass(frozen=True, kw_only=True)
class Declared:
    """One option, as the command line and the manual see it."""

    name: str
    default: Any
    help: str
    metavar: str | None
    short: str | None
    file: bool
    keyed: bool
    bounds: dict[str, float]
    panel: str
    kind: type
    choices: tuple[str, ...]
    repeatable: bool
    takes_objects: bool
    python_type: str | None

    @property
    def flag(self) -> str:
        return flag_of(self.name)

    @property
    def typed(self) -> str:
        """The flag in a shell, and the keyword in Python."""
        return self.flag if in_shell() else self.name

    @property
    def flags(self) -> str:
        """A switch with no default can also be turned off."""
        has_both = self.kind is bool and self.default is None
        return f"{self.flag}/--no-{self.flag[2:]}" if has_both else self.flag

    @property
    def described(self) -> str:
        """The help, with the choices."""
        repeats = " May be repeated." if self.repeatable else ""
        choices = f" One of: {', '.join(self.choices)}." if self.choices else ""
        return self.help + choices + repeats

    def checked(self, value: Any) -> Any:
        """The value as a plain Python one, or an error that says what is allowed."""
        if value is None and self.default is None:
            return None
        if self.keyed:
            return self._checked_entries(value)
        if not self.repeatable:
            return self._checked_one(value)
        several = isinstance(value, list | tuple)
        return tuple(map(self._checked_one, value if several else [value]))

    def _checked_entries(self, value: Any) -> str | tuple[str, ...] | None:
        entries = []
        for entry in value if isinstance(value, list | tuple) else [value]:
            if isinstance(entry, Mapping):
                entries += [f"{key}={self._checked_one(one)}" for key, one in entry.items()]
            elif self.choices and isinstance(entry, str):
                key, equals, choice = entry.rpartition("=")
                entries.append(key + equals + self._checked_one(choice))
            else:
                entries.append(self._checked_one(entry))
        if not any("=" in entry for entry in entries):
            del entries[:-1]  # as for any flag that is given twice, the last one holds
        return tuple(entries) if len(entries) > 1 else next(iter(entries), None)

    def _checked_one(self, value: Any) -> Any:
        if self.kind is str and isinstance(value, os.PathLike):
            value = os.fsdecode(value)
        if self.takes_objects and not isinstance(value, str | Real | NoneType):
            return value
        if self.kind is str and type(value) is int:  # such as a gene's id
            value = str(value)
        family, wanted = _KINDS[self.kind]
        if not isinstance(value, family) or isinstance(value, bool) != (self.kind is bool):
            raise InputError(f"{self.typed} must be {wanted}, not {value!r}.")
        value = self.kind(value)
        if self.kind is float and not abs(value) < float("inf"):
            raise InputError(f"{self.typed} must be a finite number, not {value}.")
        if self.choices and value not in self.choices:
            raise InputError(
                f"{self.typed} must be one of {', '.join(self.choices)}, not {value!r}."
            )
        if not all(_BOUNDS[side](value, bound) for side, bound in self.bounds.items()):
            limits = (f"{side.replace('_', ' ')} {bound:,}" for side, bound in self.bounds.items())
            raise InputError(f"{self.typed} must be {' and '.join(limits)}, not {value}.")
        return value


@dataclass(frozen=True, kw_only=True)
class Options:
    """A group of options. A command's class inherits the groups that it takes.

    Its docstring is the command's help, and `example` the call shown there. The Python
    function's docstring adds `python_returns` and the doctest `python_example`.
    """

    panel: ClassVar[str] = "Options"  # the heading in --help; not inherited
    question: ClassVar[str] = ""  # the heading of the command in the list of commands
    example: ClassVar[str] = ""
    python_result: ClassVar[str] = "Result"  # the class that the function returns
    python_returns: ClassVar[str] = ""
    python_example: ClassVar[str] = ""
    argument: ClassVar[str | None] = "FILE..."  # None for a command that reads nothing

    def __post_init__(self) -> None:
        for declared in declared_options(type(self)):
            object.__setattr__(self, declared.name, declared.checked(getattr(self, declared.name)))

    def given(self, names: Container[str]) -> list[Declared]:
        """Those of the named options that are not at their defaults."""
        chosen = [declared for declared in declared_options(type(self)) if declared.name in names]
        return [
            declared
            for declared in chosen
            if not _is_default(getattr(self, declared.name), declared.default)
        ]

    def ignored(self, names: Container[str], by: str) -> list[str]:
        """A warning for each of the named options that was given, though `by` has no use for it."""
        return [
            f"{declared.typed} does nothing with {by}, and was ignored."
            for declared in self.given(names)
        ]


def names_in(group: type[Options]) -> set[str]:
    return {attribute.name for attribute in fields(group)}


def _is_default(value: Any, default: Any) -> bool:
    return value is None if default is None else bool(value == default)


_declared: dict[type[Options], tuple[Declared, ...]] = {}  # mypy lets no such class key @cache


def declared_options(options: type[Options]) -> tuple[Declared, ...]:
    """The options of a class: its own first, then each inherited group in turn."""
    if options not in _declared:
        _declared[options] = _read_declarations(options)
    return _declared[options]


def _read_declarations(options: type[Options]) -> tuple[Declared, ...]:
    by_name = {attribute.name: attribute for attribute in fields(options)}
    found = []
    for group in options.__mro__:
        for name in get_annotations(group):
            if (attribute := by_name.pop(name, None)) is None:
                continue
            shell_type = attribute.metadata["shell_type"]
            kind, choices, repeatable = _shape(shell_type or attribute.type)
            found.append(
                Declared(
                    name=name,
                    default=attribute.default,
                    panel=vars(group).get("panel", Options.panel),
                    kind=kind,
                    choices=attribute.metadata["choices"] or choices,
                    repeatable=repeatable or attribute.metadata["details"]["keyed"],
                    takes_objects=shell_type is not None,
                    **attribute.metadata["details"],
                )
            )
    return tuple(found)


def _shape(hint: Any) -> tuple[type, tuple[str, ...], bool]:
    """The kind of value that a type hint takes, its choices, and whether it repeats."""
    origin = get_origin(hint)
    if origin in (Union, UnionType):
        return _shape(next(member for member in get_args(hint) if member is not NoneType))
    if origin is Literal:
        return str, get_args(hint), False
    if origin is not None and issubclass(origin, Iterable):
        return *_shape(get_args(hint)[0])[:2], True
    return hint, (), False
