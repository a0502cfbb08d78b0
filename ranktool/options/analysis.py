"""What every analysis of lists takes."""

from dataclasses import dataclass
from typing import ClassVar

from ranktool.options.declaration import option
from ranktool.options.reading import InputOptions
from ranktool.options.running import WorkerOptions


@dataclass(frozen=True, kw_only=True)
class AnalysisOptions(InputOptions, WorkerOptions):
    """Which lists are analysed together. A command's `run` is given one such set at a time."""

    panel: ClassVar[str] = "Input"

    each: bool = option(False, "Treat every FILE as a set of lists of its own.")
    by: str | None = option(
        None,
        "A set of lists for each value of this column, in the lists' table or in --attributes.",
        metavar="COLUMN",
    )

    @property
    def depends_on_total(self) -> bool:
        return True

    @property
    def has_sets(self) -> bool:
        return self.each or self.by is not None or self.direction == "both"
