"""Options for comparisons of two items."""

from dataclasses import dataclass
from typing import ClassVar

from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import option
from ranktool.options.kinds import Columns, Repeated

PAIR_OPTIONS = frozenset({"pair_columns", "winner_column", "pair_scores", "pair_wins"})


@dataclass(frozen=True, kw_only=True)
class PairOptions(AnalysisOptions):
    """What the commands that take pairs share."""

    panel: ClassVar[str] = "Input"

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
