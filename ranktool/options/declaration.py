"""How an option is declared, and the checks that follow from the declaration."""

import operator
import os
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from inspect import get_annotations
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

from ranktool.errors import InputError
from ranktool.messages.spelling import flag_of, in_shell

_PANELS = ("Options", "Input", "Output", "Rankers", "File format", "Running", "Limits")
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
    default: object,
    help: str,
    *,
    metavar: str | None = None,
    short: str | None = None,
    choices: Iterable[str] = (),
    **bounds: float,
) -> Any:
    """Declare a field of an `Options` class. Its annotation is a plain type, or one of `kinds.py`.

    `bounds` are `at_least`, `above`, `at_most` and `below`. `choices` is a registry of names, for a
    field that is no `Literal`.
    """
    given = {"metavar": metavar, "short": short, "choices": tuple(choices)}
    details = {name: value for name, value in given.items() if value}
    return field(default=default, metadata={"help": help, "bounds": bounds, **details})


@dataclass(frozen=True, kw_only=True)
class Declared:
    """One option, as the command line and the manual see it."""

    name: str
    default: Any
    help: str
    bounds: dict[str, float]
    panel: str
    hint: str  # the type of the Python keyword
    kind: type = str
    metavar: str | None = None
    short: str | None = None
    choices: tuple[str, ...] = ()
    file: bool = False  # it is the path of an input, which the manifest tracks
    keyed: bool = False  # it takes one plain value, or is repeated with KEY=VALUE
    several: bool = False  # it takes A,B in a shell, and a sequence in Python
    repeatable: bool = False
    takes_objects: bool = False  # in Python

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

    def is_default(self, value: Any) -> bool:
        return value is None if self.default is None else bool(value == self.default)

    def checked(self, value: Any) -> Any:
        """The value as a plain Python one, or an error that says what is allowed."""
        if value is None and self.default is None:
            return None
        if self.keyed:
            return self._checked_entries(value)
        if self.several and not isinstance(value, str | int):
            names = tuple(map(str, value if isinstance(value, Iterable) else [value]))
            return names[0] if len(names) == 1 and "," not in names[0] else names
        if not self.repeatable:
            return self._checked_one(value)
        return tuple(map(self._checked_one, value if isinstance(value, list | tuple) else [value]))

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

    Its docstring is the command's help, and `example` the call shown there.
    """

    panel: ClassVar[str] = "Options"  # the heading in --help; not inherited
    question: ClassVar[str] = ""  # the heading of the command in the list of commands
    example: ClassVar[str] = ""
    argument: ClassVar[str | None] = "FILE..."  # None for a command that reads nothing

    def __post_init__(self) -> None:
        for declared in declared_options(type(self)):
            object.__setattr__(self, declared.name, declared.checked(getattr(self, declared.name)))

    def given(self, names: Container[str]) -> list[Declared]:
        """Those of the named options that are not at their defaults."""
        return [declared for declared in self._changed if declared.name in names]

    @cached_property
    def _changed(self) -> list[Declared]:
        every = declared_options(type(self))
        return [one for one in every if not one.is_default(getattr(self, one.name))]

    def ignored(self, names: Container[str], by: str) -> list[str]:
        """A warning for each of the named options that was given, though `by` has no use for it."""
        return [
            f"{declared.typed} does nothing with {by}, and was ignored."
            for declared in self.given(names)
        ]


def names_in(group: type[Options]) -> set[str]:
    return {attribute.name for attribute in fields(group)}


_declared: dict[type[Options], tuple[Declared, ...]] = {}  # mypy lets no such class key @cache


def declared_options(options: type[Options]) -> tuple[Declared, ...]:
    """The options of a class: its own first, then each inherited group in turn."""
    if options not in _declared:
        _declared[options] = tuple(_read_declarations(options))
    return _declared[options]


def in_panel_order(groups: Sequence[type[Options]]) -> list[Declared]:
    declared = [option for group in groups for option in declared_options(group)]
    panels = ("Rankers", *_PANELS) if groups[0].argument == "DATA" else _PANELS
    return sorted(declared, key=lambda option: panels.index(option.panel))


def _read_declarations(options: type[Options]) -> Iterator[Declared]:
    by_name = {attribute.name: attribute for attribute in fields(options)}
    for group in options.__mro__:
        panel = vars(group).get("panel", Options.panel)
        for name in get_annotations(group):
            if attribute := by_name.pop(name, None):
                details = {**_details_of(attribute.type), **attribute.metadata}
                yield Declared(name=name, default=attribute.default, panel=panel, **details)


def _details_of(hint: Any) -> dict[str, Any]:
    """What a field's annotation says of its option."""
    if get_origin(hint) is Annotated:
        converted, details = get_args(hint)
        given, held = get_args(converted)
        return {"hint": given.__forward_arg__, "takes_objects": held is Any, **details}
    kind = get_args(hint)[0] if get_origin(hint) in (Union, UnionType) else hint
    or_none = "" if kind is hint else " | None"
    if get_origin(kind) is Literal:
        return {"hint": f"str{or_none}", "choices": get_args(kind)}
    return {"hint": kind.__name__ + or_none, "kind": kind}
