"""The groups of options that analyses of lists share."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.kinds import DataFiles, SideTable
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


@dataclass(frozen=True, kw_only=True)
class BackgroundOptions(InputOptions):
    """Lists to compare with, in place of shuffled ones."""

    background: DataFiles = option(
        None, "Lists of the same kind about other questions, to test against. Read like FILE."
    )

    @property
    def has_use_for_categories(self) -> bool:
        return super().has_use_for_categories or self.background is not None


@dataclass(frozen=True, kw_only=True)
class ExportOptions(AnalysisOptions):
    """The consensus in another program's format."""

    export: Literal["rnk", "trec"] | None = option(
        None, "Give the consensus as a file for GSEA (rnk) or trec_eval. Higher is better."
    )

    @property
    def tells_signs_apart(self) -> bool:
        return self.export == "rnk" and self.direction is None and not self.reverse


@dataclass(frozen=True, kw_only=True)
class KnownOptions(AnalysisOptions):
    """Groups of lists that are given, and need not be found."""

    known: str | None = option(
        None,
        "Compare the groups that this column gives, in the lists' table or in --attributes.",
        metavar="COLUMN",
    )

    @property
    def has_use_for_categories(self) -> bool:
        return super().has_use_for_categories or self.known is not None


@dataclass(frozen=True, kw_only=True)
class UnlistedOptions(InputOptions):
    """Which rank stands for an item below a list's cut."""

    unlisted: Literal["mid", "next"] = option(
        "mid", "An item below a top k takes the mid-rank of the rest, or k + 1 as in TopKLists."
    )


@dataclass(frozen=True, kw_only=True)
class WeightOptions(InputOptions):
    """How much each list counts."""

    weight_column: str | None = option(
        None, "The column of weights, in the lists' table or in --attributes.", metavar="NAME"
    )
    weights: SideTable = option(None, "A table of each list's name and weight.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weight_column is not None and self.weights is not None:
            raise InputError(
                f"{as_typed('weights')} and {as_typed('weight_column')} both give weights. Pass only one."
            )
