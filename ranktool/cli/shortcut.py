"""Reads an ordinary command line without typer, whose import takes a quarter of a small run."""

import re
from collections.abc import Sequence
from typing import Any

from ranktool.cli.request import COMMAND_NAMES, Request, option_groups
from ranktool.dialect import NUMBER
from ranktool.options.declaration import Declared, declared_options

_ORDINARY_VALUE = {int: re.compile(r"-?[0-9]{1,18}"), float: NUMBER, str: re.compile(".*", re.S)}


def ordinary_request(arguments: Sequence[str]) -> Request | None:
    """None for help, for a mistake and for any unusual spelling. Those are left to typer."""
    if not arguments or arguments[0] not in COMMAND_NAMES:
        return None
    groups = option_groups(arguments[0])
    declared = [option for group in groups for option in declared_options(group)]
    by_flag = {flag: option for option in declared for flag in _flags(option)}
    files: list[str] = []
    values: dict[str, Any] = {}
    words = iter(arguments[1:])
    for word in words:
        if word == "-" or not word.startswith("-"):
            files.append(word)
            continue
        flag, equals, attached = word.partition("=") if word.startswith("--") else (word, "", "")
        if (option := by_flag.get(flag)) is None or (equals and option.kind is bool):
            return None
        if option.kind is bool:
            values[option.name] = flag in (option.flag, option.short)  # and not --no-FLAG
            continue
        text = attached if equals else next(words, None)
        if text is None or not _ORDINARY_VALUE[option.kind].fullmatch(text):
            return None
        value = option.kind(text)
        values[option.name] = [*values.get(option.name, []), value] if option.repeatable else value
    allowed = {None: len(files) == 0, "MANIFEST": len(files) == 1}.get(
        groups[0].argument, bool(files)
    )
    return Request(arguments[0], files, values) if allowed else None


def _flags(option: Declared) -> list[str]:
    return [*option.flags.split("/"), *filter(None, [option.short])]
