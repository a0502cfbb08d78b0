"""What the public functions do around a command."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, TypeVar, get_args

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.shared.execution import execute, running
from ranktool.commands.shared.origin import Origin
from ranktool.errors import RanktoolWarning
from ranktool.options.declaration import Options, declared_options
from ranktool.options.reading import InputOptions
from ranktool.options.running import SeedOptions
from ranktool.rankings import Rankings
from ranktool.read import Inputs, paths_of
from ranktool.result import Result

Function = TypeVar("Function", bound=Callable[..., Any])


def call(name: str, data: Any, options: SeedOptions) -> Result:
    caller, inputs, started = running.get(), Inputs(hashed=True), datetime.now(UTC)
    result = execute(COMMANDS[name], data, options, inputs, caller.progress if caller else None)
    _warn(result.warnings)
    return replace(result, origin=Origin.of(name, paths_of(data), options, inputs.records, started))


def read(data: Any, options: InputOptions) -> Rankings:
    inputs = Inputs()
    rankings = inputs.rankings(data, options)
    _warn(inputs.warnings)
    return rankings


def named(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Of a function's arguments, the options that its signature names."""
    others = ("data", "old", "new", "shared")
    return {name: value for name, value in arguments.items() if name not in others}


def spelt_out(options: type[Options]) -> Callable[[Function], Function]:
    """A decorator, after which `help` shows each keyword of `**shared` with its default."""
    defaults = {option.name: option.default for option in declared_options(options)}

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, shared = signature.parameters.values()
        [keywords] = get_args(shared.annotation)
        others = [
            inspect.Parameter(name, shared.KEYWORD_ONLY, default=defaults[name], annotation=kind)
            for name, kind in keywords.__annotations__.items()
        ]
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *others])
        return function

    return decorate


def _warn(messages: Iterable[str]) -> None:
    """A command that calls a function passes on the result's warnings itself."""
    for message in () if running.get() else messages:
        warnings.warn(message, RanktoolWarning, stacklevel=4)  # the user's line
