from ranktool.commands.signal.options import SignalOptions
from ranktool.engine.signal import signal as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: SignalOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return engine.signal(inputs.rankings(data, options, absent="unknown"), options, replicator)
