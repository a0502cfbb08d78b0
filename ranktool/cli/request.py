"""What a command line asks for, and carrying it out."""

import glob
import os
from collections import defaultdict
from typing import Any, TypeVar

from ranktool.commands.catalogue import COMMANDS
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import Declared, Options, declared_options, names_in
from ranktool.options.running import OutputOptions, RerunOptions

_ADDING_UP = ("columns", "ignore_columns")  # given twice, each is its entries together
OptionsT = TypeVar("OptionsT", bound=Options)

COMMAND_NAMES = (*COMMANDS, "rerun")


def option_groups(command: str) -> list[type[Options]]:
    return [RerunOptions] if command == "rerun" else [COMMANDS[command].options, OutputOptions]


class Request:
    def __init__(self, command: str, files: list[str], given: dict[str, Any]) -> None:
        """`given` has a list for each option that takes a value, with every value that was typed."""
        self.command, self.files = command, files if command == "rerun" else _expanded(files)
        self.values = dict(given)  # one that is None or left out has its default
        self.warnings: list[str] = []  # about the command line itself
        for group in option_groups(command):
            for option in declared_options(group):
                if option.kind is not bool and (typed := given[option.name]):
                    if option.name in _ADDING_UP:
                        typed = [",".join(typed)]
                    self.warnings += _repeat_warnings(option, typed)
                    if option.file and option.repeatable:
                        typed = _expanded(typed)
                    self.values[option.name] = typed if option.repeatable else typed[-1]

    def options(self, group: type[OptionsT]) -> OptionsT:
        given = {name: self.values.get(name) for name in names_in(group)}
        return group(**{name: value for name, value in given.items() if value not in (None, [])})

    def perform(self) -> bool:
        """Run the command, and return whether all went well."""
        from ranktool.write.console import Console

        Console().remark((), self.warnings)
        if self.command == "rerun":
            from ranktool.cli.rerun import repeat

            wanted = self.options(RerunOptions)
            found = repeat(self.files[0], wanted)
            return not found.failures and (found.matches or not wanted.check)
        options, output = self.options(COMMANDS[self.command].options), self.options(OutputOptions)
        from ranktool.cli.run import Run  # after the options' checks, as it loads NumPy

        result = Run(self.command, self.files, options, output).perform()
        return not result.failures and not (options.gives_news and result.summary["changed"])


def _repeat_warnings(option: Declared, typed: list[Any]) -> list[str]:
    """A warning wherever a later value replaces an earlier. A keyed option holds one for each key."""
    if option.repeatable and not option.keyed:
        return []
    by_key = defaultdict(list)
    for value in typed:
        by_key[value.rpartition("=")[0] if option.keyed else ""].append(value)
    return [
        f"{option.flag} was given more than once. The last is used: "
        f"{as_typed(**{option.name: rivals[-1]})}."
        for rivals in by_key.values()
        if len(rivals) > 1
    ]


def _expanded(names: list[str]) -> list[str]:
    """The files that `*` and `?` stand for, since cmd and PowerShell pass them on unexpanded.

    A name stays if it is that of a file, or if nothing matches.
    """
    paths = []
    for name in names:
        matches = [] if os.path.lexists(name) else glob.glob(name.replace("[", "[[]"))  # noqa: PTH207
        paths += sorted(matches) or [name]
    return paths
