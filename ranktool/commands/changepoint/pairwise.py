"""The refusals, tables and summary of the Hall–Schimek rule."""

import numpy as np

from ranktool.engine.agreement.hall_schimek import HallSchimek, default_window
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.rankings import Rankings
from ranktool.result import Table

_MOST_LISTS = 300  # 90,000 ordered pairs, each scanned in Python


def check_pairwise(rankings: Rankings, window: int | None) -> None:
    shortest, instead = int(rankings.listed.min()), as_typed(rule="jump")
    window = window or default_window(shortest)
    if len(rankings.lists) > _MOST_LISTS:
        raise InputError(
            f"hall-schimek compares every pair of lists, and takes at most {_MOST_LISTS} lists. "
            f"Use {instead}, or choose lists with {as_typed('columns')}."
        )
    if window >= shortest:
        raise InputError(
            f"hall-schimek needs lists longer than its window of {window}, but the shortest has "
            f"{shortest}. Lower {as_typed('window')} (at least 2), or use {instead}."
        )


def pairwise_summary(estimate: HallSchimek) -> dict[str, object]:
    known = estimate.lengths[~np.isnan(estimate.lengths)]
    return {"k": estimate.longest(), "median_k": np.median(known) if len(known) else None}


def pairwise_tables(estimate: HallSchimek, rankings: Rankings) -> dict[str, Table]:
    a, b = np.nonzero(~np.eye(len(estimate.lengths), dtype=bool))
    names, k = np.array(rankings.lists, object), estimate.lengths[a, b]
    status = np.select(
        [np.isnan(k), k == rankings.listed[a]], ["no estimate", "agrees throughout"], ""
    )
    return {
        "pairs": {"list_a": names[a], "list_b": names[b], "k": k, "status": status.astype(object)},
        "distances": {
            "distance": np.arange(len(estimate.disagreements)),
            "disagreements": estimate.disagreements,
        },
    }
