"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import call
from ranktool.data import Data, ValuesByName
from ranktool.result import Result


def signal(
    data: Data,
    /,
    *,
    influence: bool = False,
    method: Literal["ep", "mcmc", "ga"] = "ep",
    reference: str | int | None = None,
    equal_noise: bool = False,
    window: int = 2,
    runs: int = 10,
    steps: int | None = None,
    step_size: float = 0.1,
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
    """What is the consensus, and by what margins?

    Estimates the hidden score of each item, of which every list is a noisy ordering. The scores are
    centred and have unit norm; higher is better. Noisy lists get less weight, and near-copies share
    one vote.

    Parameters
    ----------
    data : Data
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    influence : bool, default False
        Also fit without each list in turn, and say what changes.
    method : str, default "ep"
        ep takes any lists; the thesis's mcmc and ga need a few items, fully ranked. One of "ep",
        "mcmc", "ga".
    reference : str | int, optional
        Add each item's score relative to this one's.
    equal_noise : bool, default False
        Trust all lists alike, in place of learning their noise.
    window : int, default 2
        For mcmc and ga: the most rows compared at once.
    runs : int, default 10
        For mcmc and ga: independent runs, of which the median.
    steps : int, optional
        The length of a run. Default: 10,000 for mcmc and 250 for ga.
    step_size : float, default 0.1
        For mcmc: the SD of a proposed step.
    jobs : int, optional
        Most worker processes; short work starts none. Default: every usable CPU.
    scheduler : object, optional
        Run on this trusted Dask cluster.
    seed : int, default 0
        The same seed, input and options give the same tables.

    Returns
    -------
    Result
        `table` has each item's signal, and `tables["lists"]` how each list fits it.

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
    >>> ranktool.signal(lists).table["item"].tolist()
    ['a', 'b', 'c', 'd']
    """
    return call("signal", locals())
