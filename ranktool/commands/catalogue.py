"""The list of commands."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ranktool.options.running import SeedOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ranktool.read import Inputs
    from ranktool.replicates import Replicator
    from ranktool.result import Result


@dataclass(frozen=True)
class Command:
    """The folder `commands/NAME/`. Its parts load on first use, so `--help` needs no NumPy."""

    name: str

    @property
    def options(self) -> type[SeedOptions]:
        """`SraOptions` for `sra`, and so on."""
        found: type[SeedOptions] = self._part("options", f"{self.name.capitalize()}Options")
        return found

    @property
    def run(self) -> Callable[[Any, SeedOptions, "Inputs", "Replicator"], "Result"]:
        """Reads the data, calls the engine and words the result."""
        found: Callable[..., Result] = self._part("run", "run")
        return found

    @property
    def draw(self) -> Callable[["Result"], Mapping[str, "Figure"]]:
        """Gives a result's figures by name. The main one has the name ""."""
        found: Callable[..., Mapping[str, Figure]] = self._part("plot", "draw")
        return found

    def _part(self, module: str, name: str) -> Any:
        return getattr(import_module(f"ranktool.commands.{self.name}.{module}"), name)


# In the order of --help.
COMMANDS = {
    command.name: command
    for command in (
        Command("report"),
        Command("sra"),
        Command("null"),
        Command("changepoint"),
        Command("overlap"),
        Command("compare"),
        Command("signal"),
        Command("bootstrap"),
        Command("impute"),
        Command("aggregate"),
        Command("contrast"),
        Command("groups"),
        Command("rank"),
        Command("simulate"),
        Command("inspect"),
    )
}
