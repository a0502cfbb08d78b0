"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import Data, Ranker, ValuesByName
from ranktool.result import Result


def rank(
    data: Data,
    /,
    *,
    outcome: ValuesByName | None = None,
    ranker: Ranker | Sequence[Ranker] = (),
    resample: Literal["bootstrap", "subsample"] | None = None,
    times: int = 100,
    fraction: float = 0.9,
    tune: Literal["deviance", "accuracy", "auc"] = "deviance",
    folds: int = 5,
    penalty: float | None = None,
    mixing: float = 0.5,
    components: int | None = None,
    trees: int = 500,
    outcome_column: str | None = None,
    positive: str | int | None = None,
    samples: Literal["rows", "columns"] | None = None,
    incomplete: Literal["error", "mean", "drop"] = "error",
    predict: Data | None = None,
    predict_outcome: ValuesByName | None = None,
    top: int | None = None,
    cutoff: float | None = None,
    ties: Literal["keep", "first", "last", "random"] = "keep",
    format: Literal[
        "delimited", "xlsx", "ods", "markdown", "json", "parquet", "preflib", "trec", "gmt", "maic"
    ]
    | None = None,
    header: bool | None = None,
    transpose: bool = False,
    sep: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    jobs: int | None = None,
    scheduler: object = None,
    seed: int = 0,
    max_cells: int = 200_000_000,
    max_lists: int = 1_000_000,
    max_bytes: int = 4_000_000_000,
    max_line: int = 64_000_000,
) -> Result:
    """Rank the predictors in raw data, by several models or on many resamples.

    The table of ranks can be piped into any other command. A predictor with a coefficient of zero,
    or a score under `cutoff`, shares the last rank.

    Parameters
    ----------
    data : Data
        A table of predictors and samples, or its path.
    outcome : ValuesByName, optional
        A table of each sample's name and outcome.
    ranker : Ranker | Sequence[Ranker], optional
        How to rank the predictors. Default: welch for classes, else correlation. One of "welch",
        "correlation", "logistic", "mic", "lasso", "ridge", "elastic-net", "random-forest", "pls-
        da".
    resample : str, optional
        Make a list from each of many resamples, drawn within the classes. One of "bootstrap",
        "subsample".
    times : int, default 100
        How many resamples.
    fraction : float, default 0.9
        The share of the samples in a subsample.
    tune : str, default "deviance"
        What cross-validation optimises. One of "deviance", "accuracy", "auc".
    folds : int, default 5
        The folds of cross-validation.
    penalty : float, optional
        λ for lasso, ridge and elastic-net, as in glmnet. Default: tuned.
    mixing : float, default 0.5
        The lasso's share of the elastic net.
    components : int, optional
        For pls-da. Default: tuned.
    trees : int, default 500
        For random-forest.
    outcome_column : str, optional
        The outcome's column, if the table has several.
    positive : str | int, optional
        The class whose risk is predicted. Default: the later in order.
    samples : str, optional
        Where the samples are. Default: where the outcome's names are. One of "rows", "columns".
    incomplete : str, default "error"
        A predictor with missing values is refused, filled with its mean, or dropped. One of
        "error", "mean", "drop".
    predict : Data, optional
        Rank this file's subjects by predicted risk.
    predict_outcome : ValuesByName, optional
        Their true outcomes, for each model's AUC.
    jobs : int, optional
        Most worker processes; short work starts none. Default: every usable CPU.
    scheduler : object, optional
        Run on this trusted Dask cluster.
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has a column of ranks for each list. The result can be passed on as data.

    Other Parameters
    ----------------
    top, cutoff, ties
        How tables become lists: see `read_rankings`.
    format, header, transpose, sep, decimal, encoding, sheet
        How files are read: see `read_rankings`.
    max_cells, max_lists, max_bytes, max_line
        Bounds on the input: see `read_rankings`.

    Examples
    --------
    >>> import ranktool
    >>> import pandas as pd
    >>> data = pd.DataFrame({"noise": [1, 3, 2, 2, 1, 3], "marker": [1, 2, 1, 8, 9, 7]})
    >>> outcome = pd.Series([0, 0, 0, 1, 1, 1])
    >>> ranktool.rank(data, outcome=outcome).table.set_index("item")["welch"].to_dict()["marker"]
    1
    """
    return call("rank", locals())
