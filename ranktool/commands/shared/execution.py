"""Runs a command, for the shell and for Python alike."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

from ranktool.commands.catalogue import Command
from ranktool.commands.shared.export import exported, with_signed_scores
from ranktool.commands.shared.sets.running import run_sets
from ranktool.engine.breakdown import BreakdownError, NoSolutionError
from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.options.analysis import AnalysisOptions, ExportOptions
from ranktool.options.rankers import is_for_raw_data
from ranktool.options.reading import InputOptions
from ranktool.options.running import SeedOptions, WorkerOptions
from ranktool.pairs import Pairs
from ranktool.read import Inputs
from ranktool.replicates import Progress, Replicator
from ranktool.result import Result

# Of the command that is running. A function that it calls shows its progress there.
running: ContextVar[Replicator | None] = ContextVar("running", default=None)


def execute(
    command: Command,
    data: Any,
    options: SeedOptions,
    inputs: Inputs,
    progress: Progress | None = None,
) -> Result:
    """The command's result, checked, with what the reader had to say added to it."""
    with Replicator.of(options, progress) as replicator:
        if isinstance(options, WorkerOptions):  # options travel to the workers; a Client cannot
            options = replace(options, scheduler=None)
        if isinstance(options, AnalysisOptions) and options.has_sets:
            of_sets = run_sets(_analysed, command, data, options, inputs, replicator)
            result = _with_remarks(of_sets, inputs)
        else:
            result = _analysed(command, data, options, inputs, replicator)
    if isinstance(options, ExportOptions) and options.export:
        result = replace(result, exported=exported(command, result, options))
    return command.finished(result, data, options, inputs)


@contextmanager
def explaining_breakdowns() -> Iterator[None]:
    """Within this, a fit that breaks down is a failure that says so."""
    try:
        yield
    except BreakdownError as error:
        raise RanktoolError(
            f"The fit broke down: sweep {error} of expectation propagation gave a variance "
            "that is not a positive number. Nothing was written. This is a fault of ranktool; "
            f"please report it with the input. {as_called('aggregate', method='rrf')} needs no such fit."
        ) from error
    except NoSolutionError as error:
        raise RanktoolError(
            "The equations of the ratings could not be solved, as the games link the items too "
            "loosely. Nothing was written. Rate each league by itself, or leave out the plain method."
        ) from error


@explaining_breakdowns()
def _analysed(
    command: Command, data: Any, options: SeedOptions, inputs: Inputs, replicator: Replicator
) -> Result:
    """The result for one set of lists."""
    token = running.set(replicator)
    try:
        if isinstance(options, AnalysisOptions) and not is_for_raw_data(options):
            data = inputs.read(data, options)
        if isinstance(data, Pairs):
            result = _on_pairs(command, data, options, replicator)
        else:
            _check_no_pair_options(options, inputs)
            result = _on_lists(command, data, options, inputs, replicator)
    finally:
        running.reset(token)
    result.check_numbers()
    return _with_remarks(result, inputs)


def _on_lists(
    command: Command, data: Any, options: SeedOptions, inputs: Inputs, replicator: Replicator
) -> Result:
    if not (isinstance(options, ExportOptions) and options.tells_signs_apart and data.has_effects):
        return command.run(data, options, inputs, replicator)
    rankings, lined_up = inputs.rankings(data, options), replace(inputs, is_for_a_set=True)
    return with_signed_scores(
        command, rankings, options, lambda lists, own: command.run(lists, own, lined_up, replicator)
    )


def _on_pairs(
    command: Command, pairs: Pairs, options: SeedOptions, replicator: Replicator
) -> Result:
    from ranktool.commands.shared.pairs.ratings import refusal

    if not command.run_on_pairs:
        raise refusal(command.name)
    if isinstance(options, InputOptions) and options.independent:
        labels = {name: own for name, own in pairs.labels.items() if name != "category_column"}
        pairs = replace(pairs, labels=labels)
    result = command.run_on_pairs(pairs, options, replicator)
    return replace(result, resolved={**result.resolved, "layout": "pairs"})


def _check_no_pair_options(options: SeedOptions, inputs: Inputs) -> None:
    if getattr(options, "method", None) == "bradley-terry":
        raise InputError(
            f"{as_typed(method='bradley-terry')} is for rows that each compare two items, and these "
            f"are lists. Leave it out, or name the columns with {as_typed('pair_columns')}."
        )
    inputs.warnings += options.ignored(
        {"order_effect", "neutral_column", "covariate"}, by="ranked lists"
    )


def _with_remarks(result: Result, inputs: Inputs) -> Result:
    return replace(
        result,
        notes=(*inputs.notes, *result.notes),
        warnings=(*inputs.warnings, *result.warnings),
        resolved={**inputs.resolved, **result.resolved},
    )
