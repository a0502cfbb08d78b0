"""Options that say how the input is read."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from ranktool.options.declaration import option
from ranktool.options.running import SeedOptions

Missing = Literal["below", "unknown", "drop"]


@dataclass(frozen=True, kw_only=True)
class TableOptions(SeedOptions):
    """How any file becomes a table of cells."""

    panel: ClassVar[str] = "File format"

    sep: str | None = option(None, "The separator between cells. Default: detected.")
    encoding: str | None = option(None, "The text encoding. Default: detected.")
    transpose: bool = option(False, "Swap the rows and columns.")


@dataclass(frozen=True, kw_only=True)
class InputOptions(TableOptions):
    """How tables become ranked lists."""

    panel: ClassVar[str] = "Input"

    best: Literal["low", "high", "abs"] | None = option(None, "Which scores are the top.")
    missing: Missing | None = option(None, "What an absent item means.")
    total: int | None = option(None, "How many items exist.", at_least=1)
    top: int | None = option(None, "Cut every list at this depth.", at_least=1)
    ties: Literal["keep", "first", "last", "random"] = option("keep", "How ties are ordered.")
