from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ranktool.commands.diff import runs, verdicts
from ranktool.commands.diff.items import Move, moves, watch
from ranktool.commands.diff.options import DiffOptions
from ranktool.errors import InputError
from ranktool.messages.wording import counted, examples, lines, one_line
from ranktool.read import Data, Inputs, paths_of
from ranktool.read.saved import Saved
from ranktool.replicates import Replicator
from ranktool.result import Result, Table

_CHANGES = ("entered", "left", "rose", "fell")
_MOST_VERDICTS_SAID = 20
_NO_TABLES = "A manifest was kept without its tables, so only the answers were compared."


class DiffResult(Result):
    may_be_empty = ("rank_old", "rank_new")  # where a run lacks the item

    watched: str


def run(data: Data, options: DiffOptions, inputs: Inputs, replicator: Replicator) -> DiffResult:
    if not (names := paths_of(data)):
        raise InputError("Name two folders that the command line saved, or their manifests.")
    old, new = runs.saved_runs(names, inputs)
    is_same = runs.differ_only_by_chance(old, new) or old.hashes == new.hashes
    is_bare = old.is_bare or new.is_bare
    watched = None if is_bare else watch(old, new, options.top)
    changed = [] if is_same else list(dict.fromkeys(_changed_verdicts(old, new)))
    moved: dict[str, list[Move]] = {}
    if watched and not is_same:
        shared = [name for name in _summaries(new) if name in _summaries(old)]
        moved = {
            name: _in_order(moves(watched.old.get(name, {}), watched.new.get(name, {})))
            for name in shared
        }
    table = _table(moved, has_sets="sets" in new.record["summary"])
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
        for text in verdicts.changes(before[name], after[name], shuffles, command=new.command):
            yield f"{one_line(name)}: {text}" if name else text


def _in_order(found: Iterator[Move]) -> list[Move]:
    def place(move: Move) -> tuple[int, float, str]:
        return _CHANGES.index(move.change), float(np.fmin(move.rank_old, move.rank_new)), move.item

    return sorted(found, key=place)


def _table(moved: Mapping[str, list[Move]], *, has_sets: bool) -> Table:
    rows = [(*move, name) for name, own in moved.items() for move in own]
    kinds = {"item": object, "change": object, "rank_old": float, "rank_new": float, "set": object}
    columns = {
        name: np.array([row[j] for row in rows], kind)
        for j, (name, kind) in enumerate(kinds.items())
    }
    return {name: column for name, column in columns.items() if has_sets or name != "set"}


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
