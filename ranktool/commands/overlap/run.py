from ranktool.commands.overlap.options import OverlapOptions
from ranktool.engine.overlap import overlap as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: OverlapOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return engine.overlap(inputs.rankings(data, options, absent="drop"), options)
