"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import Data, ValuesByName
from ranktool.result import Result


def contrast(
    data: Data,
    /,
    *,
    test: Literal["wilcoxon", "sign", "nemenyi"] | None = None,
    level: float = 0.95,
    show: int = 30,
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
    """Which items really differ?

    Tests whether the items differ at all (Friedman, or Skillings–Mack where cells are missing),
    then each pair with a correction for their number, and draws a critical-difference diagram. To
    compare methods over benchmarks, the methods are the items and each data set is a list.

    Parameters
    ----------
    data : Data
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    test : str, optional
        The test of a pair. Default: wilcoxon where there are scores on one scale, else sign. One of
        "wilcoxon", "sign", "nemenyi".
    level : float, default 0.95
        The chance that no pair is wrongly said to differ.
    show : int, default 30
        Contrast this many items, by mean rank.
    jobs : int, optional
        Most worker processes; short work starts none. Default: every usable CPU.
    scheduler : object, optional
        Run on this trusted Dask cluster.
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has each pair's test, `tables["items"]` the mean ranks, and `summary` Friedman's
        test.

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
    >>> lists = {f"judge{number}": ["a", "b", "c"] for number in range(8)}
    >>> ranktool.contrast(lists).summary["pairs_differing"]
    3
    """
    return call("contrast", locals())
