"""Runs a command, for the shell and for Python alike."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from dataclasses import replace
from typing import Any, TypeVar

from ranktool.commands.catalogue import COMMANDS, Command
from ranktool.commands.export import exported
from ranktool.commands.sets.running import run_sets
from ranktool.errors import RanktoolWarning
from ranktool.options.analysis import AnalysisOptions
from ranktool.options.export import ExportOptions
from ranktool.options.reading import InputOptions
from ranktool.options.running import SeedOptions, WorkerOptions
from ranktool.rankings import Rankings
from ranktool.read import Inputs
from ranktool.replicates import Progress, Replicator
from ranktool.result import Result

Function = TypeVar("Function", bound=Callable[..., Any])

# Of the command that is running. A function that it calls shows its progress there.
_running: ContextVar[Replicator | None] = ContextVar("running", default=None)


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
    return command.finished(result)


def _analysed(
    command: Command, data: Any, options: SeedOptions, inputs: Inputs, replicator: Replicator
) -> Result:
    """The result for one set of lists."""
    token = _running.set(replicator)
    try:
        result = command.run(data, options, inputs, replicator)
    finally:
        _running.reset(token)
    result.check_numbers()
    return _with_remarks(result, inputs)


def _with_remarks(result: Result, inputs: Inputs) -> Result:
    return replace(
        result,
        notes=(*inputs.notes, *result.notes),
        warnings=(*inputs.warnings, *result.warnings),
        resolved={**inputs.resolved, **result.resolved},
    )


def call(name: str, arguments: Mapping[str, Any]) -> Result:
    """The result of a public function, from its arguments by name."""
    keywords = {key: value for key, value in arguments.items() if key not in ("data", "reading")}
    data = arguments.get("data")
    command, caller = COMMANDS[name], _running.get()
    progress = caller.progress if caller else None
    result = execute(command, data, command.options(**keywords), Inputs(), progress)
    _warn(result.warnings)
    return result


def read(data: Any, keywords: Mapping[str, Any]) -> Rankings:
    """The result of `read_rankings`."""
    inputs = Inputs()
    rankings = inputs.rankings(data, InputOptions(**keywords), absent="unknown")
    _warn(inputs.warnings)
    return rankings


def with_keywords_of(shared: Callable[..., Any]) -> Callable[[Function], Function]:
    """A decorator, after which `help` shows the keywords of `shared` in place of `**reading`."""

    def spelt_out(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        parameters = [*own, *inspect.signature(shared).parameters.values()]
        vars(function)["__signature__"] = signature.replace(parameters=parameters)
        return function

    return spelt_out


def _warn(messages: Iterable[str]) -> None:
    """A command that calls a function passes on the result's warnings itself."""
    for message in () if _running.get() else messages:
        warnings.warn(message, RanktoolWarning, stacklevel=4)  # the user's line
