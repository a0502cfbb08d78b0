"""The change-point rules. It loads no NumPy, since `--help` reads it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from ranktool.commands.changepoint.options import ChangepointOptions
    from ranktool.engine.agreement.changepoint import ChangePoint, Search


@dataclass(frozen=True, kw_only=True)
class Rule:
    find: Callable[["Search", "ChangepointOptions"], "ChangePoint"]
    uses: frozenset[str]  # of the options that not every rule uses
    implied_by: tuple[str, ...] = ()  # options that ask for the rule by being given
    question: str  # that the rule answers, with no question mark
    caveat: str = ""  # where no depth fails
    no_estimate: str = ""  # why the rule may give no depth; `{distance}` names that option


_INTERVAL = frozenset({"resamples", "level"})
_CURVE = _INTERVAL | {"measure", "fills"}

RULES = {
    "jump": Rule(
        find=lambda search, _: search.by_jump(),
        uses=_CURVE | {"permutations"},
        question="Where does the spread of the ranks rise most steeply",
        no_estimate="no jump stands out",
    ),
    "null": Rule(
        find=lambda search, _: search.by_null(),
        uses=_CURVE | {"permutations"},
        question="Where is the spread of the ranks first as wide as by chance",
        caveat=", though agreement at the very top alone can do that",
    ),
    "threshold": Rule(
        find=lambda search, options: search.by_threshold(options.threshold or 0),
        uses=_CURVE,
        implied_by=("threshold",),
        question="Where does the spread of the ranks reach your limit",
    ),
    "hall-schimek": Rule(
        find=lambda search, options: search.by_hall_schimek(options.distance, options.window),
        uses=_INTERVAL,
        implied_by=("distance", "window"),
        question="Where does the closest pair of lists stop agreeing",
        no_estimate="no pair of lists agrees at the top, though a larger {distance} may find one",
    ),
}
SHORTLIST = "fdr"  # the rule that cuts the consensus, where the others read the agreement curve
DEFAULT_RULES = (SHORTLIST, "jump", "null")
RuleName = Literal["fdr", "jump", "null", "threshold", "hall-schimek"]
