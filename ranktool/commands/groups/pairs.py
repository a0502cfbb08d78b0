"""Known groups on comparisons of two items: do groups of games give other ratings?"""

from dataclasses import replace

import numpy as np

from ranktool.commands.groups.known import KnownResult, check_two_groups, known_result
from ranktool.commands.groups.options import GroupsOptions
from ranktool.commands.shared.pairs.fitting import fitted
from ranktool.commands.shared.pairs.ratings import refusal, shape_note, whole
from ranktool.engine.ratings.known import compare_games
from ranktool.messages.wording import counted
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator


def run(given: Pairs, options: GroupsOptions, replicator: Replicator) -> KnownResult:
    if "known" not in given.labels:
        raise refusal("groups")
    rows = given.parted("known")
    check_two_groups(np.array([name for name in rows if name], object))
    pairs = given.take(np.sort(np.concatenate([own for name, own in rows.items() if name])))
    codes, names = pairs.labels["known"]
    games = whole(np.bincount(codes, pairs.games))
    overall = fitted(pairs, options)
    found = compare_games(overall.fit, options.permutations, replicator)
    warnings = overall.warnings
    if "" in rows:
        warnings = [
            f"Left out {counted(given.games[rows['']].sum(), 'game')} with no group.",
            *warnings,
        ]
    columns = {"group": np.array(names, object), "games": games}
    sizes = dict(zip(names, games.tolist(), strict=True))
    result = known_result(columns, pairs.items, sizes, found, "game")
    return replace(result, notes=(shape_note(pairs),), warnings=tuple(warnings))
