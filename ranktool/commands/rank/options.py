from dataclasses import dataclass

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.kinds import DataFile, Grid, SideTable
from ranktool.options.rankers import RankerOptions


@dataclass(frozen=True, kw_only=True)
class RankOptions(RankerOptions):
    """Rank the predictors in raw data, by several models or on many resamples.

    The table of ranks can be piped into any other command. A predictor with a coefficient of
    zero, or a score under --cutoff, shares the last rank.
    """

    question = "Making lists"
    example = (
        "ranktool rank sample_data/golub_expression.tsv --outcome sample_data/golub_classes.tsv "
        "--ranker welch --resample bootstrap --times 8 | ranktool changepoint - --measure mad"
    )
    needs_several_lists = False
    argument = "DATA"

    choose: Grid = option(
        None,
        "Choose mixing, penalty or components: of the values that predict about best, the one "
        "whose resamples agree most. In Python, also a grid for your own estimator.",
        metavar="NAME=A,B,C",
    )
    predict: DataFile = option(None, "Rank this file's subjects by predicted risk.")
    predict_outcome: SideTable = option(None, "Their true outcomes, for each model's AUC.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.has_outcome:
            raise InputError(
                f"{as_typed('outcome')} is needed: a table of each sample's name and outcome. If "
                f"the data hold it, name its column with {as_typed('outcome_column')}."
            )
        if self.predict_outcome is not None and self.predict is None:
            raise InputError(
                f"{as_typed('predict_outcome')} needs {as_typed('predict')}, the subjects' data."
            )
