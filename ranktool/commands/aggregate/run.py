from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.engine.aggregate import aggregate as engine
from ranktool.read.inputs import Data, Inputs
from ranktool.read.keyed import weighted_rankings
from ranktool.replicates import Replicator
from ranktool.result import Result


def run(data: Data, options: AggregateOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return engine.aggregate(weighted_rankings(data, options, inputs), options, replicator)
