"""A consensus as GSEA's ranked list, or as a TREC run."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ranktool.commands.catalogue import Command
from ranktool.commands.shared.sets.files import suffixes
from ranktool.commands.shared.sets.result import SetsResult
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.options.export import ExportOptions
from ranktool.rankings import Floats
from ranktool.result import Result, Table

_BREAKS_A_FIELD = {"rnk": re.compile(r'[\t\r\n]|^[#"]'), "trec": re.compile(r"\s")}
_LEAST_STEP = 1e-9  # of the largest score


def exported(command: Command, result: Result, options: ExportOptions) -> dict[str, str]:
    """The text of each file, by its name. A run holds all the sets, and a .rnk file only one."""
    query = options.query or result.resolved.get("query") or "1"
    sets: Mapping[str, Result] = result.sets if isinstance(result, SetsResult) else {query: result}
    rows = {name: list(_rows(command, one.columns, options)) for name, one in sets.items()}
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


def _rows(command: Command, table: Table, options: ExportOptions) -> Iterator[tuple[str, float]]:
    """Best first, without any item that has no score."""
    scores = command.export_scores(table, options) if command.export_scores else table["signal"]
    is_scored = ~np.isnan(scores)
    in_order = _falling_with(table["rank"][is_scored], scores[is_scored]) + 0.0
    items = (_field(item, options) for item in table["item"][is_scored])
    return zip(items, in_order.tolist(), strict=True)


def _falling_with(ranks: Floats, scores: Floats) -> Floats:
    """The scores, moved just enough to keep the ranks' order where rounding has lost it."""
    _, firsts, steps = np.unique(ranks, return_index=True, return_inverse=True)
    own = scores[firsts]
    if (np.diff(own) < 0).all():
        return own[steps]
    slope = _LEAST_STEP * max(np.abs(own).max(), 1) * np.arange(len(own))
    ceiling = np.minimum.accumulate(own + slope)
    moved: Floats = np.where(ceiling < own + slope, ceiling - slope, own)
    return moved[steps]


def _field(name: str, options: ExportOptions) -> str:
    if _BREAKS_A_FIELD[options.export or "rnk"].search(name):
        raise InputError(
            f"{as_typed(export=options.export)} cannot hold the name {quoted(name)}: that format "
            f"has no quoting. Rename it, as {as_typed('aliases')} can for an item."
        )
    return name
