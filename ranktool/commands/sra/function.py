"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import DataSets, ValuesByName
from ranktool.result import Result


def sra(
    data: DataSets,
    /,
    *,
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
    """How far down do the lists agree?

    Sequential rank agreement: at each depth, how far apart the lists rank the items that have
    appeared so far. It is measured in positions, and 0 is perfect agreement.

    Parameters
    ----------
    data : DataSets
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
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
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has the curve at each depth, and `tables["items"]` when each item enters.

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
    >>> ranktool.sra(lists).table["sra"].round(2).tolist()
    [0.82, 0.75, 0.75, 0.65]
    """
    return call("sra", locals())
