from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.engine.signal import bootstrap as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: BootstrapOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return engine.bootstrap(inputs.rankings(data, options, absent="unknown"), options, replicator)
