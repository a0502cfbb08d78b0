"""The groups of options that analyses of lists, or of pairs, share."""

from dataclasses import dataclass
from typing import Literal

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.kinds import Columns, DataFiles, Repeated, SideTable
from ranktool.options.reading import InputOptions
from ranktool.options.running import WorkerOptions

PAIR_OPTIONS = frozenset({"pair_columns", "winner_column", "pair_scores", "pair_wins"})


@dataclass(frozen=True, kw_only=True)
class AnalysisOptions(InputOptions, WorkerOptions):
    """Which lists are analysed together. A command's `run` is given one such set at a time."""

    panel = "Input"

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


@dataclass(frozen=True, kw_only=True)
class PairOptions(AnalysisOptions):
    """What the commands that take pairs share."""

    panel = "Input"

    pair_columns: Columns = option(
        None, "For pairs: the two columns that name the items. Default: detected."
    )
    winner_column: str | None = option(
        None,
        "For pairs: the column that says which won, or the first side's share of the point. "
        "Default: detected.",
        metavar="NAME",
    )
    pair_scores: Columns = option(
        None, "For pairs: the two sides' scores. The higher wins, unless --best is low."
    )
    pair_wins: Columns = option(
        None, "For pairs: the two columns that say how often each side won."
    )
    order_effect: bool | None = option(
        None,
        "For pairs: allow for an advantage of the first side, such as the home team's. Default: "
        "where it is clear.",
    )
    covariate: Repeated = option(
        (),
        "For pairs: allow for a number that each side has, such as its answer's length, as "
        "(A - B)/(A + B). With one name, for that column as it is.",
        metavar="A,B",
    )
    neutral_column: str | None = option(
        None,
        "For pairs: the column that marks games with no such advantage. Default: 'neutral'.",
        metavar="NAME",
    )

    @property
    def covariate_columns(self) -> list[str]:
        return [name.strip() for entry in self.covariate for name in entry.split(",")]

    def named_columns(self) -> list[str]:
        sides = self.pair_columns or ()
        sides = tuple(sides.split(",")) if isinstance(sides, str) else sides
        return [*super().named_columns(), *sides, *self.covariate_columns]
