"""Runs a command on each set: a few in turn, and many side by side on the workers."""

import re
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

from ranktool.commands.catalogue import Command
from ranktool.commands.shared.one_set import analysed, with_remarks
from ranktool.commands.shared.sets import findings
from ranktool.commands.shared.sets.result import SetsResult, Tables, stacked
from ranktool.errors import RanktoolError
from ranktool.messages.spelling import for_the_shell, in_shell
from ranktool.options.analysis import AnalysisOptions
from ranktool.read import Data, Inputs, ListSet, ReadLists, each_direction, read_sets
from ranktool.read.line_up.signs import NothingToRankError
from ranktool.replicates import Replicator
from ranktool.result import Result

# Up to this many sets take turns, and each may use all the workers for its own replicates.
_MOST_IN_TURN = 4
_MOST_DRAWN, _DRAWN_OF_MANY = 12, 4


class _Work:
    """What all the sets share."""

    def __init__(self, command: Command, options: AnalysisOptions, inputs: Inputs) -> None:
        self.command, self.options = command, each_direction(options)
        self.backgrounds, self.seed, self.in_shell = inputs.backgrounds, options.seed, in_shell()


def run_sets(
    command: Command, data: Data, options: AnalysisOptions, inputs: Inputs, replicator: Replicator
) -> Result:
    """Each set gets the result that it would get alone, but for q-values over both directions."""
    sets = read_sets(data, options, inputs)
    if options.by is not None:
        sets = _with_numbers_in_order(sets)
    work = _Work(command, options, inputs)
    count = len(sets) * len(work.options)
    drawn = len(sets) if count <= _MOST_DRAWN else _DRAWN_OF_MANY // len(work.options)
    tasks = [(one, number < drawn) for number, one in enumerate(sets)]
    if len(sets) <= _MOST_IN_TURN or getattr(options, "has_outcome", False):
        outcomes = [_outcome(work, task, replicator, inputs) for task in tasks]
    else:
        outcomes = list(replicator.map(partial(_on_a_worker, work), tasks, stream="sets"))
    results, refused = dict[str, Result](), {}
    for one, outcome in zip(sets, outcomes, strict=True):
        if isinstance(outcome, str):
            refused[":".join(one.labels)] = outcome
        else:
            results |= outcome
    if refused and (options.by is None or not results):
        first = next(one for one in sets if ":".join(one.labels) in refused)
        try:  # once more, for the error itself, with any advice on the files
            for direction, lists in first.lists.items():
                inputs.is_for_a_set = not (isinstance(lists, ReadLists) and lists.parts)
                analysed(command, lists, work.options[direction], inputs, replicator)
        except RanktoolError as error:
            if len(sets) > 1:
                error.args = (f"{':'.join(first.labels)}: {error}",)
            raise
    inputs.resolved.clear()  # each set has defaults of its own
    return _combined(results, refused)


def _with_numbers_in_order(sets: list[ListSet]) -> list[ListSet]:
    """Within each file, 2 comes before 10."""
    files = {labels: place for place, labels in enumerate(one.labels[:-1] for one in sets)}

    def key(one: ListSet) -> tuple[int, list[str | float]]:
        pieces = re.split(r"(\d+(?:\.\d+)?)", one.labels[-1])  # text and numbers, in turn
        values = [float(piece) if place % 2 else piece for place, piece in enumerate(pieces)]
        return files[one.labels[:-1]], values

    return sorted(sets, key=key)


def _on_a_worker(work: _Work, task: tuple[ListSet, bool]) -> dict[str, Result] | str:
    with for_the_shell() if work.in_shell else nullcontext():
        return _outcome(work, task, Replicator(work.seed), Inputs(backgrounds=work.backgrounds))


def _outcome(
    work: _Work, task: tuple[ListSet, bool], replicator: Replicator, files: Inputs
) -> dict[str, Result] | str:
    """The result for each direction, or else why there is none. `files` opens any raw data."""
    one, is_drawn = task
    results, readers, lacking = [], {}, []
    for direction, lists in one.lists.items():
        inputs = replace(files, notes=[], warnings=[], resolved={}, is_for_a_set=True)
        try:
            results.append(
                analysed(work.command, lists, work.options[direction], inputs, replicator)
            )
            readers[one.name(direction)] = inputs
        except NothingToRankError as error:  # the other direction still has its result
            lacking.append(str(error))
        except RanktoolError as error:
            return str(error)
    if len(results) > 1:
        results = work.command.pooled(results)
    found = {}
    for (name, inputs), result in zip(readers.items(), results, strict=True):
        inputs.warnings[:0] = lacking
        whole = with_remarks(result, inputs)
        found[name] = whole if is_drawn else Tables.of(whole)
    return found or lacking[0]


def _combined(sets: Mapping[str, Result], refused: Mapping[str, str]) -> Result:
    count = len(sets) + len(refused)

    def said(kind: str) -> tuple[str, ...]:
        return findings.remarks({name: getattr(one, kind) for name, one in sets.items()}, count)

    return SetsResult(
        columns=stacked({name: one.columns for name, one in sets.items()}),
        summary={"sets": {name: one.summary for name, one in sets.items()}}
        | ({"failed_sets": refused} if refused else {}),
        finding=findings.finding(sets),
        notes=said("notes"),
        warnings=said("warnings"),
        failures=(*findings.failures(refused, count), *said("failures")),
        sets=sets,
        drawn={name: one for name, one in sets.items() if not isinstance(one, Tables)},
        refused=refused,
        verbatim=next(iter(sets.values())).verbatim,
    )
