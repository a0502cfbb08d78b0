from dataclasses import dataclass
from typing import Any, ClassVar

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.declaration import option
from ranktool.options.rankers import RankerOptions


@dataclass(frozen=True, kw_only=True)
class RankOptions(RankerOptions):
    """Rank the predictors in raw data, by several models or on many resamples.

    The table of ranks can be piped into any other command. A predictor with a coefficient of
    zero, or a score under --cutoff, shares the last rank.
    """

    question: ClassVar[str] = "Making lists"
    example: ClassVar[str] = (
        "ranktool rank sample_data/golub_expression.tsv --outcome sample_data/golub_classes.tsv "
        "--ranker welch --resample bootstrap --times 8 | ranktool changepoint - --measure mad"
    )
    python_returns: ClassVar[str] = (
        "`table` has a column of ranks for each list. The result can be passed on as data."
    )
    python_example: ClassVar[str] = """
        >>> import pandas as pd
        >>> data = pd.DataFrame({"noise": [1, 3, 2, 2, 1, 3], "marker": [1, 2, 1, 8, 9, 7]})
        >>> outcome = pd.Series([0, 0, 0, 1, 1, 1])
        >>> ranktool.rank(data, outcome=outcome).table.set_index("item")["welch"].to_dict()["marker"]
        1
    """
    needs_several_lists: ClassVar[bool] = False
    argument: ClassVar[str | None] = "DATA"

    choose: Any = option(
        None,
        "Choose mixing, penalty or components: of the values that predict about best, the one "
        "whose resamples agree most. In Python, also a grid for your own estimator.",
        metavar="NAME=A,B,C",
        shell_type=str,
        python_type="str | Mapping[str, Any] | None",
    )
    predict: Any = option(
        None,
        "Rank this file's subjects by predicted risk.",
        metavar="FILE",
        file=True,
        shell_type=str,
        python_type="Data | None",
    )
    predict_outcome: Any = option(
        None,
        "Their true outcomes, for each model's AUC.",
        metavar="FILE",
        file=True,
        shell_type=str,
        python_type="ValuesByName | None",
    )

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
