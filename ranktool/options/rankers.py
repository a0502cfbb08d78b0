"""The rankers by name, and the options of the commands that rank raw data."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from ranktool.options.declaration import Options, names_in, option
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
    quick_function: str | None = None  # the same order at less cost, for shuffled outcomes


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

    panel: ClassVar[str] = "Rankers"

    outcome: Any = option(
        None,
        "A table of each sample's name and outcome.",
        metavar="FILE",
        file=True,
        shell_type=str,
        python_type="ValuesByName | None",
    )
    ranker: Any = option(
        (),
        "How to rank the predictors. Default: welch for classes, else correlation.",
        choices=RANKERS,
        shell_type=list[str],
        python_type="Ranker | Sequence[Ranker]",
    )
    resample: Literal["bootstrap", "subsample"] | None = option(
        None, "Make a list from each of many resamples, drawn within the classes."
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
        None, "The outcome's column, if the table has several.", metavar="NAME"
    )
    positive: str | None = option(
        None,
        "The class whose risk is predicted. Default: the later in order.",
        metavar="CLASS",
        python_type="str | int | None",
    )
    samples: Literal["rows", "columns"] | None = option(
        None, "Where the samples are. Default: where the outcome's names are."
    )
    incomplete: Literal["error", "mean", "drop"] = option(
        "error", "A predictor with missing values is refused, filled with its mean, or dropped."
    )


def is_for_raw_data(options: Options) -> bool:
    """Whether any option is given that only raw data can use."""
    for_rankers = names_in(RankerOptions) - names_in(CutOptions) - names_in(WorkerOptions)
    return isinstance(options, RankerOptions) and bool(options.given(for_rankers))
