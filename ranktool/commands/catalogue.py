"""The list of commands."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, cast

from ranktool.options.running import SeedOptions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ranktool.pairs import Pairs
    from ranktool.rankings import Floats
    from ranktool.replicates import Replicator
    from ranktool.result import Result, Table


@dataclass(frozen=True)
class Command:
    """The folder `commands/NAME/`. Its parts load on first use, so `--help` needs no NumPy."""

    name: str

    @property
    def options(self) -> type[SeedOptions]:
        """`SraOptions` for `sra`, and so on."""
        return cast("type[SeedOptions]", self._part("options", f"{self.name.capitalize()}Options"))

    @property
    def run(self) -> Callable[..., "Result"]:
        """Takes the data, the options, `Inputs` and a `Replicator`; calls the engine and words the result."""
        return cast("Callable[..., Result]", self._part("run", "run"))

    @property
    def run_on_pairs(self) -> Callable[["Pairs", Any, "Replicator"], "Result"] | None:
        """The same for comparisons of two items, if the command means anything for them."""
        return self._optional("pairs", "run") or self._optional("run", "run_on_pairs")

    def draw(self, result: "Result") -> Mapping[str, "Figure"]:
        """A result's figures by name. The main one has the name ""."""
        is_of_pairs = result.resolved.get("layout") == "pairs"
        draw = self._optional("plot", "draw_pairs" if is_of_pairs else "draw")
        return draw(result) if draw else {}

    # The parts below are optional. Each names its file.

    def pooled(self, results: list["Result"]) -> list["Result"]:
        """The results for both directions, with q-values that hold over the two together.

        They do not yet have the reader's remarks, so they can be built anew.
        """
        pool = self._optional("run", "pooled")
        return pool(results) if pool else results

    def finished(self, result: "Result", *given: Any) -> "Result":
        """The result, of one set or of all, after any last step that needs them all.

        `given` are the data, the options and the `Inputs` of the whole run.
        """
        finish = self._optional("finish", "finished")
        return finish(result, *given) if finish else result

    @property
    def export_scores(self) -> Callable[["Table", Any], "Floats"]:
        """Gives scores that are higher for better items, where the table has no `signal`."""
        return cast("Callable[..., Floats]", self._part("run", "export_scores"))

    @property
    def joins_sets_in_plots(self) -> bool:
        """Whether `draw` takes a `SetsResult` too."""
        return bool(self._optional("plot", "JOINS_SETS"))

    def _optional(self, module: str, name: str) -> Callable[..., Any] | None:
        path = f"ranktool.commands.{self.name}.{module}"
        return getattr(import_module(path), name, None) if find_spec(path) else None

    def _part(self, module: str, name: str) -> Any:
        return getattr(import_module(f"ranktool.commands.{self.name}.{module}"), name)


# In the order of --help.
_NAMES = (
    "report",
    *("sra", "null", "changepoint", "overlap", "compare"),
    *("signal", "bootstrap", "impute", "aggregate", "contrast", "groups"),
    *("rank", "simulate", "inspect", "diff"),
)
COMMANDS = {name: Command(name) for name in _NAMES}
