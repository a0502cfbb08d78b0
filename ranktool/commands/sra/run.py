from ranktool.commands.each import for_each_set
from ranktool.commands.sra.options import SraOptions
from ranktool.engine.agreement import sra as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: SraOptions, inputs: Inputs, replicator: Replicator) -> Result:
    def analyse(one: Data) -> Result:
        return engine.sra(inputs.rankings(one, options, absent="drop"), options, replicator)

    return for_each_set(data, options, inputs, analyse)
