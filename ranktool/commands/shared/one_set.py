"""Runs a command on one set of lists or of pairs: by itself, among other sets, or for a report."""

from contextvars import ContextVar
from dataclasses import replace
from typing import Any

from ranktool.commands.catalogue import Command
from ranktool.commands.shared.export import with_signed_scores
from ranktool.commands.shared.sets.result import ResultT
from ranktool.engine.breakdown import BreakdownError, NoSolutionError
from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.options.analysis import AnalysisOptions, ExportOptions
from ranktool.options.rankers import is_for_raw_data
from ranktool.options.reading import InputOptions
from ranktool.options.running import SeedOptions
from ranktool.pairs import Pairs
from ranktool.read import Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result

# Of the command that is running. A function that it calls shows its progress there.
running: ContextVar[Replicator | None] = ContextVar("running", default=None)


def analysed(
    command: Command,
    data: Any,
    options: SeedOptions,
    inputs: Inputs,
    replicator: Replicator,
    *earlier: Result,
) -> Result:
    """The command's result, checked. `earlier` is any other command's result that it builds on."""
    token = running.set(replicator)
    try:
        if isinstance(options, AnalysisOptions) and not is_for_raw_data(options):
            data = inputs.read(data, options)
        if isinstance(data, Pairs):
            result = _on_pairs(command, data, options, replicator)
        else:
            _check_no_pair_options(options, inputs)
            if (
                isinstance(options, ExportOptions)
                and options.tells_signs_apart
                and data.has_effects
            ):
                result = with_signed_scores(command, data, options, inputs, replicator)
            else:
                result = command.run(data, options, inputs, replicator, *earlier)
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
    finally:
        running.reset(token)
    result.check_numbers()
    return result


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


def with_remarks(result: ResultT, inputs: Inputs) -> ResultT:
    """The result, after what the reader had to say."""
    return replace(
        result,
        notes=(*inputs.notes, *result.notes),
        warnings=(*inputs.warnings, *result.warnings),
        resolved={**inputs.resolved, **result.resolved},
    )
