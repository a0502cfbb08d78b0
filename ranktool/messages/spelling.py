"""Options and commands, spelt as the caller would type them: in a shell, or in Python."""

import json
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_in_shell = ContextVar("in_shell", default=False)


@contextmanager
def for_the_shell() -> Iterator[None]:
    """Within this, messages name flags. Outside it they name keywords."""
    token = _in_shell.set(True)
    try:
        yield
    finally:
        _in_shell.reset(token)


def in_shell() -> bool:
    """Whether messages are being made for the command line."""
    return _in_shell.get()


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def as_typed(*names: str, **values: object) -> str:
    """`as_typed("total")` is `--total` in a shell, and `total=` in Python.

    `as_typed(best="low", reverse=True)` is `--best low --reverse`, or `best="low", reverse=True`.
    """
    if in_shell():
        return " ".join([*map(flag_of, names), *(_flags(*pair) for pair in values.items())])
    keywords = (f"{name}={_literal(value)}" for name, value in values.items())
    return ", ".join([*(f"{name}=" for name in names), *keywords])


def as_called(command: str, **values: object) -> str:
    """`'ranktool aggregate --method rra'`, or `ranktool.aggregate(…, method="rra")`."""
    options = as_typed(**values)
    if in_shell():
        return f"'{' '.join(filter(None, ['ranktool', command, options]))}'"
    return f"ranktool.{command}({f'…, {options}' if options else ''})"


def shell_word(text: str) -> str:
    """The text as one argument. cmd knows only double quotes, and PowerShell splits at commas."""
    if sys.platform != "win32":
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w.:=/\\+-]+", text) else '"' + text.replace('"', '""') + '"'


def _flags(name: str, value: object) -> str:
    if isinstance(value, bool):
        return flag_of(name if value else f"no_{name}")
    if isinstance(value, list | tuple):
        return " ".join(_flags(name, one) for one in value)
    return f"{flag_of(name)} {shell_word(str(value))}"


def _literal(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else str(value)
