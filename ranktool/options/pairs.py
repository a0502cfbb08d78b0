"""Options for comparisons of two items."""

from dataclasses import dataclass
from typing import ClassVar

from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class PairOptions(AnalysisOptions):
    """What the commands that rate pairs share."""

    panel: ClassVar[str] = "Input"

    order_effect: bool = option(
        False, "For pairs: estimate the advantage of the first side, such as the home team's."
    )
    neutral_column: str | None = option(
        None,
        "For pairs: the column that marks games with no such advantage. Default: 'neutral'.",
        metavar="NAME",
    )
