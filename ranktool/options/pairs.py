"""Options for comparisons of two items."""

from dataclasses import dataclass
from typing import ClassVar

from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import option

PAIR_OPTIONS = frozenset({"pair_columns", "winner_column", "pair_scores", "pair_wins"})


@dataclass(frozen=True, kw_only=True)
class PairOptions(AnalysisOptions):
    """What the commands that take pairs share."""

    panel: ClassVar[str] = "Input"
    naming_several: ClassVar[tuple[str, ...]] = (
        *AnalysisOptions.naming_several,
        "pair_columns",
        "pair_scores",
        "pair_wins",
    )

    pair_columns: str | tuple[str, ...] | None = option(
        None,
        "For pairs: the two columns that name the items. Default: detected.",
        metavar="A,B",
        shell_type=str,
        python_type="str | Sequence[str] | None",
    )
    winner_column: str | None = option(
        None,
        "For pairs: the column that says which won, or the first side's share of the point. "
        "Default: detected.",
        metavar="NAME",
    )
    pair_scores: str | tuple[str, ...] | None = option(
        None,
        "For pairs: the two sides' scores. The higher wins, unless --best is low.",
        metavar="A,B",
        shell_type=str,
        python_type="str | Sequence[str] | None",
    )
    pair_wins: str | tuple[str, ...] | None = option(
        None,
        "For pairs: the two columns that say how often each side won.",
        metavar="A,B",
        shell_type=str,
        python_type="str | Sequence[str] | None",
    )
    order_effect: bool | None = option(
        None,
        "For pairs: allow for an advantage of the first side, such as the home team's. Default: "
        "where it is clear.",
    )
    covariate: tuple[str, ...] = option(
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
