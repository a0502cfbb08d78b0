"""The consensus that the shortlist cuts, and each item's p-value."""

import numpy as np

from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.null.lists import Lists
from ranktool.engine.canonical import canonical_order
from ranktool.engine.shortlist.by_outcome import p_values_by_outcome
from ranktool.engine.shortlist.cut import Evidence
from ranktool.engine.shortlist.p_values import p_values
from ranktool.engine.signal.model import fit
from ranktool.rankings import Indices
from ranktool.replicates import Replicator
from ranktool.result import best_first


def evidence_of(
    lists: Lists, options: ChangepointOptions, replicator: Replicator
) -> tuple[Indices, Evidence]:
    """The rows in the order of `signal`, and their evidence."""
    given, voting = lists.given, lists.rankings
    rows, columns = canonical_order(given)
    signal = fit(given.take(items=rows, lists=columns)).posterior.signal[np.argsort(rows)]
    if lists.plan and lists.scores is not None:
        p = p_values_by_outcome(lists.plan, lists.scores, replicator, options.shuffles_of(given))[
            None
        ]
    else:
        columns = columns if voting is given else canonical_order(voting)[1]
        both = p_values(voting.take(lists=columns), replicator.generator("turned lists"))
        p = both if options.ends == "both" else both[:1]
    order = best_first(given.items, -signal)
    return order, Evidence(signal[order], p[:, order], given.total, options.depth)
