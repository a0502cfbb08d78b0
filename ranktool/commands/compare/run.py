from dataclasses import dataclass

from ranktool.commands.compare.findings import overview
from ranktool.commands.compare.options import CompareOptions
from ranktool.commands.compare.pair_table import MOST_LISTS, pair_table
from ranktool.engine.compare import MEASURES, compare
from ranktool.errors import InputError
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result
from ranktool.spelling import as_typed

_MOST_CELLS = 5e9  # pairs × items: half an hour
_ON_SCORES = "pearson and euclidean use the scores, for two lists that score every item compared."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CompareResult(Result):
    may_be_empty = tuple(name for name in MEASURES if name != "items")

    lists: tuple[str, ...]
    spearman: Floats


def run(data: Data, options: CompareOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return analyse(inputs.rankings(data, options, absent="unknown"), options)


def analyse(rankings: Rankings, options: CompareOptions) -> CompareResult:
    lists = len(rankings.lists)
    if lists > MOST_LISTS or lists**2 / 2 * len(rankings.items) > _MOST_CELLS:
        raise InputError(
            f"Every pair of {lists:,} lists is too many. Choose some with {as_typed('columns')}."
        )
    matrices = compare(rankings, unlisted_next=options.unlisted == "next")
    summary, finding = overview(rankings.lists, matrices["spearman"])
    return CompareResult(
        columns=pair_table(rankings.lists, matrices),
        summary=summary,
        finding=finding,
        notes=() if rankings.scores is None else (_ON_SCORES,),
        lists=rankings.lists,
        spearman=matrices["spearman"],
    )
