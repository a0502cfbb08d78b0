from collections.abc import Callable

from ranktool.commands.each import for_each_set
from ranktool.commands.function import python_function
from ranktool.engine.agreement import null as engine
from ranktool.options.null import NullOptions
from ranktool.rankings import Rankings
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: NullOptions, inputs: Inputs, replicator: Replicator) -> Result:
    def analyse(one: Data) -> Result:
        _, run_null = lists_and_null(one, options, inputs, replicator)
        return run_null()

    return for_each_set(data, options, inputs, analyse)


def lists_and_null(
    data: Data, options: NullOptions, inputs: Inputs, replicator: Replicator
) -> tuple[Rankings, Callable[[], engine.NullResult]]:
    """The lists, and their null, ready to run."""
    rankings = inputs.rankings(data, options, absent="drop")
    return rankings, lambda: engine.null(rankings, options, replicator)


null = python_function(NullOptions, run)
