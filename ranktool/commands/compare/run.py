"""Every pair of lists, and the fewest lists that would do."""

import numpy as np

from ranktool.answers.fewest_lists import FewestLists
from ranktool.commands.compare.findings import FEWEST_SHARED, finding, summary_of, telling_pairs
from ranktool.commands.compare.options import CompareOptions
from ranktool.commands.shared.bottom_ties import cut_above_bottom_ties
from ranktool.engine.canonical import canonical
from ranktool.engine.compare import MEASURES, compare
from ranktool.engine.distinct import first_copies
from ranktool.engine.fewest import FEWEST_ITEMS, fewest_lists
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, lines
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import MOST_PAIRED, Result, Table, pair_table

_MOST_CELLS = 5e9  # pairs × the items that a list names: about ten minutes
_ON_SCORES = "pearson and euclidean use the scores, for two lists that score every item compared."


class CompareResult(Result):
    # Where two lists have under two items in common, or one of them is all ties or has no cut.
    may_be_empty = tuple(name for name in MEASURES if name != "items")

    lists: tuple[str, ...]
    likeness: Floats  # lists × lists, by the summary's measure
    fewest: FewestLists | None


def run(data: Data, options: CompareOptions, inputs: Inputs, replicator: Replicator) -> Result:
    given = inputs.rankings(data, options)
    rankings = cut_above_bottom_ties(given, inputs)
    lists = len(rankings.lists)
    stands_for = first_copies(rankings, by_scores=True) if lists > MOST_PAIRED else np.arange(lists)
    kept, copies = np.unique(stands_for, return_counts=True)
    cells = len(kept) / 2 * rankings.listed[kept].sum()
    if not 2 <= len(kept) <= MOST_PAIRED or cells > _MOST_CELLS:
        raise InputError(
            f"{lists:,} lists have too many pairs to compare. Choose some with {as_typed('columns')}."
        )
    notes, others = [] if rankings.scores is None else [_ON_SCORES], dict[str, Table]()
    if len(kept) < lists:
        notes.append(
            f"Only {len(kept):,} of the {lists:,} lists differ. The table has the first of each "
            "kind, and the summary counts them all."
        )
        names = np.array(rankings.lists, object)
        others["copies"] = {"list": names, "same_as": names[stands_for]}
        rankings = rankings.take(lists=kept)
    matrices = compare(rankings, unlisted_next=options.unlisted == "next", replicates=replicator)
    telling = telling_pairs(matrices, rankings.total)
    summary = summary_of(rankings, telling, copies)
    if left_out := np.triu(np.isnan(telling["items"]), 1).sum():
        notes.append(
            f"The finding and the plot leave out {counted(left_out, 'pair')} of lists with fewer "
            f"than {min(FEWEST_SHARED, rankings.total)} items in common."
        )
    fewest, said = None, finding(summary, lists, rankings.total)
    if options.fewest:
        others["fewest"] = _fewest_table(given, replicator)
        fewest = FewestLists.of(others["fewest"], lists)
        summary, said = summary | fewest.summary, lines(fewest.sentence, said)
    return CompareResult(
        columns=pair_table(rankings.lists, matrices),
        summary=summary,
        finding=said,
        notes=tuple(notes),
        lists=rankings.lists,
        likeness=telling[summary["measure"]],
        others=others,
        fewest=fewest,
    )


def _fewest_table(rankings: Rankings, replicator: Replicator) -> Table:
    from ranktool.engine.signal.model import fit  # slow to load

    if len(rankings.items) < FEWEST_ITEMS:
        raise InputError(
            f"{as_typed(fewest=True)} needs {FEWEST_ITEMS} items, since half of them choose the lists "
            f"and the others judge that choice. There are {len(rankings.items)}."
        )
    ordered = canonical(rankings)
    found = fewest_lists(ordered, fit(ordered).posterior.signal, replicator.generator("halves"))
    names = np.array(ordered.lists, object)[found.lists]
    return {"list": names, "agreement": found.agreement, "held_out": found.held_out}
