from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.each import for_each_set
from ranktool.commands.null.run import lists_and_null
from ranktool.engine.agreement import changepoint as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: ChangepointOptions, inputs: Inputs, replicator: Replicator) -> Result:
    def analyse(one: Data) -> Result:
        rankings, fixed, run_null = lists_and_null(one, options, inputs, replicator)
        return engine.changepoint(rankings, fixed, replicator, run_null)

    return for_each_set(data, options, inputs, analyse)
