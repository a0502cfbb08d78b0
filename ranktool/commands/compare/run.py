from ranktool.commands.compare.options import CompareOptions
from ranktool.engine import compare as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: CompareOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return engine.compare(inputs.rankings(data, options, absent="unknown"), options)
