"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal, cast

from ranktool.commands.execution import call
from ranktool.commands.report.result import Report
from ranktool.data import Data, Ranker, ValuesByName


def report(
    data: Data,
    /,
    *,
    title: str = "What the lists say",
    permutations: int = 999,
    resamples: int = 200,
    best: str | Sequence[str] | Mapping[str, str] | None = None,
    missing: Literal["below", "unknown", "drop"] | None = None,
    total: int | None = None,
    reverse: bool = False,
    duplicates: Literal["error", "best", "mean", "first"] = "error",
    layout: Literal["wide", "lists", "long", "sets", "packed"] | None = None,
    tool: str | None = None,
    item_column: str | Sequence[str] | None = None,
    score_column: str | Sequence[str] | Mapping[str, str] | None = None,
    list_column: str | Sequence[str] | None = None,
    columns: str | Sequence[str] | None = None,
    query: str | int | None = None,
    direction: Literal["up", "down"] | None = None,
    effect_column: str | None = None,
    categories: ValuesByName | None = None,
    category_column: str | None = None,
    ignore_case: bool = False,
    ignore_version: bool = False,
    top: int | None = None,
    cutoff: float | None = None,
    ties: Literal["keep", "first", "last", "random"] = "keep",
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
) -> Report:
    """What do my lists say? The whole answer on one page.

    Runs the analyses that fit the lists, and puts their verdicts, pictures and methods in one HTML
    page that can be sent to a colleague. With `outcome` and `ranker`, `data` is raw data.

    Parameters
    ----------
    data : Data
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    title : str, default "What the lists say"
        The heading of the page.
    permutations : int, default 999
        How many shuffles, for the test against chance.
    resamples : int, default 200
        How many resamples of the lists, for the intervals.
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
    jobs : int, optional
        Most worker processes; short work starts none. Default: every usable CPU.
    scheduler : object, optional
        Run on this trusted Dask cluster.
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Report
        `html` is the page, `table` has the verdicts, and `tables` those of every analysis.

    Other Parameters
    ----------------
    best, missing, total, reverse, duplicates, layout, tool, item_column, score_column, list_column
        How tables become lists: see `read_rankings`.
    columns, query, direction, effect_column, categories, category_column, ignore_case
        How tables become lists: see `read_rankings`.
    ignore_version, top, cutoff, ties
        How tables become lists: see `read_rankings`.
    format, header, transpose, sep, decimal, encoding, sheet
        How files are read: see `read_rankings`.
    max_cells, max_lists, max_bytes, max_line
        Bounds on the input: see `read_rankings`.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c"], "y": ["a", "c", "b"]}
    >>> ranktool.report(lists, title="Two lists").html.startswith("<!DOCTYPE html>")
    True
    """
    return cast("Report", call("report", locals()))
