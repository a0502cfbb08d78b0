"""Written by `make generate` from the declared options. Edit those, and not this."""

from collections.abc import Mapping, Sequence
from typing import Literal

from ranktool.commands.execution import read
from ranktool.data import Data, ValuesByName
from ranktool.rankings import Rankings


def read_rankings(
    data: Data,
    /,
    *,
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
) -> Rankings:
    """Read files or a DataFrame once, for several analyses.

    An item without a score counts as not assessed, unless `missing` says otherwise.

    Parameters
    ----------
    data : Data
        The lists: one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered
        lists or of scores by name, an array of items × lists, or `Rankings`.
    best : str | Sequence[str] | Mapping[str, str], optional
        Which scores are the top. Not needed for ranks or a known tool's column. NAME=low sets it
        for one column, list or file. One of "low", "high", "abs".
    missing : str, optional
        An item that a list lacks lies below the listed ones, was not assessed (unknown), or is
        dropped from all lists. The default follows the input, and is reported. One of "below",
        "unknown", "drop".
    total : int, optional
        How many items exist. Default: those seen.
    reverse : bool, default False
        Study the bottom of the lists.
    duplicates : str, default "error"
        What to do with an item that a list names twice. One of "error", "best", "mean", "first".
    layout : str, optional
        A column of numbers for each list (wide), a column of names for each (lists), a row for each
        list and item (long), or a cell for each list (packed). With sets, a list's items are in no
        order. Default: detected. One of "wide", "lists", "long", "sets", "packed".
    tool : str, optional
        Read the table as this tool's, such as deseq2, or as no tool's (none). Default: detected.
    item_column : str | Sequence[str], optional
        The column that names the items. With A,B the name is both together.
    score_column : str | Sequence[str] | Mapping[str, str], optional
        The column to rank by. PATH=NAME sets it for one file or sheet.
    list_column : str | Sequence[str], optional
        The column that names the lists. With A,B the name is both together.
    columns : str | Sequence[str], optional
        Use these lists only.
    query : str | int, optional
        The query to take from TREC runs.
    direction : str, optional
        Rank by signed evidence, with the strongest rise (up) or fall (down) on top. One of "up",
        "down".
    effect_column : str, optional
        The column whose sign says which way an item moved. Not needed for a known tool.
    categories : ValuesByName, optional
        A table of each list's name and category: its lab, platform or raw data.
    category_column : str, optional
        The column that gives each list's category, in the lists' table or in `categories`.
    ignore_case : bool, default False
        Match 'TP53' with 'Tp53'.
    ignore_version : bool, default False
        Match 'ENSG00000141510.18' with 'ENSG00000141510'.
    top : int, optional
        Cut every list at this depth.
    cutoff : float, optional
        Cut every list past this score, such as p = 0.05.
    ties : str, default "keep"
        Keep tied items in unknown order, or put the first, last or a random row on top. One of
        "keep", "first", "last", "random".
    format : str, optional
        The kind of file. Default: detected. One of "delimited", "xlsx", "ods", "markdown", "json",
        "parquet", "preflib", "trec", "gmt", "maic".
    header : bool, optional
        Whether the first line names the columns. Default: no for one name a line, yes for columns
        of names, detected where there are numbers.
    transpose : bool, default False
        The lists are rows, as in a survey export.
    sep : str, optional
        The separator: one character, 'tab', 'space' or 'none'. Default: detected.
    decimal : str, optional
        The decimal mark. Default: detected. One of "point", "comma".
    encoding : str, optional
        The text encoding. Default: detected.
    sheet : str | int, optional
        A workbook's sheet or a Markdown file's table, by name or number. With 'all', each is one
        list.
    seed : int, default 0
        The same seed, input and options give the same tables.
    max_cells : int, default 200_000_000
        Most cells in a table, and the largest `total`.
    max_lists : int, default 1_000_000
        Most lists, or PrefLib voters.
    max_bytes : int, default 4_000_000_000
        Most bytes in a file, decompressed.
    max_line : int, default 64_000_000
        Most bytes in a line.

    Returns
    -------
    Rankings
        The lists, to be passed to any command as its data.

    Examples
    --------
    >>> import ranktool
    >>> ranktool.read_rankings({"x": ["a", "b", "c"], "y": ["b", "a"]}, total=100)
    <Rankings: 2 lists of 100 items>
    """
    return read(locals())
