"""The options that each analysis gets, and the command that a reader can type for the same result."""

from collections import UserString
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.report.options import ReportOptions
from ranktool.messages.spelling import as_typed, in_shell, shell_word
from ranktool.options.declaration import names_in
from ranktool.options.running import PlaceOptions

# All that bears on lists which the report has itself made from raw data.
_FOR_MADE_LISTS = {"seed", "permutations", "resamples"}


def passed_on(options: ReportOptions, name: str, *, made_lists: bool = False) -> dict[str, Any]:
    """The report's options that the command takes too, but for where to run."""
    kind = COMMANDS[name].options
    names = names_in(kind) - names_in(PlaceOptions)
    given = options.given(names & _FOR_MADE_LISTS if made_lists else names)
    values = {option.name: getattr(options, option.name) for option in given}
    if not getattr(kind(**values), "has_use_for_categories", True):
        values.pop("categories", None)
        values.pop("category_column", None)
    if name == "groups" and not options.known:
        values.pop("permutations", None)
    if name == "changepoint":
        values.pop("resamples", None)
    if values.keys().isdisjoint({"by", "known", "category_column"}):
        values.pop("attributes", None)
    columns = [
        column
        for attribute in ("known", "category_column")
        if attribute not in values and (column := getattr(options, attribute))
    ]
    if columns and options.attributes is None and not made_lists:  # or they might be read as data
        ignored = values.get("ignore_columns", ())
        values["ignore_columns"] = (*([ignored] if isinstance(ignored, str) else ignored), *columns)
    return values


@dataclass(frozen=True)
class Call:
    """What the user gave the report."""

    paths: Sequence[str] | None  # None for data held in Python
    options: ReportOptions
    shortened: Callable[[str], str]

    def command(self, name: str, own: Mapping[str, Any], *, made_lists: bool = False) -> str:
        """The command line, or the Python call. With `made_lists`, it reads what `rank` writes."""
        values = passed_on(self.options, name, made_lists=made_lists) | dict(own)
        options = as_typed(**{key: self._typable(key, value) for key, value in values.items()})
        paths = [*map(self.shortened, self.paths or ())]
        ranked = self.command("rank", {}) if made_lists else ""
        if in_shell():
            files = ["-"] if made_lists else map(shell_word, paths)
            line = " ".join(filter(None, ["ranktool", name, *files, options]))
            return f"{ranked} | {line}" if ranked else line
        data = repr(paths[0] if len(paths) == 1 else paths) if paths else "data"
        return f"ranktool.{name}({', '.join(filter(None, [ranked or data, options]))})"

    def _typable(self, name: str, value: object) -> object:
        if isinstance(value, tuple) and all(isinstance(one, str) for one in value):
            return tuple(map(self.shortened, value))
        if isinstance(value, str):
            return self.shortened(value)
        # An object that cannot be typed out, such as a Series, stands as a name without quotes.
        return value if isinstance(value, int | float) else UserString(name)
