"""The public functions, one for each command."""

from typing import TYPE_CHECKING, Any, cast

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
from ranktool.commands.shared.calling import Data, DataSets, FilePath, KeywordsOf, call, read
from ranktool.commands.signal.options import SignalOptions
from ranktool.commands.simulate.options import SimulateOptions
from ranktool.commands.sra.options import SraOptions
from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.result import Result

if TYPE_CHECKING:  # it loads every analysis
    from ranktool.commands.report.finish import Report


@KeywordsOf(InputOptions)
def read_rankings(data: Data, /, **options: Any) -> Rankings:
    """Read files or a DataFrame once, for several analyses.

    The data are one or more paths, a table of pandas, polars or pyarrow, a mapping of ordered lists
    or of scores by name, an array of items × lists, or `Rankings`. An item without a score counts
    as not assessed, unless `missing` says otherwise.

    >>> import ranktool
    >>> ranktool.read_rankings({"x": ["a", "b", "c"], "y": ["b", "a"]}, total=100)
    <Rankings: 2 lists of 100 items>
    """
    return read(data, InputOptions(**options))


@KeywordsOf(ReportOptions)
def report(data: DataSets, /, **options: Any) -> "Report":
    """What do my lists say? The whole answer on one page.

    `html` is the page, `table` has the answers, and `tables["shortlist"]` the shortlist.

    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c"], "y": ["a", "c", "b"]}
    >>> ranktool.report(lists, title="Two lists").html.startswith("<!DOCTYPE html>")
    True
    """
    return cast("Report", call("report", data, ReportOptions(**options)))


@KeywordsOf(SraOptions)
def sra(data: DataSets, /, **options: Any) -> Result:
    """How far down do the lists agree?

    `table` has the curve at each depth, and `tables["items"]` when each item enters.

    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.sra(lists).table["sra"].round(2).tolist()
    [0.82, 0.75, 0.75, 0.65]
    """
    return call("sra", data, SraOptions(**options))


@KeywordsOf(NullOptions)
def null(data: DataSets, /, **options: Any) -> Result:
    """How much do the lists agree, and is that more than chance would give?

    `table` has the curve beside those of chance, and `summary` the p-values.

    >>> import ranktool
    >>> lists = {name: list("abcdefgh") for name in ("x", "y", "z")}
    >>> float(ranktool.null(lists, permutations=99).summary["p_any"])
    0.01
    """
    return call("null", data, NullOptions(**options))


@KeywordsOf(ChangepointOptions)
def changepoint(data: DataSets, /, **options: Any) -> Result:
    """Where does the agreement end, and which items come before that?

    `table` has each rule's depth, and `tables["items"]` the items before it.

    >>> import ranktool
    >>> lists = {"x": list("abcdefgh"), "y": list("abchgfed"), "z": list("abcfhdge")}
    >>> ranktool.changepoint(lists, rule="threshold", threshold=0.5).table["depth"].tolist()
    [4.0]
    """
    return call("changepoint", data, ChangepointOptions(**options))


@KeywordsOf(OverlapOptions)
def overlap(data: DataSets, /, **options: Any) -> Result:
    """How many items do the tops of the lists share?

    `table` has the overlap at each depth, and `tables["pairs"]` that of each pair of lists.

    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.overlap(lists).table["shared"].tolist()
    [0.0, 1.0, 3.0, 4.0]
    """
    return call("overlap", data, OverlapOptions(**options))


@KeywordsOf(CompareOptions)
def compare(data: DataSets, /, **options: Any) -> Result:
    """Which lists are alike, and which one stands apart?

    `table` has a row for each pair of lists.

    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.compare(lists).table["spearman"].round(1).tolist()
    [0.8, 0.8, 0.4]
    """
    return call("compare", data, CompareOptions(**options))


@KeywordsOf(SignalOptions)
def signal(data: DataSets, /, **options: Any) -> Result:
    """What is the consensus, and by what margins?

    `table` has each item's signal, and `tables["lists"]` how each list fits it.

    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.signal(lists).table["item"].tolist()
    ['a', 'b', 'c', 'd']
    """
    return call("signal", data, SignalOptions(**options))


@KeywordsOf(BootstrapOptions)
def bootstrap(data: DataSets, /, **options: Any) -> Result:
    """How sure is the consensus?

    `table` has each item's signal and rank, with their intervals.

    >>> import ranktool
    >>> lists = ranktool.simulate(items=5, lists=20)
    >>> table = ranktool.bootstrap(lists, resamples=50).table
    >>> bool((table["lower"] < table["upper"]).all())
    True
    """
    return call("bootstrap", data, BootstrapOptions(**options))


@KeywordsOf(ImputeOptions)
def impute(data: DataSets, /, **options: Any) -> Result:
    """What is the consensus of studies that each cover only some items?

    `table` has each item's signal, with and without imputation.

    >>> import ranktool
    >>> trials = {"x": {"a": 9, "b": 5}, "y": {"b": 6, "c": 2}, "z": {"a": 8, "c": 1}}
    >>> ranktool.impute(trials, best="high", imputations=5, resamples=20).table["item"].tolist()
    ['a', 'b', 'c']
    """
    return call("impute", data, ImputeOptions(**options))


@KeywordsOf(AggregateOptions)
def aggregate(data: DataSets, /, **options: Any) -> Result:
    """What is the consensus by a standard method?

    `table` has each item's rank and score, and how many lists ranked it.

    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
    >>> ranktool.aggregate(lists, method="median").table["score"].tolist()
    [1.0, 2.0, 3.0, 4.0]
    """
    return call("aggregate", data, AggregateOptions(**options))


@KeywordsOf(ContrastOptions)
def contrast(data: DataSets, /, **options: Any) -> Result:
    """Which items do the lists tell apart?

    `table` has each pair's test, `tables["items"]` the mean ranks, and `summary` Friedman's test.

    >>> import ranktool
    >>> lists = {f"judge{number}": ["a", "b", "c"] for number in range(8)}
    >>> ranktool.contrast(lists).summary["pairs_differing"]
    3
    """
    return call("contrast", data, ContrastOptions(**options))


@KeywordsOf(GroupsOptions)
def groups(data: DataSets, /, **options: Any) -> Result:
    """Do the lists fall into camps?

    `table` has each list's group, and `tables["signal"]` each group's consensus.

    >>> import ranktool
    >>> orders = ["abcdefgh"] * 5 + ["hfdbgeca"] * 4
    >>> lists = {f"judge{number}": list(order) for number, order in enumerate(orders)}
    >>> ranktool.groups(lists).summary["sizes"]
    [5, 4]
    """
    return call("groups", data, GroupsOptions(**options))


@KeywordsOf(RankOptions)
def rank(data: Data, /, **options: Any) -> Result:
    """Rank the predictors in raw data, by several models or on many resamples.

    `table` has a column of ranks for each list. The result can be passed on as data.

    >>> import ranktool
    >>> import pandas as pd
    >>> data = pd.DataFrame({"noise": [1, 3, 2, 2, 1, 3], "marker": [1, 2, 1, 8, 9, 7]})
    >>> outcome = pd.Series([0, 0, 0, 1, 1, 1])
    >>> ranktool.rank(data, outcome=outcome).table.set_index("item")["welch"].to_dict()["marker"]
    1
    """
    return call("rank", data, RankOptions(**options))


@KeywordsOf(SimulateOptions)
def simulate(**options: Any) -> Result:
    """Make lists with a known truth, to plan a study.

    `table` has the lists, and `tables["truth"]` the signal. It can be passed on as data.

    >>> import ranktool
    >>> ranktool.simulate(items=5, lists=2).table.columns.tolist()
    ['item', 'list1', 'list2']
    """
    return call("simulate", None, SimulateOptions(**options))


@KeywordsOf(InspectOptions)
def inspect(data: DataSets, /, **options: Any) -> Result:
    """How are my files read, and does anything look wrong?

    `table` has a row for each list.

    >>> import ranktool
    >>> lists = {"x": ["a", "b", "c"], "y": ["b", "a"]}
    >>> ranktool.inspect(lists, total=10).table["ranked"].tolist()
    [3, 2]
    """
    return call("inspect", data, InspectOptions(**options))


@KeywordsOf(DiffOptions)
def diff(old: FilePath, new: FilePath, /, **options: Any) -> Result:
    """What changed between two saved results?

    `table` has the items that changed, and `summary["changed"]` the verdict.

    >>> import ranktool
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as results:
    ...     _ = ranktool.simulate().save(results, plot_format="none")
    ...     ranktool.diff(results, results).summary["changed"]
    False
    """
    return call("diff", (old, new), DiffOptions(**options))
