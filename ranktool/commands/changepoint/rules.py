"""The one list of change-point rules. It loads no NumPy, since `--help` reads it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ranktool.commands.changepoint.options import ChangepointOptions
    from ranktool.engine.agreement.changepoint import ChangePoint, Search


@dataclass(frozen=True, kw_only=True)
class Rule:
    find: Callable[["Search", "ChangepointOptions"], "ChangePoint"]
    uses: frozenset[str]  # of the options that not every rule uses
    implied_by: tuple[str, ...] = ()  # options that ask for the rule by being given
    never: str  # what it means when no depth fails
    at_once: str = "the lists rank their very first items at different depths"  # if depth 1 fails
    no_estimate: str = ""  # why the rule may give no depth; `{distance}` names that option

    @property
    def needs_null(self) -> bool:
        return "permutations" in self.uses


_INTERVAL = frozenset({"resamples", "level"})
_CURVE = _INTERVAL | {"measure", "fills"}

RULES = {
    "jump": Rule(
        find=lambda search, _: search.by_jump(),
        uses=_CURVE | {"permutations"},
        never="the curve never rises",
        no_estimate="no jump stands out",
    ),
    "null": Rule(
        find=lambda search, _: search.by_null(),
        uses=_CURVE | {"permutations"},
        never="the curve never crosses into the band of chance, though the very top alone can do that",
    ),
    "threshold": Rule(
        find=lambda search, options: search.by_threshold(options.threshold or 0),
        uses=_CURVE,
        implied_by=("threshold",),
        never="the curve never reaches the threshold",
    ),
    "hall-schimek": Rule(
        find=lambda search, options: search.by_hall_schimek(options.distance, options.window),
        uses=_INTERVAL,
        implied_by=("distance", "window"),
        never="a pair of lists agrees throughout",
        no_estimate="no pair of lists agrees at the top, though a larger {distance} may find one",
    ),
    "fdr": Rule(
        find=lambda search, _: search.by_fdr(),
        uses=frozenset(),
        never="the entering items are reproducible throughout",
        no_estimate="no item enters",
    ),
}
DEFAULT_RULES = ("jump", "null")
