"""What the public functions do around a command."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.shared.execution import execute, running
from ranktool.commands.shared.origin import Origin
from ranktool.errors import RanktoolWarning
from ranktool.options.reading import InputOptions
from ranktool.options.running import SeedOptions
from ranktool.rankings import Rankings
from ranktool.read import Inputs, paths_of
from ranktool.result import Result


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


def _warn(messages: Iterable[str]) -> None:
    """A command that calls a function passes on the result's warnings itself."""
    for message in () if running.get() else messages:
        warnings.warn(message, RanktoolWarning, stacklevel=4)  # the user's line
