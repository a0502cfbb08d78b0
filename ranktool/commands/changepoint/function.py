"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import DataSets, Ranker, ValuesByName
from ranktool.result import Result


def changepoint(
    data: DataSets,
    /,
    *,
    rule: Literal["jump", "null", "threshold", "hall-schimek", "fdr"]
    | Sequence[Literal["jump", "null", "threshold", "hall-schimek", "fdr"]] = (),
    fdr: float = 0.1,
    threshold: float | None = None,
    distance: int | None = None,
    window: int | None = None,
    resamples: int = 200,
    permutations: int = 999,
    level: float = 0.95,
    measure: Literal["sd", "mad"] = "sd",
    epsilon: float = 0.0,
    depth: int | None = None,
    fills: int | None = None,
    each: bool = False,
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
) -> Result:
    """Where does the agreement end, and which items come before that?

    'jump' finds the steepest rise of the agreement curve, 'null' the first depth that is no better
    than chance, 'threshold' the first that reaches a spread you choose, and 'hall-schimek' the end
    of close agreement between pairs of lists. 'fdr' goes down for as long as the entering items are
    reproducible at a stated rate, and needs independent lists.

    Parameters
    ----------
    data : DataSets
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    rule : str or sequence of str, optional
        The rule to apply. Default: jump and null. One of "jump", "null", "threshold", "hall-
        schimek", "fdr".
    fdr : float, default 0.1
        For fdr: the share of the items before the depth that may be there by chance.
    threshold : float, optional
        The spread, in positions, that ends agreement. Implies its rule.
    distance : int, optional
        For hall-schimek: ranks this close agree. Default: from the data.
    window : int, optional
        For hall-schimek: the positions averaged. Default: 10, or fewer.
    resamples : int, default 200
        Resamples of the lists, for the depth's interval.
    permutations : int, default 999
        How many shuffles.
    level : float, default 0.95
        The level of the bands and intervals.
    measure : str, default "sd"
        An item's spread: the standard or the median absolute deviation of its ranks. One of "sd",
        "mad".
    epsilon : float, default 0.0
        An item enters once more than this share of the lists have it.
    depth : int, optional
        Stop at this depth. Default: the longest list.
    fills : int, optional
        Random completions of tied, cut-off or patchy lists. Default: by the size of the input.
    each : bool, default False
        Treat every `data` as a set of lists of its own.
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
    Result
        `table` has each rule's depth, and `tables["items"]` the items before it.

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
    >>> lists = {"x": list("abcdefgh"), "y": list("abchgfed"), "z": list("abcfhdge")}
    >>> ranktool.changepoint(lists, rule="threshold", threshold=0.5).table["depth"].tolist()
    [4.0]
    """
    return call("changepoint", locals())
