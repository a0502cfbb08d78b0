"""Which answers, figures and items of a saved result have changed by enough to matter."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ranktool.answers.answer import Summary
from ranktool.answers.stored import Stored, stored_answers
from ranktool.commands.changepoint.options import RULES
from ranktool.commands.diff import runs
from ranktool.commands.diff.items import Move, moves, watch
from ranktool.commands.diff.options import DiffOptions
from ranktool.errors import InputError
from ranktool.messages.wording import counted, examples, figure, lines, one_line, quoted
from ranktool.read import Data, Inputs, paths_of
from ranktool.read.saved import Saved
from ranktool.replicates import Replicator
from ranktool.result import Result, Table

_CHANGES = ("entered", "left", "rose", "fell")
_COLUMNS = {"item": object, "change": object, "rank_old": float, "rank_new": float, "set": object}
_MOST_VERDICTS_SAID = 20
_NO_TABLES = "A manifest was kept without its tables, so only the answers were compared."
# Of the commands that give figures in place of an answer. A figure has changed if it moved by a
# quarter, and by at least the given step; with None for that, if it differs at all.
_FIGURES: dict[str, dict[str, tuple[str, float | None]]] = {
    "sra": {"sra_at_top": ("The spread of the ranks at the top", 1.0)},
    "overlap": {"average_overlap": ("The average overlap", 0.05)},
    "compare": {
        "median_spearman": ("The median correlation", 0.1),
        "least_alike": ("The list least like the others", None),
    },
    "rank": {"chosen": ("The chosen value", None)},
    "inspect": {"lists": ("The number of lists", None), "items": ("The number of items", None)},
    "report": {"depth": ("The depth", 2.0)},
}
_MATERIAL_SHARE, _STANDARD_ERRORS = 0.25, 3


class DiffResult(Result):
    may_be_empty = ("rank_old", "rank_new")  # where a run lacks the item

    watched: str


def run(data: Data, options: DiffOptions, inputs: Inputs, replicator: Replicator) -> DiffResult:
    old, new = runs.saved_runs(paths_of(data) or (), inputs)
    is_same = runs.differ_only_by_chance(old, new) or old.hashes == new.hashes
    is_bare = old.is_bare or new.is_bare
    watched = None if is_bare else watch(old, new, options.top)
    changed = [] if is_same else list(dict.fromkeys(_changed_verdicts(old, new)))
    moved: list[tuple[Any, ...]] = []
    if watched and not is_same:
        for name in (name for name in _summaries(new) if name in _summaries(old)):
            found = moves(watched.old.get(name, {}), watched.new.get(name, {}))
            moved += [(*move, name) for move in sorted(found, key=_place)]
    rows = np.array(moved, [*_COLUMNS.items()])
    table = {
        name: rows[name].copy() for name in _COLUMNS if name != "set" or "" not in _summaries(new)
    }
    counts = Counter(table["change"])
    summary = {
        "changed": bool(changed or counts),
        "command": new.command,
        "inputs": runs.changed_inputs(old, new),
        "options": runs.changed_options(old, new),
        "verdicts": changed,
        **{change: counts[change] for change in _CHANGES},
    }
    words = watched.words if watched else ""
    return DiffResult(
        columns=table,
        summary=summary,
        finding=lines(*_finding(summary, table, words), *runs.causes(old, new)),
        warnings=(_NO_TABLES,) if is_bare and not is_same else (),
        watched=words,
    )


def _summaries(saved: Saved) -> Mapping[str, Any]:
    summary: Mapping[str, Any] = saved.record["summary"].get("sets", {"": saved.record["summary"]})
    return summary


def _changed_verdicts(old: Saved, new: Saved) -> Iterator[str]:
    before, after = _summaries(old), _summaries(new)
    if ("" in before) != ("" in after):
        raise InputError(
            f"Only one of {old.path} and {new.path} has sets of lists, so they cannot be compared. "
            "Run both in the same way."
        )
    for ours, theirs, verb in (after, before, "new"), (before, after, "gone"):
        if names := [name for name in ours if name not in theirs]:
            yield f"{counted(len(names), 'set')} {verb}: {examples(names, 10)}."
    shuffles = min(run.record["options"].get("permutations") or 999 for run in (old, new))
    for name in (name for name in after if name in before):
        for text in _changes(before[name], after[name], shuffles, command=new.command):
            yield f"{one_line(name)}: {text}" if name else text


def _place(move: Move) -> tuple[int, float, str]:
    return _CHANGES.index(move.change), float(np.fmin(move.rank_old, move.rank_new)), move.item


def _finding(summary: Mapping[str, Any], table: Table, watched: str) -> Iterator[str]:
    if not summary["changed"]:
        yield f"Nothing material has changed in the result of {summary['command']}."
        return
    yield f"The result of {summary['command']} has changed."
    yield from summary["verdicts"][:_MOST_VERDICTS_SAID]
    if (more := len(summary["verdicts"]) - _MOST_VERDICTS_SAID) > 0:
        yield f"So have {counted(more, 'more verdict')}, which the summary lists."
    for change in (change for change in _CHANGES if summary[change]):
        where = watched if change in ("entered", "left") else f"within {watched}"
        items = table["item"][table["change"] == change]
        yield f"{counted(len(items), 'item')} {change} {where}: {examples(items)}."


def _changes(old: Summary, new: Summary, shuffles: int, *, command: str) -> Iterator[str]:
    """A sentence for each. `shuffles` is the fewer that either run's tests made."""
    earlier = stored_answers(old)
    for question, after in stored_answers(new).items():
        if (before := earlier.get(question)) and _is_news(before, after, shuffles):
            yield f"{question} Was: {before.gist}. Now: {after.gist}."
    for key, (words, step) in _FIGURES.get(command, {}).items():
        if key in old and key in new:
            yield from _moved(words, old[key], new[key], step)
    for rule in RULES if command == "changepoint" else ():
        if rule in old and rule in new:
            yield from _moved(f"The depth by '{rule}'", old[rule]["depth"], new[rule]["depth"], 2)


def _is_news(old: Stored, new: Stored, shuffles: int) -> bool:
    """A test's verdict is no news while other shuffles could have turned it."""
    if old.p_value and new.p_value and old.is_significant != new.is_significant:
        mean = (old.p_value + new.p_value) / 2
        error = math.sqrt(2 * mean * (1 - mean) / shuffles)  # of the difference
        return abs(old.p_value - new.p_value) > _STANDARD_ERRORS * error
    return new.gist != old.gist and not old.lacks_grade


def _moved(words: str, old: Any, new: Any, step: float | None) -> Iterator[str]:
    if step is None or old is None or new is None:
        has_moved = old != new
    else:
        has_moved = abs(old - new) >= max(step, _MATERIAL_SHARE * max(abs(old), abs(new)))
    if has_moved:
        yield f"{words}: was {_shown(old)}, and is now {_shown(new)}."


def _shown(value: str | float | None) -> str:
    if value is None:
        return "none"
    return quoted(value) if isinstance(value, str) else figure(value)
