"""One analysis for every file, where each is a set of lists of its own."""

from collections.abc import Callable, Mapping, Sequence

from ranktool.commands.sets import combined
from ranktool.commands.sra.options import SraOptions
from ranktool.errors import InputError
from ranktool.rankings import numbered
from ranktool.read import Data, Inputs, file_names, paths_of
from ranktool.result import Result


def for_each_set(
    data: Data, options: SraOptions, inputs: Inputs, analyse: Callable[[Data], Result]
) -> Result:
    if not options.each:
        return analyse(data)
    if paths := paths_of(data):
        data = dict(zip(file_names(paths), paths, strict=True))
    elif isinstance(data, Sequence):
        data = dict(zip(numbered("set", len(data)), data, strict=True))
    if not isinstance(data, Mapping) or not data:
        raise InputError("With each=True, pass a list or a mapping of data sets.")
    result = combined({str(name): analyse(one) for name, one in data.items()})
    inputs.resolved.clear()  # each set has defaults of its own
    return result
