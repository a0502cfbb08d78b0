"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import Data, ValuesByName
from ranktool.result import Result


def aggregate(
    data: Data,
    /,
    *,
    method: Literal[
        "mean",
        "median",
        "geometric",
        "l2",
        "mc1",
        "mc2",
        "mc3",
        "cemc",
        "footrule",
        "rra",
        "stuart",
        "rank-product",
        "rrf",
        "maic",
    ] = "mean",
    distance: Literal["kendall", "footrule"] = "kendall",
    exact: bool = False,
    top_cutoff: bool = False,
    rrf_k: float = 60.0,
    min_lists: int | None = None,
    unlisted: Literal["mid", "next"] = "mid",
    weight_column: str | None = None,
    weights: ValuesByName | None = None,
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
    """What is the consensus by a standard method?

    Borda's averages of the ranks (mean, median, geometric, l2), Markov chains (mc1 to mc3), the
    order closest to the lists (cemc, footrule), tests for items that rank high more often than
    chance (rra, stuart, rank-product), or sums over the lists that hold an item (rrf, and maic,
    which learns each list's weight and uses `categories`).

    Parameters
    ----------
    data : Data
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    method : str, default "mean"
        How to combine the lists. One of "mean", "median", "geometric", "l2", "mc1", "mc2", "mc3",
        "cemc", "footrule", "rra", "stuart", "rank-product", "rrf", "maic".
    distance : str, default "kendall"
        For cemc: what to minimise. One of "kendall", "footrule".
    exact : bool, default False
        For rra: the exact p-value, in place of its upper bound.
    top_cutoff : bool, default False
        For rra: allow for how deep each list shows its ranks.
    rrf_k : float, default 60.0
        For rrf: the k in 1/(k + rank). Less favours the top.
    min_lists : int, optional
        Leave out the items that fewer lists ranked. No score changes.
    unlisted : str, default "mid"
        An item below a top k takes the mid-rank of the rest, or k + 1 as in TopKLists. One of
        "mid", "next".
    weight_column : str, optional
        The column of weights, such as the patients in an arm.
    weights : ValuesByName, optional
        A table of each list's name and weight.
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has each item's rank and score, and how many lists ranked it.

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
    >>> ranktool.aggregate(lists, method="median").table["score"].tolist()
    [1.0, 2.0, 3.0, 4.0]
    """
    return call("aggregate", locals())
