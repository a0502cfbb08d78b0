"""The public functions, one for each command.

Written by `make generate` from the declared options. Edit those, and not this.
"""

# The options check their values, and take more kinds than their fields hold.
# mypy: disable-error-code="arg-type"

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack, cast

from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.compare.options import CompareOptions
from ranktool.commands.contrast.options import ContrastOptions
from ranktool.commands.diff.options import DiffOptions
from ranktool.commands.groups.options import GroupsOptions
from ranktool.commands.impute.options import ImputeOptions
from ranktool.commands.inspect.options import InspectOptions
from ranktool.commands.null.options import NullOptions
from ranktool.commands.overlap.options import OverlapOptions
from ranktool.commands.rank.options import RankOptions
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.result import Report
from ranktool.commands.shared.calling import call, named, read, spelt_out
from ranktool.commands.shared.data import Data, DataSets, FilePath, Ranker, ValuesByName
from ranktool.commands.signal.options import SignalOptions
from ranktool.commands.simulate.options import SimulateOptions
from ranktool.commands.sra.options import SraOptions
from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.result import Result


class Tables(TypedDict, total=False):
    format: (
        Literal[
            "delimited",
            "xlsx",
            "ods",
            "markdown",
            "json",
            "parquet",
            "preflib",
            "blt",
            "trec",
            "gmt",
            "maic",
        ]
        | None
    )
    header: bool | None
    transpose: bool
    sep: str | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    sheet: str | int | None
    seed: int
    max_cells: int
    max_lists: int
    max_bytes: int
    max_line: int


class Cuts(TypedDict, total=False):
    top: int | None
    cutoff: float | None
    ties: Literal["keep", "first", "last", "random"]


class Reading(TypedDict, total=False):
    best: str | Sequence[str] | Mapping[str, str] | None
    missing: Literal["below", "unknown", "drop"] | None
    total: int | None
    reverse: bool
    duplicates: Literal["error", "best", "mean", "first"]
    layout: Literal["wide", "lists", "long", "sets", "packed", "pairs"] | None
    tool: str | None
    item_column: str | Sequence[str] | None
    score_column: str | Sequence[str] | Mapping[str, str] | None
    list_column: str | Sequence[str] | None
    columns: str | Sequence[str | int] | None
    ignore_columns: str | Sequence[str | int] | None
    count_column: str | None
    query: str | int | None
    direction: Literal["up", "down", "both", "any"] | None
    effect_column: str | Sequence[str] | Mapping[str, str] | None
    se_column: str | Sequence[str] | Mapping[str, str] | None
    attributes: ValuesByName | None
    categories: ValuesByName | None
    category_column: str | None
    independent: bool
    same_data: bool
    aliases: ValuesByName | None
    exact_names: bool
    ignore_case: bool
    ignore_version: bool


class Workers(TypedDict, total=False):
    jobs: int | None
    scheduler: object


class Sets(TypedDict, total=False):
    each: bool
    by: str | None


class Pairs(TypedDict, total=False):
    pair_columns: str | Sequence[str] | None
    winner_column: str | None
    pair_scores: str | Sequence[str] | None
    pair_wins: str | Sequence[str] | None
    order_effect: bool | None
    neutral_column: str | None


class Rankers(TypedDict, total=False):
    outcome: ValuesByName | None
    ranker: Ranker | Sequence[Ranker]
    resample: Literal["bootstrap", "subsample"] | None
    times: int
    fraction: float
    tune: Literal["deviance", "accuracy", "auc"]
    folds: int
    penalty: float | None
    mixing: float
    components: int | None
    trees: int
    outcome_column: str | None
    event_column: str | None
    positive: str | int | None
    samples: Literal["rows", "columns"] | None
    incomplete: Literal["error", "mean", "drop"]


class InputKeywords(Tables, Cuts, Reading): ...


class ReportKeywords(Tables, Cuts, Reading, Workers, Sets, Pairs, Rankers): ...


class SraKeywords(Tables, Cuts, Reading, Workers, Sets): ...


class NullKeywords(Tables, Cuts, Reading, Workers, Sets, Rankers): ...


class SignalKeywords(Tables, Cuts, Reading, Workers, Sets, Pairs): ...


class RankKeywords(Tables, Cuts, Workers, Rankers): ...


@spelt_out(InputOptions)
def read_rankings(data: Data, /, **shared: Unpack[InputKeywords]) -> Rankings:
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
    missing : {"below", "unknown", "drop"}, optional
        An item that a list lacks lies below the listed ones, was not assessed (unknown), or is
        dropped from all lists. The default follows the input, and is reported.
    total : int, optional
        How many items exist; 0 for just those that the lists name. It is asked for where the answer
        depends on it.
    reverse : bool, default False
        Study the bottom of the lists.
    duplicates : {"error", "best", "mean", "first"}, default "error"
        What to do with an item that a list names twice.
    layout : {"wide", "lists", "long", "sets", "packed", "pairs"}, optional
        A column of numbers for each list (wide), a column of names for each (lists), a row for each
        list and item (long), or a cell for each list (packed). With sets, a list's items are in no
        order. With pairs, each row compares two items. Default: detected.
    tool : str, optional
        Read the table as this tool's, such as deseq2, or as no tool's (none). Default: detected.
    item_column : str | Sequence[str], optional
        The column that names the items. With A,B the name is both together.
    score_column : str | Sequence[str] | Mapping[str, str], optional
        The column to rank by. PATH=NAME sets it for one file or sheet.
    list_column : str | Sequence[str], optional
        The column that names the lists. With A,B the name is both together.
    columns : str | Sequence[str | int], optional
        Use these lists only: by name, by a pattern such as 'fold*', or by number, such as 4-7.
    ignore_columns : str | Sequence[str | int], optional
        Leave these columns or lists out, chosen as for `columns`.
    count_column : str, optional
        Where each row is a list: the column that says how many gave it. Default: detected.
    query : str | int, optional
        Take one query, and only its items, from input that holds several.
    direction : {"up", "down", "both", "any"}, optional
        Rank by signed evidence, with the strongest rise (up) or fall (down) on top. With both, each
        is a set. With any, rank by the evidence whatever its sign.
    effect_column : str | Sequence[str] | Mapping[str, str], optional
        The column whose sign says which way an item moved, or `data`=NAME for one file. Not needed
        for a known tool.
    se_column : str | Sequence[str] | Mapping[str, str], optional
        The standard errors of the effects, or of a ratio's logarithm; or `data`=NAME for one file.
    attributes : ValuesByName, optional
        A sample sheet: each list's name, then any columns, for the options that name one.
    categories : ValuesByName, optional
        A table of each list's name and category: its lab, platform or raw data.
    category_column : str, optional
        The column that gives each list's category, in the lists' table or in `attributes`.
    independent : bool, default False
        Count every list or game as evidence of its own, even copies, resamples and one voter's
        games.
    same_data : bool, default False
        The lists are resamples of, or methods on, one data set. Implied by rank's headings, and by
        ones such as boot7.
    aliases : ValuesByName, optional
        A table with a row for each item: the name to use, then its other names. HGNC's and NCBI's
        gene tables work as published.
    exact_names : bool, default False
        Take names as written: keep 'TP53' and 'Tp53' apart, even if no list holds both.
    ignore_case : bool, default False
        Match 'TP53' with 'Tp53', even within a list.
    ignore_version : bool, default False
        Drop every version suffix, as of 'AC012345.1'.
    top : int, optional
        Cut every list at this depth.
    cutoff : float, optional
        Cut every list past this score, such as p = 0.05.
    ties : {"keep", "first", "last", "random"}, default "keep"
        Keep tied items in unknown order, or put the first, last or a random row on top.
    format : str, optional
        The kind of file. Default: detected. One of "delimited", "xlsx", "ods", "markdown", "json",
        "parquet", "preflib", "blt", "trec", "gmt", "maic".
    header : bool, optional
        Whether the first line names the columns. Default: no for one name a line, yes for columns
        of names, detected where there are numbers.
    transpose : bool, default False
        The lists are rows, as in a survey export.
    sep : str, optional
        The separator: one character, 'tab', 'space' or 'none'. Default: detected.
    decimal : {"point", "comma"}, optional
        The decimal mark. Default: detected.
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
    return read(data, InputOptions(**named(locals()), **shared))


@spelt_out(ReportOptions)
def report(
    data: DataSets,
    /,
    *,
    title: str | None = None,
    permutations: int = 999,
    resamples: int = 200,
    background: Data | None = None,
    known: str | None = None,
    **shared: Unpack[ReportKeywords],
) -> Report:
    """What do my lists say? The whole answer on one page.

    Gives one answer to each question, with pictures and methods, in an HTML page that can be sent
    to a colleague. It also saves the shortlist, a table of all the items and the figures. Lists
    with effects give rises, falls and pooled effects. With `outcome` and `ranker`, `data` is raw
    data.

    See `null` for: background

    See `groups` for: known

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    See `rank` for: outcome, ranker, resample, times, fraction, tune, folds, penalty, mixing,
    components, trees, outcome_column, event_column, positive, samples, incomplete

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    title : str, optional
        The heading of the page. Default: 'What the lists say', or the games.
    permutations : int, default 999
        How many shuffles, for the test against chance.
    resamples : int, default 200
        How many resamples of the lists, for the intervals.

    Returns
    -------
    Report
        `html` is the page, `table` has the answers, and `tables["shortlist"]` the shortlist.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c"], "y": ["a", "c", "b"]}
    >>> ranktool.report(lists, title="Two lists").html.startswith("<!DOCTYPE html>")
    True
    """
    return cast("Report", call("report", data, ReportOptions(**named(locals()), **shared)))


@spelt_out(SraOptions)
def sra(
    data: DataSets,
    /,
    *,
    measure: Literal["sd", "mad"] = "sd",
    epsilon: float = 0.0,
    depth: int | None = None,
    fills: int | None = None,
    ends: Literal["top", "both"] = "top",
    **shared: Unpack[SraKeywords],
) -> Result:
    """How far down do the lists agree?

    Sequential rank agreement: at each depth, how far apart the lists rank the items that have
    appeared so far. It is measured in positions, and 0 is perfect agreement.

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    measure : {"sd", "mad"}, default "sd"
        An item's spread: the standard or the median absolute deviation of its ranks.
    epsilon : float, default 0.0
        An item enters once more than this share of the lists have it.
    depth : int, optional
        Stop at this depth. Default: the longest list.
    fills : int, optional
        Random completions of tied or cut-off lists. Default: by the size of the input.
    ends : {"top", "both"}, default "top"
        With both, an item enters once it is within the depth of the top or of the bottom.
    each : bool, default False
        Treat every `data` as a set of lists of its own.
    by : str, optional
        A set of lists for each value of this column, in the lists' table or in `attributes`.
    jobs : int, optional
        Most worker processes; short work starts none. Default: every usable CPU.
    scheduler : object, optional
        Run on this trusted Dask cluster.

    Returns
    -------
    Result
        `table` has the curve at each depth, and `tables["items"]` when each item enters.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.sra(lists).table["sra"].round(2).tolist()
    [0.82, 0.75, 0.75, 0.65]
    """
    return call("sra", data, SraOptions(**named(locals()), **shared))


@spelt_out(NullOptions)
def null(
    data: DataSets,
    /,
    *,
    permutations: int = 999,
    level: float = 0.95,
    measure: Literal["sd", "mad"] = "sd",
    epsilon: float = 0.0,
    depth: int | None = None,
    fills: int | None = None,
    ends: Literal["top", "both"] = "top",
    background: Data | None = None,
    **shared: Unpack[NullKeywords],
) -> Result:
    """How much do the lists agree, and is that more than chance would give?

    Compares two things with those of shuffled lists: the agreement curve, and how often two lists
    hold the same item, which also sees items that top only some of the lists. The verdict comes
    from one test over both and over all depths, so its false-alarm rate holds. With `outcome` and
    `ranker`, `data` is raw data, and the outcome is shuffled and the predictors ranked again.
    Unrelated studies often beat shuffled lists too: `background` tests against real ones.

    See `sra` for: measure, epsilon, depth, fills, ends, each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    See `rank` for: outcome, ranker, resample, times, fraction, tune, folds, penalty, mixing,
    components, trees, outcome_column, event_column, positive, samples, incomplete

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    permutations : int, default 999
        How many shuffles.
    level : float, default 0.95
        The level of the bands and intervals.
    background : Data, optional
        Lists of the same kind about other questions, to test against. Read like `data`.

    Returns
    -------
    Result
        `table` has the curve beside those of chance, and `summary` the p-values.

    Examples
    --------
    >>> import ranktool
    >>> lists = {name: list("abcdefgh") for name in ("x", "y", "z")}
    >>> float(ranktool.null(lists, permutations=99).summary["p_any"])
    0.01
    """
    return call("null", data, NullOptions(**named(locals()), **shared))


@spelt_out(ChangepointOptions)
def changepoint(
    data: DataSets,
    /,
    *,
    rule: Literal["fdr", "jump", "null", "threshold", "hall-schimek"]
    | Sequence[Literal["fdr", "jump", "null", "threshold", "hall-schimek"]] = (),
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
    ends: Literal["top", "both"] = "top",
    **shared: Unpack[NullKeywords],
) -> Result:
    """Where does the agreement end, and which items come before that?

    'fdr' gives the shortlist: the top of the consensus, cut where the false discovery rate is
    reached. The other rules have no error rate. 'jump' finds the steepest rise of the agreement
    curve, 'null' the first depth that is no better than chance, 'threshold' the first that reaches
    a spread you choose, and 'hall-schimek' the end of close agreement between pairs of lists.

    See `null` for: permutations, level

    See `sra` for: measure, epsilon, depth, fills, ends, each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    See `rank` for: outcome, ranker, resample, times, fraction, tune, folds, penalty, mixing,
    components, trees, outcome_column, event_column, positive, samples, incomplete

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    rule : {"fdr", "jump", "null", "threshold", "hall-schimek"} or a sequence, optional
        The rule to apply. Default: fdr, jump and null.
    fdr : float, default 0.1
        The share of the shortlist that may be there by chance. Implies its rule.
    threshold : float, optional
        The spread, in positions, that ends agreement. Implies its rule.
    distance : int, optional
        For hall-schimek: ranks this close agree. Default: from the data.
    window : int, optional
        For hall-schimek: the positions averaged. Default: 10, or fewer.
    resamples : int, default 200
        Resamples of the lists, for the depth's interval.

    Returns
    -------
    Result
        `table` has each rule's depth, and `tables["items"]` the items before it.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": list("abcdefgh"), "y": list("abchgfed"), "z": list("abcfhdge")}
    >>> ranktool.changepoint(lists, rule="threshold", threshold=0.5).table["depth"].tolist()
    [4.0]
    """
    return call("changepoint", data, ChangepointOptions(**named(locals()), **shared))


@spelt_out(OverlapOptions)
def overlap(
    data: DataSets,
    /,
    *,
    depth: int | None = None,
    at_least: int | None = None,
    map: bool = False,
    persistence: float = 0.9,
    **shared: Unpack[SraKeywords],
) -> Result:
    """How many items do the tops of the lists share?

    The overlap at each depth, of all the lists and of two on average, beside what random lists
    would give. In `tables`, also the rank-biased overlap of every pair of lists.

    See `sra` for: depth, each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    at_least : int, optional
        An item is shared when this many lists have it. Default: all.
    map : bool, default False
        Also test each pair's overlap at every pair of depths: up and down, if the scores have
        signs.
    persistence : float, default 0.9
        Rank-biased overlap looks about 1/(1 − this) positions deep.

    Returns
    -------
    Result
        `table` has the overlap at each depth, and `tables["pairs"]` that of each pair of lists.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.overlap(lists).table["shared"].tolist()
    [0.0, 1.0, 3.0, 4.0]
    """
    return call("overlap", data, OverlapOptions(**named(locals()), **shared))


@spelt_out(CompareOptions)
def compare(
    data: DataSets, /, *, unlisted: Literal["mid", "next"] = "mid", **shared: Unpack[SraKeywords]
) -> Result:
    """Which lists are alike, and which one stands apart?

    Correlations and distances for every pair of lists, over the items that both assessed, and how
    many items two cut-off lists share beside chance.

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    unlisted : {"mid", "next"}, default "mid"
        An item below a top k takes the mid-rank of the rest, or k + 1 as in TopKLists.

    Returns
    -------
    Result
        `table` has a row for each pair of lists.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.compare(lists).table["spearman"].round(1).tolist()
    [0.8, 0.8, 0.4]
    """
    return call("compare", data, CompareOptions(**named(locals()), **shared))


@spelt_out(SignalOptions)
def signal(
    data: DataSets,
    /,
    *,
    influence: bool = False,
    method: Literal["ep", "mcmc", "ga", "bradley-terry"] = "ep",
    reference: str | int | None = None,
    equal_noise: bool = False,
    window: int = 2,
    runs: int = 10,
    steps: int | None = None,
    step_size: float = 0.1,
    weight_column: str | None = None,
    weights: ValuesByName | None = None,
    export: Literal["rnk", "trec"] | None = None,
    **shared: Unpack[SignalKeywords],
) -> Result:
    """What is the consensus, and by what margins?

    Estimates the hidden score of each item, of which every list is a noisy ordering. The scores are
    centred and have unit norm; higher is better. Noisy lists get less weight, and near-copies share
    one vote. For rows that each compare two items, it gives ratings and win probabilities.

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    influence : bool, default False
        Also fit without each list in turn, and say what changes.
    method : {"ep", "mcmc", "ga", "bradley-terry"}, default "ep"
        ep takes any input; the thesis's mcmc and ga need a few items, fully ranked; bradley-terry
        is the plain fit to pairs.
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
    weight_column : str, optional
        The column of weights, in the lists' table or in `attributes`.
    weights : ValuesByName, optional
        A table of each list's name and weight.
    export : {"rnk", "trec"}, optional
        Give the consensus as a file for GSEA (rnk) or trec_eval. Higher is better.
    pair_columns : str | Sequence[str], optional
        For pairs: the two columns that name the items. Default: detected.
    winner_column : str, optional
        For pairs: the column that says which won, or the first side's share of the point. Default:
        detected.
    pair_scores : str | Sequence[str], optional
        For pairs: the two sides' scores. The higher wins, unless `best` is low.
    pair_wins : str | Sequence[str], optional
        For pairs: the two columns that say how often each side won.
    order_effect : bool, optional
        For pairs: allow for an advantage of the first side, such as the home team's. Default: where
        it is clear.
    neutral_column : str, optional
        For pairs: the column that marks games with no such advantage. Default: 'neutral'.

    Returns
    -------
    Result
        `table` has each item's signal, and `tables["lists"]` how each list fits it.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.signal(lists).table["item"].tolist()
    ['a', 'b', 'c', 'd']
    """
    return call("signal", data, SignalOptions(**named(locals()), **shared))


@spelt_out(BootstrapOptions)
def bootstrap(
    data: DataSets,
    /,
    *,
    top_k: int | None = None,
    simultaneous: bool = False,
    resamples: int = 200,
    level: float = 0.95,
    show: int = 30,
    method: Literal["ep", "mcmc", "ga", "bradley-terry"] = "ep",
    reference: str | int | None = None,
    equal_noise: bool = False,
    window: int = 2,
    runs: int = 10,
    steps: int | None = None,
    step_size: float = 0.1,
    weight_column: str | None = None,
    weights: ValuesByName | None = None,
    export: Literal["rnk", "trec"] | None = None,
    **shared: Unpack[SignalKeywords],
) -> Result:
    """How sure is the consensus?

    Resamples the lists to give intervals for each item's hidden score and for its rank, and its
    chance of being in the top k.

    See `signal` for: method, reference, equal_noise, window, runs, steps, step_size, weight_column,
    weights, export, pair_columns, winner_column, pair_scores, pair_wins, order_effect,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    top_k : int, optional
        The k of top_k_chance. Default: 10, or a third of the items if fewer.
    simultaneous : bool, default False
        Rank intervals that hold for all items at once, and which items may be in the top k.
    resamples : int, default 200
        How many resamples of the lists.
    level : float, default 0.95
        The level of the intervals.
    show : int, default 30
        Items in the plots and the stability matrix.

    Returns
    -------
    Result
        `table` has each item's signal and rank, with their intervals.

    Examples
    --------
    >>> import ranktool
    >>> lists = ranktool.simulate(items=5, lists=20)
    >>> table = ranktool.bootstrap(lists, resamples=50).table
    >>> bool((table["lower"] < table["upper"]).all())
    True
    """
    return call("bootstrap", data, BootstrapOptions(**named(locals()), **shared))


@spelt_out(ImputeOptions)
def impute(
    data: DataSets,
    /,
    *,
    imputations: int = 50,
    keep_tables: bool = False,
    resamples: int = 200,
    level: float = 0.95,
    show: int = 30,
    method: Literal["ep", "mcmc", "ga", "bradley-terry"] = "ep",
    reference: str | int | None = None,
    equal_noise: bool = False,
    window: int = 2,
    runs: int = 10,
    steps: int | None = None,
    step_size: float = 0.1,
    weight_column: str | None = None,
    weights: ValuesByName | None = None,
    export: Literal["rnk", "trec"] | None = None,
    **shared: Unpack[SraKeywords],
) -> Result:
    """What is the consensus of studies that each cover only some items?

    Fills the gaps many times with the same item's scores from other studies, estimates the hidden
    scores from each completed table, and pools them. This assumes that scores are comparable across
    studies, so the estimate without imputation stands beside it.

    See `bootstrap` for: resamples, level, show

    See `signal` for: method, reference, equal_noise, window, runs, steps, step_size, weight_column,
    weights, export

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    imputations : int, default 50
        How many completed tables.
    keep_tables : bool, default False
        In `tables`, save the completed tables too.

    Returns
    -------
    Result
        `table` has each item's signal, with and without imputation.

    Examples
    --------
    >>> import ranktool
    >>> trials = {"x": {"a": 9, "b": 5}, "y": {"b": 6, "c": 2}, "z": {"a": 8, "c": 1}}
    >>> ranktool.impute(trials, best="high", imputations=5, resamples=20).table["item"].tolist()
    ['a', 'b', 'c']
    """
    return call("impute", data, ImputeOptions(**named(locals()), **shared))


@spelt_out(AggregateOptions)
def aggregate(
    data: DataSets,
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
        "ensemble",
    ] = "ensemble",
    distance: Literal["kendall", "footrule"] = "kendall",
    exact: bool = False,
    top_cutoff: bool = False,
    rrf_k: float = 60.0,
    min_lists: int | None = None,
    background: Data | None = None,
    unlisted: Literal["mid", "next"] = "mid",
    weight_column: str | None = None,
    weights: ValuesByName | None = None,
    export: Literal["rnk", "trec"] | None = None,
    **shared: Unpack[SignalKeywords],
) -> Result:
    """What is the consensus by a standard method?

    The default, ensemble, is the mean of signal, rrf and geometric. The others are Borda's averages
    of the ranks (mean, median, geometric, l2), Markov chains (mc1 to mc3), the order closest to the
    lists (cemc, footrule), tests for items that rank high more often than chance (rra, stuart,
    rank-product), or sums over the lists that hold an item (rrf, and maic, which learns each list's
    weight). The tests count copies and `categories` once. With `background`, each item is also
    tested against its usual standing.

    See `null` for: background

    See `compare` for: unlisted

    See `signal` for: weight_column, weights, export, pair_columns, winner_column, pair_scores,
    pair_wins, order_effect, neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    method : str, default "ensemble"
        How to combine the lists. One of "mean", "median", "geometric", "l2", "mc1", "mc2", "mc3",
        "cemc", "footrule", "rra", "stuart", "rank-product", "rrf", "maic", "ensemble".
    distance : {"kendall", "footrule"}, default "kendall"
        For cemc: what to minimise.
    exact : bool, default False
        For rra: the exact p-value, in place of its upper bound.
    top_cutoff : bool, default False
        For rra: allow for how deep each list shows its ranks.
    rrf_k : float, default 60.0
        For rrf: the k in 1/(k + rank). Less favours the top.
    min_lists : int, optional
        Leave out the items that fewer lists ranked. No score changes.

    Returns
    -------
    Result
        `table` has each item's rank and score, and how many lists ranked it.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.aggregate(lists, method="median").table["score"].tolist()
    [1.0, 2.0, 3.0, 4.0]
    """
    return call("aggregate", data, AggregateOptions(**named(locals()), **shared))


@spelt_out(ContrastOptions)
def contrast(
    data: DataSets,
    /,
    *,
    test: Literal["wilcoxon", "sign", "nemenyi"] | None = None,
    level: float = 0.95,
    show: int = 30,
    **shared: Unpack[SignalKeywords],
) -> Result:
    """Which items do the lists tell apart?

    Tests whether the items differ at all (Friedman, or Skillings–Mack where cells are missing),
    then each pair with a correction for their number, and draws a critical-difference diagram. To
    compare methods over benchmarks, the methods are the items and each data set is a list.

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    test : {"wilcoxon", "sign", "nemenyi"}, optional
        The test of a pair. Default: wilcoxon where there are scores on one scale, else sign.
    level : float, default 0.95
        The chance that no pair is wrongly said to differ.
    show : int, default 30
        Contrast this many items, by mean rank.

    Returns
    -------
    Result
        `table` has each pair's test, `tables["items"]` the mean ranks, and `summary` Friedman's
        test.

    Examples
    --------
    >>> import ranktool
    >>> lists = {f"judge{number}": ["a", "b", "c"] for number in range(8)}
    >>> ranktool.contrast(lists).summary["pairs_differing"]
    3
    """
    return call("contrast", data, ContrastOptions(**named(locals()), **shared))


@spelt_out(GroupsOptions)
def groups(
    data: DataSets,
    /,
    *,
    groups: int | None = None,
    permutations: int = 999,
    known: str | None = None,
    **shared: Unpack[SignalKeywords],
) -> Result:
    """Do the lists fall into camps?

    Looks for groups of lists that each have a consensus of their own, and for the items that divide
    them. The answer is one group unless there is strong evidence for more. With `known`, the groups
    are given, and it tests whether they rank differently, and on which items.

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.
    groups : int, optional
        How many groups. Default: as many as the evidence supports.
    permutations : int, default 999
        With `known`: how many shuffles of the groups.
    known : str, optional
        Compare the groups that this column gives, in the lists' table or in `attributes`.

    Returns
    -------
    Result
        `table` has each list's group, and `tables["signal"]` each group's consensus.

    Examples
    --------
    >>> import ranktool
    >>> orders = ["abcdefgh"] * 5 + ["hfdbgeca"] * 4
    >>> lists = {f"judge{number}": list(order) for number, order in enumerate(orders)}
    >>> ranktool.groups(lists).summary["sizes"]
    [5, 4]
    """
    return call("groups", data, GroupsOptions(**named(locals()), **shared))


@spelt_out(RankOptions)
def rank(
    data: Data,
    /,
    *,
    choose: str | Mapping[str, Any] | None = None,
    predict: Data | None = None,
    predict_outcome: ValuesByName | None = None,
    **shared: Unpack[RankKeywords],
) -> Result:
    """Rank the predictors in raw data, by several models or on many resamples.

    The table of ranks can be piped into any other command. A predictor with a coefficient of zero,
    or a score under `cutoff`, shares the last rank.

    See `read_rankings` for: top, cutoff, ties, format, header, transpose, sep, decimal, encoding,
    sheet, seed, max_cells, max_lists, max_bytes, max_line

    See `sra` for: jobs, scheduler

    Parameters
    ----------
    data : Data
        A table of predictors and samples, or its path.
    outcome : ValuesByName, optional
        A table of each sample's name and outcome.
    ranker : Ranker | Sequence[Ranker], optional
        How to rank the predictors. Default: welch for classes, cox for times, else correlation. One
        of "welch", "correlation", "logistic", "cox", "mic", "lasso", "ridge", "elastic-net",
        "random-forest", "pls-da".
    resample : {"bootstrap", "subsample"}, optional
        Make a list from each of many resamples, drawn within the classes. Where one ranker must
        give several lists, the default is 20 by bootstrap.
    times : int, default 100
        How many resamples.
    fraction : float, default 0.9
        The share of the samples in a subsample.
    tune : {"deviance", "accuracy", "auc"}, default "deviance"
        What cross-validation optimises.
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
        The outcome's column: in `outcome`, or else in the data.
    event_column : str, optional
        The outcome is a time, and this column says whether the event happened.
    positive : str | int, optional
        The class whose risk is predicted, or how the event is written. Default: the later in order.
    samples : {"rows", "columns"}, optional
        Where the samples are. Default: where the outcome's names are.
    incomplete : {"error", "mean", "drop"}, default "error"
        A predictor with missing values is refused, filled with its mean, or dropped.
    choose : str | Mapping[str, Any], optional
        Choose mixing, penalty or components: of the values that predict about best, the one whose
        resamples agree most. In Python, also a grid for your own estimator.
    predict : Data, optional
        Rank this file's subjects by predicted risk.
    predict_outcome : ValuesByName, optional
        Their true outcomes, for each model's AUC.

    Returns
    -------
    Result
        `table` has a column of ranks for each list. The result can be passed on as data.

    Examples
    --------
    >>> import ranktool
    >>> import pandas as pd
    >>> data = pd.DataFrame({"noise": [1, 3, 2, 2, 1, 3], "marker": [1, 2, 1, 8, 9, 7]})
    >>> outcome = pd.Series([0, 0, 0, 1, 1, 1])
    >>> ranktool.rank(data, outcome=outcome).table.set_index("item")["welch"].to_dict()["marker"]
    1
    """
    return call("rank", data, RankOptions(**named(locals()), **shared))


def simulate(
    *,
    items: int = 10,
    lists: int = 10,
    noise: float | None = None,
    poor: float = 0.0,
    signal: Literal["normal", "exponential", "sparse"] = "normal",
    noise_shape: Literal["normal", "gumbel", "heavy"] = "normal",
    top: int | None = None,
    background_lists: int = 0,
    usual: float = 0.2,
    seed: int = 0,
    max_cells: int = 200_000_000,
    max_lists: int = 1_000_000,
    max_bytes: int = 4_000_000_000,
    max_line: int = 64_000_000,
) -> Result:
    """Make lists with a known truth, to plan a study.

    Each list orders a hidden signal of unit norm plus noise. In `tables`, the signal is saved too.

    See `read_rankings` for: seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    items : int, default 10
        How many items.
    lists : int, default 10
        How many lists.
    noise : float, optional
        The SD of the noise. Default: 0.4/√items.
    poor : float, default 0.0
        Lists in random order: a count, or a share below 1.
    signal : {"normal", "exponential", "sparse"}, default "normal"
        The shape of the signal; sparse is exponential for 5% of the items, else 0.
    noise_shape : {"normal", "gumbel", "heavy"}, default "normal"
        The shape of the noise; heavy is Student's t with 3 degrees of freedom.
    top : int, optional
        Rank only this many, and tie the rest below.
    background_lists : int, default 0
        Also make so many lists about other questions, saved as a background.
    usual : float, default 0.2
        The share of the items whose signal is the same for every question.

    Returns
    -------
    Result
        `table` has the lists, and `tables["truth"]` the signal. It can be passed on as data.

    Examples
    --------
    >>> import ranktool
    >>> ranktool.simulate(items=5, lists=2).table.columns.tolist()
    ['item', 'list1', 'list2']
    """
    return call("simulate", None, SimulateOptions(**named(locals())))


@spelt_out(InspectOptions)
def inspect(data: DataSets, /, **shared: Unpack[SignalKeywords]) -> Result:
    """How are my files read, and does anything look wrong?

    One row for each list: where it came from, which end is its top, its ties and gaps, its first
    items, and what it shares with the other lists. Other readings that were weighed are named, with
    the reason why each lost.

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    Parameters
    ----------
    data : DataSets
        The lists: paths, tables, mappings or `Rankings`, as for `read_rankings`.

    Returns
    -------
    Result
        `table` has a row for each list.

    Examples
    --------
    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c"], "y": ["b", "a"]}
    >>> ranktool.inspect(lists, total=10).table["ranked"].tolist()
    [3, 2]
    """
    return call("inspect", data, InspectOptions(**named(locals()), **shared))


def diff(old: FilePath, new: FilePath, /, *, top: int = 20, seed: int = 0) -> Result:
    """What changed between two saved results?

    OLD and NEW are folders that `out` wrote, or their manifests. It says which inputs, options and
    verdicts differ, and which items entered, left or moved by more than their uncertainty. The exit
    code is 1 if a verdict or an item changed; with `quiet`, nothing else is said.

    See `read_rankings` for: seed

    Parameters
    ----------
    old, new : str or path
        Folders that the command line saved, or their manifests.
    top : int, default 20
        Watch this many leading items, where the result selects none.

    Returns
    -------
    Result
        `table` has the items that changed, and `summary["changed"]` the verdict.

    Examples
    --------
    >>> import ranktool
    >>> import subprocess, sys, tempfile
    >>> with tempfile.TemporaryDirectory() as results:
    ...     command = ["ranktool", "simulate", "--plot-format", "none", "--out", results, "-q"]
    ...     _ = subprocess.run([sys.executable, "-m", *command], check=True)
    ...     ranktool.diff(results, results).summary["changed"]
    False
    """
    return call("diff", (old, new), DiffOptions(**named(locals())))
