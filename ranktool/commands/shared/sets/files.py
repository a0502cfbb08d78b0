"""The plots of several sets, and the part of a file's name that tells its set."""

import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ranktool.commands.catalogue import Command
from ranktool.commands.shared.sets.result import SetsResult
from ranktool.messages.wording import counted, examples
from ranktool.result import Result
from ranktool.tabular.dialect import distinct

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LONGEST_SUFFIX = 40


def suffixes(sets: Iterable[str]) -> dict[str, str]:
    """For each set, its name as every file system can hold it."""
    plain = {
        name: re.sub(r"[^a-z0-9]+", "-", name.lower())[:_LONGEST_SUFFIX].strip("-") or "set"
        for name in sets
    }
    unique = (suffix.replace("#", "_") for suffix in distinct([*plain.values()]))
    return dict(zip(plain, unique, strict=True))


def figures_of(command: Command, result: Result) -> Mapping[str, "Figure"]:
    """The figures of any result. Unless the command joins them, each set has its own."""
    from ranktool.write.plots.style import label

    if not isinstance(result, SetsResult):
        return command.draw(result)
    if command.joins_sets_in_plots:
        return command.draw(result) if result.drawn else {}
    figures = {}
    for name, suffix in suffixes(result.drawn).items():
        for part, figure in command.draw(result.drawn[name]).items():
            figure.suptitle(". ".join(filter(None, [label(name), figure.get_suptitle()])))
            figures[f"{part}_{suffix}".lstrip("_")] = figure
    return figures


def undrawn_notes(result: Result) -> list[str]:
    if not isinstance(result, SetsResult) or len(result.drawn) == len(result.sets):
        return []
    return [
        f"Of {counted(len(result.sets), 'set')}, only the first were drawn: "
        f"{examples(result.drawn, 4)}. The tables hold them all."
    ]
