"""What a command line asks for, and carrying it out."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from ranktool.commands.catalogue import COMMANDS
from ranktool.options.declaration import Options, names_in
from ranktool.options.output import OutputOptions
from ranktool.options.rerun import RerunOptions

OptionsT = TypeVar("OptionsT", bound=Options)

COMMAND_NAMES = (*COMMANDS, "rerun")


def option_groups(command: str) -> list[type[Options]]:
    return [RerunOptions] if command == "rerun" else [COMMANDS[command].options, OutputOptions]


@dataclass(frozen=True)
class Request:
    command: str
    files: list[str]
    values: dict[str, Any]  # by option name. One that is None or left out has its default

    def options(self, group: type[OptionsT]) -> OptionsT:
        given = names_in(group) & self.values.keys()
        return group(
            **{name: self.values[name] for name in given if self.values[name] not in (None, [])}
        )

    def perform(self) -> bool:
        """Run the command, and return whether all went well."""
        if self.command == "rerun":
            from ranktool.cli.rerun import repeat

            wanted = self.options(RerunOptions)
            found = repeat(self.files[0], wanted)
            return not found.failures and (found.matches or not wanted.check)
        options, output = self.options(COMMANDS[self.command].options), self.options(OutputOptions)
        from ranktool.cli.run import Run  # after the options' checks, as it loads NumPy

        if output.out is None:
            output = replace(output, out=options.default_out)
        return not Run(self.command, self.files, options, output).perform().failures
