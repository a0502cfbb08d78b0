"""Turns a command into the Python function of the same name."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from ranktool.errors import RanktoolWarning
from ranktool.options.declaration import declared_options
from ranktool.options.reading import InputOptions
from ranktool.options.running import PlaceOptions, SeedOptions
from ranktool.rankings import Rankings
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Progress, Replicator
from ranktool.result import Result

P = ParamSpec("P")
OptionsT = TypeVar("OptionsT", bound=SeedOptions)
ResultT = TypeVar("ResultT", bound=Result)
Run = Callable[[Data, OptionsT, Inputs, Replicator], ResultT]


def execute(
    run: Run[OptionsT, ResultT],
    data: Data,
    options: OptionsT,
    inputs: Inputs,
    progress: Progress | None = None,
) -> ResultT:
    """Run a command, and add to its result what the reader had to say."""
    with Replicator.of(options, progress) as replicator:
        if isinstance(options, PlaceOptions):  # options travel to the workers; a Client cannot
            options = replace(options, scheduler=None)
        result = run(data, options, inputs, replicator)
    return replace(
        result,
        notes=(*inputs.notes, *result.notes),
        warnings=(*inputs.warnings, *result.warnings),
        resolved={**inputs.resolved, **result.resolved},
    )


def python_function(
    options: Callable[P, OptionsT], run: Run[OptionsT, ResultT]
) -> Callable[Concatenate[Data, P], ResultT]:
    """A function of the data, whose keywords are the command's options."""

    def function(data: Data, /, *args: P.args, **keywords: P.kwargs) -> ResultT:
        result = execute(run, data, options(*args, **keywords), Inputs())
        _warn(result.warnings)
        return result

    return _described(function, options, run.__module__)


def python_function_without_data(
    options: Callable[P, OptionsT], run: Run[OptionsT, ResultT]
) -> Callable[P, ResultT]:
    """The same for a command that reads nothing."""

    def function(*args: P.args, **keywords: P.kwargs) -> ResultT:
        result = execute(run, None, options(*args, **keywords), Inputs())
        _warn(result.warnings)
        return result

    return _described(function, options, run.__module__)


def read_rankings(data: Data, /, **options: Any) -> Rankings:
    """Read files or a DataFrame once, for several analyses. The keywords are the input options.

    An item without a score counts as not assessed, unless `missing` says otherwise.
    """
    inputs = Inputs()
    rankings = inputs.rankings(data, InputOptions(**options), absent="unknown")
    _warn(tuple(inputs.warnings))
    return rankings


def _warn(messages: tuple[str, ...]) -> None:
    for message in messages:
        warnings.warn(message, RanktoolWarning, stacklevel=3)


def _described(function: Callable[P, ResultT], options: Any, module: str) -> Callable[P, ResultT]:
    """Give the function the name, signature and docstring that `help()` should show."""
    declared = declared_options(options)
    data = list(inspect.signature(function).parameters.values())[:-2]
    keywords = [
        inspect.Parameter(each.name, inspect.Parameter.KEYWORD_ONLY, default=each.default)
        for each in declared
    ]
    function.__module__ = module
    function.__name__ = function.__qualname__ = module.rpartition(".")[2]
    function.__doc__ = "\n".join(
        [
            inspect.getdoc(options) or "",
            "",
            *(f"{each.name}: {each.described}" for each in declared),
        ]
    )
    cast(Any, function).__signature__ = inspect.Signature(
        [*(each.replace(annotation=each.empty) for each in data), *keywords]
    )
    return function
