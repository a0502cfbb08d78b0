"""A consensus as GSEA's ranked list, or as a TREC run."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from ranktool.commands.catalogue import Command
from ranktool.commands.shared.sets.result import SetsResult, suffixes
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.options.analysis import ExportOptions
from ranktool.rankings import Floats, Mask, Names, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first

_BREAKS_A_FIELD = {"rnk": re.compile(r'[\t\r\n]|^[#"]'), "trec": re.compile(r"\s")}
_NEAREST_TO_ZERO = 1e-9  # of the largest score
_FEWEST_MOVES = 100  # from which a list with only weak falls, or rises, must have been cut off
_SIGNS: dict[Literal["up", "down"], int] = {"up": 1, "down": -1}


def exported(command: Command, result: Result, options: ExportOptions) -> dict[str, str]:
    """The text of each file, by its name. A run holds all the sets, and a .rnk file only one."""
    query = str(options.query or result.resolved.get("query") or 1)
    sets: Mapping[str, Result] = result.sets if isinstance(result, SetsResult) else {query: result}
    rows = {name: _rows(command, one, options) for name, one in sets.items()}
    if options.export == "trec":
        tag = f"ranktool-{getattr(options, 'method', '') if command.name == 'aggregate' else command.name}"
        lines = (
            f"{_field(name, options)} Q0 {item} {place} {score!r} {tag}\n"
            for name, own in rows.items()
            for place, (item, score) in enumerate(own, 1)
        )
        return {f"{command.name}.run": "".join(lines)}
    endings = {name: f"_{suffix}" * options.has_sets for name, suffix in suffixes(sets).items()}
    return {
        f"{command.name}{endings[name]}.rnk": "".join(f"{item}\t{score!r}\n" for item, score in own)
        for name, own in rows.items()
    }


def with_signed_scores(
    command: Command, data: Data, options: ExportOptions, inputs: Inputs, replicator: Replicator
) -> Result:
    """The result for the rises, with each item's score as a rise less its score as a fall."""
    rankings, lined_up = inputs.rankings(data, options), replace(inputs, is_for_a_set=True)
    assert rankings.signed_evidence is not None
    results, rows = {}, {item: row for row, item in enumerate(rankings.items)}
    scores, places = np.zeros((2, len(rows)))
    is_scored = np.zeros(len(rows), bool)
    for direction, sign in _SIGNS.items():
        directed = rankings.directed(direction, below=_not_moving(rankings, sign))
        if np.count_nonzero(directed.listed) < 2:  # as of tables that hold only rises
            continue
        one_way = replace(options, direction=direction)
        results[direction] = command.run(directed, one_way, lined_up, replicator)
        items, own, ranks = _scored(command, results[direction].columns, options)
        own_rows = np.array([rows[item] for item in items])
        is_scored[own_rows] = True
        # The worst is an item that never moved this way, which must add nothing.
        scores[own_rows] += sign * (own - own.min())
        places[own_rows] += sign * (ranks.max() - ranks)
    if not results:
        raise InputError(f"No two lists have rises, nor falls. Pass {as_typed(direction='any')}.")
    keys = np.column_stack([scores, places, np.nansum(rankings.signed_evidence, axis=1)])
    signed = _in_order(rankings.items[is_scored], keys[is_scored])
    moves, shown = ("rises", results["up"]) if "up" in results else ("falls", results["down"])
    note = (
        "The .rnk file runs from the surest rise to the surest fall. The table and the finding "
        f"rank only the {moves}."
    )
    return replace(shown, signed_scores=signed, notes=(*shown.notes, note))


def _not_moving(rankings: Rankings, sign: int) -> Mask:
    """The cells that went the other way, and all of a whole list that has lost this end."""
    assert rankings.signed_evidence is not None
    moves = sign * rankings.signed_evidence
    is_still = moves <= 0
    for j in np.flatnonzero(rankings.listed == rankings.extent):
        others = -moves[moves[:, j] < 0, j]
        if len(others) >= _FEWEST_MOVES and np.nanmax(moves[:, j]) < np.median(others):
            is_still[:, j] = rankings.assessed[:, j]
    return is_still


def _scored(command: Command, table: Table, options: ExportOptions) -> tuple[Names, Floats, Floats]:
    """The items that have a score, with their scores and ranks."""
    scores = table["signal"] if "signal" in table else command.export_scores(table, options)
    is_scored = ~np.isnan(scores)
    return table["item"][is_scored], scores[is_scored], table["rank"][is_scored].astype(float)


def _rows(command: Command, result: Result, options: ExportOptions) -> list[tuple[str, float]]:
    """Best first, without any item that has no score."""
    if result.signed_scores is not None:
        items, scores = result.signed_scores["item"], result.signed_scores["score"]
    else:
        items, scores, ranks = _scored(command, result.columns, options)
        _, firsts, steps = np.unique(ranks, return_index=True, return_inverse=True)
        scores = scores[firsts] + 0.0  # which makes 0 of -0
        if not (np.diff(scores.astype(np.float32)) < 0).all():
            scores = _kept_apart(scores, is_negative=scores < 0)
        scores = scores[steps]
    return [
        (_field(item, options), score) for item, score in zip(items, scores.tolist(), strict=True)
    ]


def _in_order(items: Names, keys: Floats) -> Table:
    """Highest first by the first column of `keys`, whose ties the later columns break."""
    distinct, steps = np.unique(-keys, axis=0, return_inverse=True)
    steps = steps.ravel()
    leading = distinct[np.arange(len(distinct)), (distinct != 0).argmax(axis=1)]
    scores = _kept_apart(-distinct[:, 0], is_negative=leading > 0)
    order = best_first(items, steps.astype(float))
    return {"item": items[order], "score": scores[steps[order]]}


def _kept_apart(scores: Floats, is_negative: Mask) -> Floats:
    """Falling scores, moved away from 0 just enough to differ as 32-bit floats, as GSEA reads them."""
    least = _NEAREST_TO_ZERO * (np.abs(scores).max() or 1)
    middle = len(scores) - int(is_negative.sum())
    upper = _rising(np.maximum(scores[:middle][::-1], least))[::-1]
    return np.concatenate([upper, -_rising(np.maximum(-scores[middle:], least))])


def _rising(sizes: Floats) -> Floats:
    """Neighbouring positive floats have neighbouring bit patterns."""
    bits, steps = sizes.astype(np.float32).view(np.int32), np.arange(len(sizes), dtype=np.int32)
    raised = np.maximum.accumulate(bits - steps) + steps
    return np.where(raised > bits, raised.view(np.float32), sizes)


def _field(name: str, options: ExportOptions) -> str:
    if _BREAKS_A_FIELD[options.export or "rnk"].search(name):
        raise InputError(
            f"{as_typed(export=options.export)} cannot hold the name {quoted(name)}: that format "
            f"has no quoting. Rename it, as {as_typed('aliases')} can for an item."
        )
    return name
