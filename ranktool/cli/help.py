"""The two kinds of help: `-h` fits one screen, and `--help` explains every option."""

import inspect
import textwrap
from collections.abc import Sequence
from itertools import groupby

from ranktool.options.declaration import Declared, Options

_METAVARS = {int: "N", float: "X", str: "TEXT"}


def metavar(option: Declared) -> str | None:
    """The placeholder for the option's value; None for a switch."""
    return option.metavar or ("NAME" if option.choices else _METAVARS.get(option.kind))


def shows_default(option: Declared) -> bool:
    return option.kind is not bool and option.default not in (None, ())


def reflowed(documented: object) -> str:
    """The docstring with each paragraph on one line, for the terminal to wrap."""
    paragraphs = (inspect.getdoc(documented) or "").split("\n\n")
    return "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)


def short_help(name: str, command: type[Options], options: Sequence[Declared], width: int) -> str:
    """The text of `-h`, which explains the command's own options and only names the shared ones."""

    def wrapped(label: str, text: str, indent: int) -> str:
        first, later = label.ljust(indent), " " * indent
        return textwrap.fill(
            text, width, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
        )

    own_panels = ("Options", "Rankers") if command.argument == "DATA" else ("Options",)
    own = [option for option in options if option.panel in own_panels or option.name == "out"]
    labels = [f"  {option.flag} {metavar(option) or ''}" for option in own]
    indent = max(map(len, labels)) + 2
    lines = [f"Usage: ranktool {name} [OPTIONS] {command.argument or ''}".rstrip(), ""]
    lines += [wrapped("", reflowed(command).partition("\n")[0], 0), ""]
    for label, option in zip(labels, own, strict=True):
        default = f" Default: {option.default}." if shows_default(option) else ""
        lines.append(wrapped(label, option.described + default, indent))
    lines += ["", f"'ranktool {name} --help' also explains:"]
    others = [option for option in options if option not in own]
    for panel, shared in groupby(others, lambda option: option.panel):
        lines.append(wrapped(f"  {panel}", " ".join(option.flag for option in shared), 15))
    return "\n".join([*lines, "", f"Example: {command.example}"])
