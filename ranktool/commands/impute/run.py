from ranktool.commands.impute.options import ImputeOptions
from ranktool.engine.signal import impute as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.read.keyed import weighted_rankings
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: ImputeOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return engine.impute(weighted_rankings(data, options, inputs), options, replicator)
