"""The public functions, one for each command.

Written by `make generate` from the declared options. Edit those, and not this.
`docstrings.py` adds the parameters, results and examples when a function is first used.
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
    covariate: str | Sequence[str]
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

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect, covariate,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line

    See `rank` for: outcome, ranker, resample, times, fraction, tune, folds, penalty, mixing,
    components, trees, outcome_column, event_column, positive, samples, incomplete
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
    """
    return call("overlap", data, OverlapOptions(**named(locals()), **shared))


@spelt_out(CompareOptions)
def compare(
    data: DataSets,
    /,
    *,
    fewest: bool = False,
    unlisted: Literal["mid", "next"] = "mid",
    **shared: Unpack[SraKeywords],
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
    weights, export, pair_columns, winner_column, pair_scores, pair_wins, order_effect, covariate,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line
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
    pair_wins, order_effect, covariate, neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line
    """
    return call("aggregate", data, AggregateOptions(**named(locals()), **shared))


@spelt_out(ContrastOptions)
def contrast(
    data: DataSets,
    /,
    *,
    test: Literal["wilcoxon", "sign", "nemenyi", "wald"] | None = None,
    level: float = 0.95,
    show: int = 30,
    reference: str | None = None,
    **shared: Unpack[SignalKeywords],
) -> Result:
    """Which items do the lists tell apart?

    Tests whether the items differ at all (Friedman, or Skillings–Mack where cells are missing),
    then each pair with a correction for their number, and draws a critical-difference diagram. To
    compare methods over benchmarks, the methods are the items and each data set is a list.

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect, covariate,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line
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

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect, covariate,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line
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
    """
    return call("simulate", None, SimulateOptions(**named(locals())))


@spelt_out(InspectOptions)
def inspect(data: DataSets, /, **shared: Unpack[SignalKeywords]) -> Result:
    """How are my files read, and does anything look wrong?

    One row for each list: where it came from, which end is its top, its ties and gaps, its first
    items, and what it shares with the other lists. Other readings that were weighed are named, with
    the reason why each lost.

    See `signal` for: pair_columns, winner_column, pair_scores, pair_wins, order_effect, covariate,
    neutral_column

    See `sra` for: each, by, jobs, scheduler

    See `read_rankings` for: best, missing, total, reverse, duplicates, layout, tool, item_column,
    score_column, list_column, columns, ignore_columns, count_column, query, direction,
    effect_column, se_column, attributes, categories, category_column, independent, same_data,
    aliases, exact_names, ignore_case, ignore_version, top, cutoff, ties, format, header, transpose,
    sep, decimal, encoding, sheet, seed, max_cells, max_lists, max_bytes, max_line
    """
    return call("inspect", data, InspectOptions(**named(locals()), **shared))


def diff(old: FilePath, new: FilePath, /, *, top: int = 20, seed: int = 0) -> Result:
    """What changed between two saved results?

    OLD and NEW are folders that `out` wrote, or their manifests. It says which inputs, options and
    verdicts differ, and which items entered, left or moved by more than their uncertainty. The exit
    code is 1 if a verdict or an item changed; with `quiet`, nothing else is said.

    See `read_rankings` for: seed
    """
    return call("diff", (old, new), DiffOptions(**named(locals())))
