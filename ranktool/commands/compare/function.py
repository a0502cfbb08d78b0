"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import Data, ValuesByName
from ranktool.result import Result


def compare(
    data: Data,
    /,
    *,
    unlisted: Literal["mid", "next"] = "mid",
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
    seed: int = 0,
    max_cells: int = 200_000_000,
    max_lists: int = 1_000_000,
    max_bytes: int = 4_000_000_000,
    max_line: int = 64_000_000,
) -> Result:
    """Which lists are alike, and which one stands apart?

    Correlations and distances for every pair of lists, over the items that both assessed, and how
    many items two cut-off lists share beside chance.

    Parameters
    ----------
    data : Data
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    unlisted : str, default "mid"
        An item below a top k takes the mid-rank of the rest, or k + 1 as in TopKLists. One of
        "mid", "next".
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has a row for each pair of lists.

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
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.compare(lists).table["spearman"].round(1).tolist()
    [0.8, 0.8, 0.4]
    """
    return call("compare", locals())
