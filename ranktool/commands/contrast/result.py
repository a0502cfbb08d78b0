"""What `contrast` returns."""

from string import ascii_lowercase
from typing import Any

import numpy as np

from ranktool.answers.differences import Differences
from ranktool.commands.contrast.options import ContrastOptions
from ranktool.engine.contrast.cliques import cliques
from ranktool.engine.contrast.pairwise import PairTests
from ranktool.rankings import Mask, Names
from ranktool.result import Result, Table


class ContrastResult(Result):
    answer: Differences
    pairs: PairTests
    differ: Mask  # items × items
    method: str  # the test of the pairs and its correction, in words


def told_apart(
    names: Names, pairs: PairTests, options: ContrastOptions
) -> tuple[Mask, Table, dict[str, Any]]:
    """Which items differ: as items × items, as the main table, and for the summary."""
    differs = pairs.p_adjusted <= round(1 - options.level, 15)
    differ = np.zeros((len(names), len(names)), bool)
    differ[pairs.a, pairs.b] = differ[pairs.b, pairs.a] = differs
    better = names[np.where(pairs.lead > 0, pairs.a, pairs.b)]
    better[~differs] = None
    table = {
        "item_a": names[pairs.a],
        "item_b": names[pairs.b],
        "wins": pairs.wins,
        "ties": pairs.ties,
        "losses": pairs.losses,
        "p_value": pairs.p_value,
        "p_adjusted": pairs.p_adjusted,
        "better": better,
    }
    summary: dict[str, Any] = {
        "level": options.level,
        "items_contrasted": len(names),
        "pairs": len(differs),
        "pairs_differing": int(differs.sum()),
        "best": names[0],
    }
    if options.reference is None:
        summary["not_told_from_best"] = names[1:][~differ[0, 1:]].tolist()
    else:
        is_rival = ~differ[names == options.reference][0] & (names != options.reference)
        summary["reference"] = options.reference
        summary["not_told_from_reference"] = names[is_rival].tolist()
    return differ, table, summary


def letters(differ: Mask, options: ContrastOptions) -> Names:
    """For each item, such as "a,b". Two items share a letter exactly when they do not differ."""
    if options.reference is not None:  # most pairs were not tested
        return np.full(len(differ), None)
    own_letters: list[list[str]] = [[] for _ in differ]
    for number, members in enumerate(cliques(differ)):
        lap, place = divmod(number, len(ascii_lowercase))
        for item in members:
            own_letters[item].append(f"{ascii_lowercase[place]}{lap + 1 if lap else ''}")
    return np.array([",".join(own) for own in own_letters], object)
