"""The rankers by name, and the options of the commands that rank raw data."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from ranktool.options.declaration import Options, names_in, option
from ranktool.options.kinds import Label, Rankers, SideTable
from ranktool.options.reading import CutOptions
from ranktool.options.running import WorkerOptions


@dataclass(frozen=True)
class BuiltInRanker:
    """Where a ranker's code is, and which options it uses. The code loads only when chosen."""

    function: str  # as "module:name", under engine/rankers
    takes: tuple[str, ...] = ()  # the options passed to it as keywords
    tunes: str | None = None  # the option that cross-validation sets, if it is not given
    is_marginal: bool = False  # it tests each predictor by itself, and cannot predict
    needs_classes: bool = False
    needs_events: bool = False
    quick_function: str | None = None  # the same order at less cost, for shuffled outcomes


_TIMES_UNASKED = 20  # each is fitted again for every shuffle of the outcome
_PENALISED = ("penalty", "folds", "tune")

RANKERS = {
    "welch": BuiltInRanker(
        "marginal:welch",
        is_marginal=True,
        needs_classes=True,
        quick_function="marginal:welch_order",
    ),
    "correlation": BuiltInRanker("marginal:correlation", is_marginal=True),
    "logistic": BuiltInRanker("marginal:logistic", is_marginal=True, needs_classes=True),
    "cox": BuiltInRanker("marginal:cox", is_marginal=True, needs_events=True),
    "mic": BuiltInRanker("mic:mic", is_marginal=True),
    "lasso": BuiltInRanker("penalised:lasso", _PENALISED, tunes="penalty"),
    "ridge": BuiltInRanker("penalised:ridge", _PENALISED, tunes="penalty"),
    "elastic-net": BuiltInRanker("penalised:elastic_net", ("mixing", *_PENALISED), tunes="penalty"),
    "random-forest": BuiltInRanker("estimators:random_forest", ("trees",)),
    "pls-da": BuiltInRanker("pls:pls", ("components", "folds", "tune"), tunes="components"),
}


@dataclass(frozen=True, kw_only=True)
class RankerOptions(CutOptions, WorkerOptions):
    """How raw data become ranked lists."""

    panel = "Rankers"
    needs_several_lists: ClassVar[bool] = True

    outcome: SideTable = option(None, "A table of each sample's name and outcome.")
    ranker: Rankers = option(
        (),
        "How to rank the predictors. Default: welch for classes, cox for times, else correlation.",
        choices=RANKERS,
    )
    resample: Literal["bootstrap", "subsample"] | None = option(
        None,
        "Make a list from each of many resamples, drawn within the classes. Where one "
        "ranker must give several lists, the default is 20 by bootstrap.",
    )
    times: int = option(100, "How many resamples.", at_least=1)
    fraction: float = option(0.9, "The share of the samples in a subsample.", above=0, below=1)
    tune: Literal["deviance", "accuracy", "auc"] = option(
        "deviance", "What cross-validation optimises."
    )
    folds: int = option(5, "The folds of cross-validation.", at_least=2)
    penalty: float | None = option(
        None, "λ for lasso, ridge and elastic-net, as in glmnet. Default: tuned.", above=0
    )
    mixing: float = option(0.5, "The lasso's share of the elastic net.", above=0, at_most=1)
    components: int | None = option(None, "For pls-da. Default: tuned.", at_least=1)
    trees: int = option(500, "For random-forest.", at_least=1)
    outcome_column: str | None = option(
        None, "The outcome's column: in --outcome, or else in the data.", metavar="NAME"
    )
    event_column: str | None = option(
        None,
        "The outcome is a time, and this column says whether the event happened.",
        metavar="NAME",
    )
    positive: Label = option(
        None,
        "The class whose risk is predicted, or how the event is written. Default: the later in order.",
        metavar="CLASS",
    )
    samples: Literal["rows", "columns"] | None = option(
        None, "Where the samples are. Default: where the outcome's names are."
    )
    incomplete: Literal["error", "mean", "drop"] = option(
        "error", "A predictor with missing values is refused, filled with its mean, or dropped."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if (
            self.needs_several_lists
            and self.has_outcome
            and len(self.ranker) < 2
            and not self.resample
        ):
            object.__setattr__(self, "resample", "bootstrap")
            if not self.given({"times"}):
                object.__setattr__(self, "times", _TIMES_UNASKED)

    @property
    def has_outcome(self) -> bool:
        return self.outcome is not None or self.outcome_column is not None


FOR_RAW_DATA = names_in(RankerOptions) - names_in(CutOptions) - names_in(WorkerOptions)


def is_for_raw_data(options: Options) -> bool:
    return isinstance(options, RankerOptions) and bool(options.given(FOR_RAW_DATA))
