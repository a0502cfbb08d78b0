"""The change-point rules and their options. It loads no NumPy, since `--help` reads it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal, TypeAlias

from ranktool.commands.null.options import ShuffleOptions
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.kinds import Takes

if TYPE_CHECKING:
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
Rules: TypeAlias = Annotated[
    Takes["RuleName | Sequence[RuleName]", tuple[str, ...]], {"repeatable": True}
]


@dataclass(frozen=True, kw_only=True)
class ChangepointOptions(ShuffleOptions):
    """Where does the agreement end, and which items come before that?

    'fdr' gives the shortlist: the top of the consensus, cut where the false discovery rate is
    reached. The other rules have no error rate. 'jump' finds the steepest rise of the agreement
    curve, 'null' the first depth that is no better than chance, 'threshold' the first that reaches
    a spread you choose, and 'hall-schimek' the end of close agreement between pairs of lists.
    """

    example = "ranktool changepoint sample_data/lab*.tsv --out results"

    rule: Rules = option(
        (), "The rule to apply. Default: fdr, jump and null.", choices=(SHORTLIST, *RULES)
    )
    fdr: float = option(
        0.1,
        "The share of the shortlist that may be there by chance. Implies its rule.",
        above=0,
        below=1,
        metavar="RATE",
    )
    threshold: float | None = option(
        None, "The spread, in positions, that ends agreement. Implies its rule.", above=0
    )
    distance: int | None = option(
        None, "For hall-schimek: ranks this close agree. Default: from the data.", at_least=0
    )
    window: int | None = option(
        None, "For hall-schimek: the positions averaged. Default: 10, or fewer.", at_least=2
    )
    resamples: int = option(200, "Resamples of the lists, for the depth's interval.", at_least=20)

    def __post_init__(self) -> None:
        super().__post_init__()
        if "threshold" in self.rule and self.threshold is None:
            raise InputError(
                f"{as_typed(rule='threshold')} needs {as_typed('threshold')}, the spread that is too large."
            )
        if self.ends == "both" and "hall-schimek" in self.rules:
            raise InputError(
                f"{as_typed(rule='hall-schimek')} follows the top alone, so it takes no "
                f"{as_typed(ends='both')}. Add {as_typed(reverse=True)} instead to see the bottom."
            )

    @property
    def rules(self) -> tuple[str, ...]:
        """The rules asked for, and those that their own options imply."""
        implied = [name for name, rule in RULES.items() if self.given(rule.implied_by)]
        implied += [SHORTLIST] if self.given({"fdr"}) else []
        return tuple(dict.fromkeys([*(self.rule or DEFAULT_RULES), *implied]))

    @property
    def needs_null(self) -> bool:
        return any(name == SHORTLIST or "permutations" in RULES[name].uses for name in self.rules)
