"""The table of the fewest lists that would do."""

import numpy as np

from ranktool.engine.canonical import canonical
from ranktool.engine.fewest import FEWEST_ITEMS, fewest_lists
from ranktool.engine.signal.model import fit
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator
from ranktool.result import Table


def fewest_table(rankings: Rankings, replicator: Replicator) -> Table:
    if len(rankings.items) < FEWEST_ITEMS:
        raise InputError(
            f"{as_typed(fewest=True)} needs {FEWEST_ITEMS} items, since half of them choose the lists "
            f"and the others judge that choice. There are {len(rankings.items)}."
        )
    ordered = canonical(rankings)
    found = fewest_lists(ordered, fit(ordered).posterior.signal, replicator.generator("halves"))
    names = np.array(ordered.lists, object)[found.lists]
    return {"list": names, "agreement": found.agreement, "held_out": found.held_out}
