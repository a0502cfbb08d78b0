from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, TypeAlias

from ranktool.commands.changepoint.rules import DEFAULT_RULES, RULES, SHORTLIST, RuleName
from ranktool.commands.null.options import ShuffleOptions
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.kinds import Takes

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
