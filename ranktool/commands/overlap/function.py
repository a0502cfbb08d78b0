"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import Data, ValuesByName
from ranktool.result import Result


def overlap(
    data: Data,
    /,
    *,
    depth: int | None = None,
    at_least: int | None = None,
    map: bool = False,
    persistence: float = 0.9,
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
    """How many items do the tops of the lists share?

    The overlap at each depth, of all the lists and of two on average, beside what random lists
    would give. In `tables`, also the rank-biased overlap of every pair of lists.

    Parameters
    ----------
    data : Data
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    depth : int, optional
        Stop at this depth. Default: the longest list.
    at_least : int, optional
        An item is shared when this many lists have it. Default: all.
    map : bool, default False
        Also test each pair's overlap at every pair of depths: up and down, if the scores have
        signs.
    persistence : float, default 0.9
        Rank-biased overlap looks about 1/(1 − this) positions deep.
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has the overlap at each depth, and `tables["pairs"]` that of each pair of lists.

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
    >>> ranktool.overlap(lists).table["shared"].tolist()
    [0.0, 1.0, 3.0, 4.0]
    """
    return call("overlap", locals())
